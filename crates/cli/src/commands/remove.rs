//! `remove`.

use std::io::Write;

use anyhow::{Result, bail};
use serde_json::json;

use super::Answer;
use super::selection::Targets;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;

const EXAMPLES: &str = r#"Examples:
  semicat remove smallsemi:4,18
  semicat remove --where 'tag = "scratch"' --yes"#;

/// Delete entries, with their names, tags, origins and results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Go ahead when --where matches more than one entry
    #[arg(long)]
    yes: bool,
    #[command(flatten)]
    targets: Targets,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (ids, missing) = self.targets.find(context)?;
        if self.targets.matching.is_some() && ids.len() > 1 && !self.yes {
            bail!(
                "{} match, and nothing was removed; add --yes to remove them",
                counted(ids.len() as u64, "entry", "entries")
            );
        }
        let mut catalogue = context.write_catalogue()?;
        let finished_before = catalogue.finished_plans()?;
        let mut writer = catalogue.write()?;
        let mut removed = 0;
        for &id in &ids {
            removed += u64::from(writer.remove(id)?);
        }
        writer.commit()?;
        let finished = catalogue.finished_plans()?;
        for plan in finished_before.iter().filter(|plan| !finished.contains(plan)) {
            context.note(format_args!("The catalogue no longer claims to hold all {plan}."));
        }
        if out.is_json() {
            out.json(json!({ "removed": removed, "missing": missing }))?;
        } else {
            writeln!(out, "Removed {}.", counted(removed, "entry", "entries"))?;
        }
        Ok((missing == 0).into())
    }
}
