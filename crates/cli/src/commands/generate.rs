//! `generate`.

use std::io::{self, Write};

use anyhow::Result;
use semicat_engine::Kind;
use semicat_engine::algebra::{GenerateOptions, Generation};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted, grouped, number};

const EXAMPLES: &str = r#"Examples:
  semicat generate 'T(7)' --green
  semicat generate '{"universe": "transformation", "generators": [[2,3,1],[1,1,3]]}' --elements --rules"#;

/// Find the elements and rules that some generators give, without identifying the result
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Generators in any universe, or anything else that gives a structure
    source: String,
    /// List the elements in shortlex order, each with its least word
    #[arg(long)]
    elements: bool,
    /// List the confluent rewriting rules
    #[arg(long)]
    rules: bool,
    /// Count Green's classes and the idempotents
    #[arg(long)]
    green: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = GenerateOptions::default();
        (options.elements, options.rules, options.green) = (self.elements, self.rules, self.green);
        for found in context.generate(self.read.source(&self.source), options)? {
            if out.is_json() {
                // The lists can run to gigabytes, so the line is not held.
                serde_json::to_writer(&mut *out, &found?).map_err(io::Error::from)?;
                writeln!(out)?;
            } else {
                self.write_text(&found?, out)?;
            }
        }
        Ok(Answer::Yes)
    }

    fn write_text(&self, found: &Generation, out: &mut Output) -> Result<()> {
        let (one, many) = match found.kind {
            Kind::Semigroup => ("element", "elements"),
            Kind::Semigroupoid => ("arrow", "arrows"),
        };
        writeln!(
            out,
            "{} from {}, with {} and {} in the universe.",
            counted(found.order as u64, one, many),
            counted(found.generators as u64, "generator", "generators"),
            counted(found.rules as u64, "rule", "rules"),
            counted(found.products, "product", "products"),
        )?;
        if let Some(green) = found.green {
            writeln!(out)?;
            for (name, total) in [
                ("R-classes", green.r_classes),
                ("L-classes", green.l_classes),
                ("H-classes", green.h_classes),
                ("D-classes", green.d_classes),
                ("regular D-classes", green.regular_d_classes),
                ("idempotents", green.idempotents),
            ] {
                writeln!(out, "  {name:<18}{:>12}", grouped(total))?;
            }
        }
        if self.elements {
            writeln!(out)?;
            let mut columns =
                Columns::new([("", Align::Right), ("word", Align::Left), ("value", Align::Left)]);
            for (x, element) in (0..).zip(found.elements()) {
                let (word, value) = element?;
                let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                columns.row(out, [number(x), word, value])?;
            }
            columns.finish(out)?;
        }
        if self.rules {
            writeln!(out)?;
            let mut columns =
                Columns::new([("word", Align::Left), ("", Align::Left), ("reduced", Align::Left)]);
            for [left, right] in found.relations() {
                columns.row(out, [left, "→".to_owned(), right])?;
            }
            columns.finish(out)?;
            if let Some(word) = &found.undefined {
                writeln!(out, "Every undefined product reduces to {word}.")?;
            }
        }
        Ok(())
    }
}
