//! `tag`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::Role;

use super::Answer;
use super::selection::Targets;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;

const EXAMPLES: &str = r#"Examples:
  semicat tag thesis B2 A2
  semicat tag thesis --where 'order = 5 and inverse'
  semicat tag --name 'my example' smallsemi:4,18
  semicat tag --note 'the counterexample of section 3' B2"#;

/// Put a tag, a name, a note or an origin on entries, or take it off
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The tag, which a query then finds with tag = "TAG"
    tag: String,
    /// Make it a name, which can also be given as a SOURCE
    #[arg(long)]
    name: bool,
    /// Make it a note, which a query finds with note contains "WORD"
    #[arg(long, conflicts_with = "name")]
    note: bool,
    /// Make it an origin, such as a paper, which a query finds with origin = "TAG"
    #[arg(long, conflicts_with_all = ["name", "note"])]
    origin: bool,
    /// Take it off
    #[arg(long)]
    remove: bool,
    #[command(flatten)]
    targets: Targets,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let selection = self.targets.select(context)?;
        let role = match (self.name, self.note) {
            (true, _) => Role::Name,
            (_, true) => Role::Note,
            _ => Role::Tag,
        };
        let done = match self.remove {
            _ if self.origin => context.set_origin(&selection, &self.tag, !self.remove)?,
            true => context.unannotate(&selection, role, &self.tag)?,
            false => context.annotate(&selection, role, &self.tag)?,
        };
        if out.is_json() {
            out.json(done)?;
        } else {
            let matched = counted(done.matched, "entry", "entries");
            writeln!(out, "Changed {} of {matched}.", done.changed)?;
        }
        Ok((done.missing == 0).into())
    }
}
