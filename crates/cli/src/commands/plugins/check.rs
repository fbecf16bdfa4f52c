//! `plugin check`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use semicat_core::Description;
use semicat_core::description::Generators;
use semicat_host::{Host, Plugin, check};
use serde_json::json;

use super::{Answer, Subject};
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
        // A name must not load whatever file in the working folder happens to share it.
        let is_file = |it: &&String| it.contains(['.', '/', '\\']) && Path::new(it).is_file();
        let (files, names): (Vec<_>, Vec<_>) = self.plugins.iter().partition(is_file);
        let files = files.iter().map(|file| Plugin::load(Path::new(file)));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let mut plugins: Vec<&Plugin> = files.iter().collect();
        for name in names {
            plugins.push(named(context.host()?, name)?);
        }
        let mut all_pass = true;
        if self.plugins.is_empty() {
            plugins.extend(context.host()?.plugins().map(|(plugin, _)| plugin));
            all_pass = context.host()?.warnings().is_empty();
        }
        if plugins.is_empty() {
            bail!("no plugin is loaded; `semicat plugin install` adds one");
        }

        let (mut examples, mut subjects) = (Vec::new(), Vec::new());
        for source in &self.on {
            for given in context.givens(self.read.source(source))? {
                let given = given?;
                if let Some(Description::Generated { generators, .. }) = given.description()
                    && let Generators::Plugin { universe, parameters, elements } = generators
                    && plugins.iter().any(|it| it.offers().any(|it| it == ("universe", universe)))
                {
                    // It is not enumerated, so it may be infinite.
                    examples.push((universe.clone(), (parameters.clone(), elements.clone())));
                } else if plugins.iter().all(|plugin| plugin.analyses.is_empty()) {
                    bail!("{} is in none of the universes being checked", given.place);
                } else {
                    subjects.push((given.place.to_string(), Subject::new(context.build(given)?)));
                }
            }
        }
        let subjects: Vec<_> =
            subjects.iter().map(|(name, it)| (name.as_str(), it.given())).collect();

        for plugin in plugins {
            let universes = plugin.universes.iter().map(|universe| {
                let extra = examples.iter().filter(|(name, _)| *name == universe.name);
                let extra: Vec<_> = extra.map(|(_, example)| example.clone()).collect();
                check::universe(universe, &extra, &context.control)
            });
            let analyses =
                plugin.analyses.iter().map(|it| check::analysis(it, &subjects, &context.control));
            for ((what, name), verdict) in plugin.offers().zip(universes.chain(analyses)) {
                let passed = verdict.is_ok();
                let (Ok(detail) | Err(detail)) = verdict;
                all_pass &= passed;
                if out.is_json() {
                    out.json(json!({ "plugin": plugin.name, what: name, "passed": passed, "detail": detail }))?;
                } else {
                    writeln!(
                        out,
                        "{}  {what} {name}: {}",
                        if passed { "ok  " } else { "FAIL" },
                        plain(&detail)
                    )?;
                }
            }
        }
        Ok(all_pass.into())
    }
}

fn named<'a>(host: &'a Host, name: &str) -> Result<&'a Plugin> {
    let plugins = || host.plugins().map(|(plugin, _)| plugin);
    let offering = || plugins().find(|plugin| plugin.offers().any(|(_, offer)| offer == name));
    match plugins().find(|plugin| plugin.name == name).or_else(offering) {
        Some(plugin) => Ok(plugin),
        None => bail!(
            "{name} is no library file and no loaded plugin; `semicat plugin install` builds and \
             installs a crate"
        ),
    }
}
