//! `plugin check`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::plugin::CheckOptions;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::plain;

const EXAMPLES: &str = "Examples:
  semicat plugin check tropical
  semicat plugin check target/release/libsemicat_plugin_centre.so --on 'T(4)'";

/// Test the laws: associativity, identity, print then parse, the same answer after relabelling
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Library files, or names of plugins, universes or analyses [default: all that are loaded]
    #[arg(value_name = "PLUGIN")]
    plugins: Vec<String>,
    /// Test on this too; may be repeated
    #[arg(long, value_name = "SOURCE")]
    on: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = CheckOptions::default();
        options.plugins = self.plugins;
        options.on = self.on.iter().map(|source| self.read.source(source)).collect();
        let report = context.check_plugins(&options)?;
        for verdict in &report.verdicts {
            if out.is_json() {
                out.json(verdict)?;
            } else {
                let mark = if verdict.passed { "ok  " } else { "FAIL" };
                writeln!(out, "{mark}  {}: {}", verdict.offer, plain(&verdict.detail))?;
            }
        }
        Ok(report.passed.into())
    }
}
