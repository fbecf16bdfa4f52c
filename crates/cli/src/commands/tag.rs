//! `tag`.

use std::io::Write;

use anyhow::{Result, ensure};
use semicat_catalogue::Role;
use serde_json::json;

use super::Answer;
use super::selection::Targets;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;

const EXAMPLES: &str = r#"Examples:
  semicat tag thesis B2 A2
  semicat tag thesis --where 'order = 5 and inverse'
  semicat tag --name 'my example' smallsemi:4,18"#;

/// Put a tag or a name on entries, or take it off
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The tag, which a query then finds with tag = "TAG"
    tag: String,
    /// Make it a name, which can also be given as a SOURCE
    #[arg(long)]
    name: bool,
    /// Take it off
    #[arg(long)]
    remove: bool,
    #[command(flatten)]
    targets: Targets,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        ensure!(!self.tag.trim().is_empty(), "the tag is empty");
        let (ids, missing) = self.targets.find(context)?;
        let role = if self.name { Role::Name } else { Role::Tag };
        let mut catalogue = context.write_catalogue()?;
        let mut writer = catalogue.write()?;
        let mut changed = 0;
        for &id in &ids {
            let Some(key) = writer.key(id)? else { continue };
            let is_change = if self.remove {
                writer.unannotate(key, role, &self.tag)?
            } else {
                writer.annotate(key, role, &self.tag)?
            };
            changed += u64::from(is_change);
        }
        writer.commit()?;
        if out.is_json() {
            out.json(json!({ "matched": ids.len(), "changed": changed, "missing": missing }))?;
        } else {
            writeln!(
                out,
                "Changed {changed} of {}.",
                counted(ids.len() as u64, "entry", "entries")
            )?;
        }
        Ok((missing == 0).into())
    }
}
