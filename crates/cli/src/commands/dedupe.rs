//! `dedupe`.

use anyhow::Result;
use semicat_engine::{DedupeOptions, Deduplicated};

use super::Answer;
use super::selection::UpToFlag;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, grouped};

const EXAMPLES: &str =
    "Constants, relations and further operations are compared too, matched by their
symbols. Up to equivalence, a model's dual has the product reversed and all else as it was.
With --json, and for files that cannot be cut and joined (workbooks, CSV listings, .alg, JFLAP),
the output is native JSON.

Examples:
  mace4 -n 5 -m -1 -f monoids.in | semicat dedupe > classes.out
  semicat dedupe run1.out run2.out.gz --up-to equivalence";

/// Keep the first structure of each class, as it was written; needs no catalogue
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files in one format
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<String>,
    #[command(flatten)]
    relation: UpToFlag,
    /// Skip bad records [default: stop at the first]
    #[arg(long)]
    keep_going: bool,
    /// Ignore a model's constants, relations and other operations
    #[arg(long)]
    product_only: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (mut options, up_to) = (DedupeOptions::default(), self.relation.up_to);
        (options.up_to, options.keep_going, options.as_json) =
            (up_to, self.keep_going, out.is_json());
        options.product_only = self.product_only;
        let Deduplicated { read, kept, skipped, .. } =
            context.dedupe(self.read.sources(&self.files), &options, out)?;
        let skipped =
            if skipped > 0 { format!("; skipped {}", grouped(skipped)) } else { String::new() };
        let (kept, read) = (grouped(kept), counted(read, "record", "records"));
        context.note(format_args!("Kept {kept} of {read}, up to {}{skipped}.", up_to.name()));
        Ok(Answer::Yes)
    }
}
