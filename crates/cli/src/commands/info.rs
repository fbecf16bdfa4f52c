//! `info`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::{Class, Datum, ExamineOptions, Field};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{headline, plain, write_invariants, write_list};

const EXAMPLES: &str = r#"Examples:
  semicat info 'T(4)'
  semicat info '{"universe": "transformation", "generators": [[2,3,1],[1,1,3]]}'
  semicat info 'T(3)' --where 'regular and not orthodox'
  semicat info B2 --all"#;

/// Print the ID and invariants of each structure, storing nothing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, IDs, names or families
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// Say whether each matches this query; the exit status is 1 unless all do
    #[arg(long = "where", value_name = "EXPR")]
    matching: Option<String>,
    /// Add the further fields, the Smallsemi number and the defined fields
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    /// Whether its exit status is an answer.
    pub fn is_test(&self) -> bool {
        self.matching.is_some()
    }

    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = ExamineOptions::default();
        options.all = self.all;
        options.matching = self.matching.as_ref().map(|it| context.parse_query(it)).transpose()?;
        let (mut separator, mut all_match) = ("", true);
        context.for_each_input(&self.sources, &self.read, |input| {
            let examined = context.examine(&input, &options)?;
            all_match &= examined.matches.is_none_or(|truth| truth == Some(true));
            if out.is_json() {
                return Ok(out.json(examined)?);
            }
            let Class { id, dual_id, invariants, names, .. } = examined.class;
            writeln!(
                out,
                "{separator}{}: {} of order {}",
                plain(&input.title()),
                headline(&invariants),
                id.order()
            )?;
            separator = "\n";
            write_list(out, "known as", names.into_iter().map(str::to_owned))?;
            write_invariants(out, id, dual_id, &invariants)?;
            write_further(out, &examined.further)?;
            let truth = examined.matches.map(|truth| truth.map_or(Datum::Unknown, Datum::Bool));
            Ok(write_list(out, "matches", truth.map(|truth| truth.to_string()))?)
        })?;
        Ok(all_match.into())
    }
}

fn write_further(out: &mut Output, values: &[(Field, Datum)]) -> std::io::Result<()> {
    let numbers = values.iter().filter(|(_, value)| matches!(value, Datum::Number(_)));
    write_list(out, "more numbers", numbers.map(|(field, value)| format!("{field} = {value}")))?;
    let kinds = [
        ("also yes", Datum::Bool(true)),
        ("also no", Datum::Bool(false)),
        ("unknown", Datum::Unknown),
    ];
    kinds.iter().try_for_each(|(heading, wanted)| {
        let fields = values.iter().filter(|(_, value)| value == wanted);
        write_list(out, heading, fields.map(|(field, _)| field.to_string()))
    })
}
