//! `fields`.

use std::io::Write;

use anyhow::Result;
use semicat_catalogue::{Catalogue, DatumType, Field};
use serde_json::json;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns};

const SYNTAX: &str = r#"
Combine tests with and, or, not and brackets:
  order <= 6    r_classes > l_classes    idempotents in 2..4    rank in (1, 3)    tag = "thesis"
  satisfies("xyx = xy")    contains(B2)    has_quotient(C(2))    locally(j_trivial)    known(rank)
A value that is unknown matches neither a test nor its negation. A field marked * has a value for
proper semigroupoids too; `semigroup` and `semigroupoid` test the kind."#;

/// List what a query can test
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat fields")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let built_in = Field::built_in().map(|(field, meaning)| {
            (field.datum_type().unwrap_or(DatumType::Text), field, meaning.to_owned())
        });
        let analyses =
            Catalogue::open_read_only(context.catalogue_path().unwrap_or_default())?.analyses()?;
        let analysed = analyses.into_iter().flat_map(|analysis| {
            analysis.fields.into_iter().map(move |field| {
                (
                    field.datum_type,
                    Field::Analysis { analysis: analysis.name.clone(), field: field.name },
                    field.meaning,
                )
            })
        });
        let mut columns =
            Columns::new(["field", "type", "meaning"].map(|heading| (heading, Align::Left)));
        for (datum_type, field, meaning) in built_in.chain(analysed) {
            let semigroupoids = !matches!(field, Field::Invariant(invariant) if !invariant.applies_to_semigroupoids());
            if out.is_json() {
                out.json(json!({ "name": field.to_string(), "type": datum_type.name(), "meaning": meaning, "semigroupoids": semigroupoids }))?;
            } else {
                let mark = if semigroupoids { " *" } else { "" };
                columns
                    .row(out, [format!("{field}{mark}"), datum_type.name().to_owned(), meaning])?;
            }
        }
        columns.finish(out)?;
        if !out.is_json() {
            writeln!(out, "{SYNTAX}")?;
        }
        Ok(Answer::Yes)
    }
}
