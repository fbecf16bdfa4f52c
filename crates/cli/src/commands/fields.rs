//! `fields`.

use std::io::Write;

use anyhow::Result;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns};

const SYNTAX: &str = r#"
Combine tests with and, or, not and brackets:
  order <= 6    r_classes > l_classes    idempotents in 2..4    rank in (1, 3)    tag = "thesis"
  satisfies("xyx = xy")    contains(B2)    has_quotient(C(2))    locally(j_trivial)    known(rank)
  has_divisor(B2)    divides(T(3))    embeds_in(T(3))    quotient_of(T(3))    in_variety(B2)
  variety_contains(B2)
A value that is unknown matches neither a test nor its negation. A field marked * has a value for
proper semigroupoids too; `semigroup` and `semigroupoid` test the kind."#;

/// List what a query can test
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat fields")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut columns =
            Columns::new(["field", "type", "meaning"].map(|heading| (heading, Align::Left)));
        for known in context.fields()? {
            if out.is_json() {
                out.json(known)?;
            } else {
                let name =
                    format!("{}{}", known.field, if known.semigroupoids { " *" } else { "" });
                columns.row(out, [name, known.datum_type.name().to_owned(), known.meaning])?;
            }
        }
        columns.finish(out)?;
        if !out.is_json() {
            writeln!(out, "{SYNTAX}")?;
        }
        Ok(Answer::Yes)
    }
}
