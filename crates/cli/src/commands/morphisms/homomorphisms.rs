//! `morphisms`.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::ops::ControlFlow;

use anyhow::Result;
use semicat_core::Element;
use semicat_core::morphism::{Conditions, Homomorphisms};
use serde_json::json;

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted};
use semicat_engine::Input;

const EXAMPLES: &str = "Examples:
  semicat morphisms 'T(4)' 'T(4)' --count
  semicat morphisms B2 'T(3)' --injective --limit 1";

/// Past this order, text gives a map on generators.
const LARGEST_LISTED: usize = 16;

/// List or count the homomorphisms from one structure to another
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The source
    #[arg(value_name = "A")]
    source: String,
    /// The target
    #[arg(value_name = "B")]
    target: String,
    /// Arrows that do not compose must have images that do not compose
    #[arg(long)]
    strict: bool,
    /// Only the one-to-one maps
    #[arg(long)]
    injective: bool,
    /// Only the maps onto B
    #[arg(long)]
    surjective: bool,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    /// Stop after N maps
    #[arg(long, value_name = "N", conflicts_with = "count")]
    limit: Option<NonZeroU64>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let source = context.input(self.read.source(&self.source))?;
        let target = context.input(self.read.source(&self.target))?;
        let mut conditions = Conditions::default();
        conditions.strict = self.strict;
        conditions.injective = self.injective;
        conditions.surjective = self.surjective;
        let search = Homomorphisms::new(source.structure(), &context.control)?;
        if self.count {
            let count = search.count(target.structure(), conditions, &context.control)?;
            if out.is_json() {
                out.json(json!({"count": count}))?
            } else {
                writeln!(out, "{count}")?
            }
            return Ok(Answer::Yes);
        }

        let shown: Vec<Element> = match source.structure().order() {
            ..=LARGEST_LISTED => source.structure().elements().collect(),
            _ => search.generators().collect(),
        };
        let mut columns =
            Columns::new(shown.iter().map(|&x| (format!("{} →", source.label(x)), Align::Left)));
        let (mut count, mut written) = (0, Ok(()));
        let limit = self.limit.map_or(u64::MAX, NonZeroU64::get);
        search.for_each(target.structure(), conditions, &context.control, |images| {
            count += 1;
            let labels = shown.iter().map(|&x| target.label(images[x as usize]));
            written = match out.is_json() {
                true => write_json(out, &source, images, &shown, labels),
                false => columns.row(out, labels),
            };
            if written.is_ok() && count < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        written?;
        columns.finish(out)?;
        out.flush()?;
        let more = if count == limit { "; there may be more" } else { "" };
        context.note(format_args!("{}{more}.", counted(count, "homomorphism", "homomorphisms")));
        Ok((count > 0).into())
    }
}

fn write_json(
    out: &mut Output,
    source: &Input,
    images: &[Element],
    shown: &[Element],
    labels: impl Iterator<Item = String>,
) -> io::Result<()> {
    let map: Vec<Element> = images.iter().map(|image| image + 1).collect();
    let pairs: Vec<[String; 2]> =
        shown.iter().zip(labels).map(|(&x, image)| [source.label(x), image]).collect();
    out.json(json!({"map": map, "pairs": pairs}))
}
