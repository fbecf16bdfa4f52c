//! `represent`.

use std::io::Write;

use anyhow::Result;
use semicat_core::description::{Generators, TypedTransformation};
use semicat_core::semigroupoid::{Representation, represent};
use semicat_core::{Description, Element, Kind};
use semicat_formats::native;
use serde_json::{Value, json};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::number;
use crate::render::{Align, Columns, counted};
use semicat_engine::Input;

const EXAMPLES: &str = "Examples:
  semicat represent 'C(6)'
  semicat represent B2 --json";

/// Past this order, text gives the maps of the generators alone.
const LARGEST_LISTED: usize = 64;

/// Past this many images in all, so does JSON.
const MOST_IMAGES: usize = 1 << 20;

/// Find a faithful representation by transformations with as few states as possible
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The semigroups or semigroupoids
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        context.for_each_input(&self.sources, &self.read, |input| {
            let given = match &input.description {
                Some(Description::Generated { generators, .. }) => Some(generators),
                _ => None,
            };
            let found = represent(input.structure(), given, &context.control)?;
            if out.is_json() {
                Ok(out.json(to_json(&input, &found))?)
            } else {
                write_text(out, &input, &found)
            }
        })?;
        Ok(Answer::Yes)
    }
}

fn generators(input: &Input) -> Vec<Element> {
    let structure = input.structure();
    structure
        .semigroup()
        .generators()
        .iter()
        .copied()
        .filter(|x| structure.elements().contains(x))
        .collect()
}

fn one_based(map: &[u32]) -> Value {
    map.iter().map(|image| image + 1).collect()
}

fn to_json(input: &Input, found: &Representation) -> Value {
    let structure = input.structure();
    let typed = |x: Element| {
        let TypedTransformation { source, target, map } = found.map(x);
        json!({"source": source + 1, "target": target + 1, "map": one_based(&map)})
    };
    let fits = structure.order().saturating_mul(found.states()) <= MOST_IMAGES;
    let maps = generators(input).into_iter().map(|x| found.map(x));
    let generators = match structure.kind() {
        Kind::Semigroup => Generators::Transformations(maps.map(|typed| typed.map).collect()),
        Kind::Semigroupoid => Generators::TypedTransformations(maps.collect()),
    };
    json!({
        "degrees": found.degrees(),
        "states": found.states(),
        "minimal": found.is_minimal(),
        "lower_bound": found.lower_bound(),
        "maps": fits.then(|| structure.elements().map(typed).collect::<Value>()),
        "generated_by": native::to_json(&Description::Generated { generators, monoid: false }),
    })
}

fn write_text(out: &mut Output, input: &Input, found: &Representation) -> Result<()> {
    let structure = input.structure();
    let is_typed = structure.kind() == Kind::Semigroupoid;
    write!(out, "{}", counted(found.states() as u64, "state", "states"))?;
    if is_typed {
        let degrees: Vec<String> = found.degrees().iter().map(usize::to_string).collect();
        write!(out, " ({} on {} objects)", degrees.join(" + "), degrees.len())?;
    }
    if found.is_minimal() {
        writeln!(out, ", proved to be the fewest.")?;
    } else {
        let least = found.lower_bound();
        writeln!(
            out,
            ", not proved to be the fewest: at least {least} are needed. Raise --budget to search longer."
        )?;
    }
    let (heading, shown) = match structure.order() {
        ..=LARGEST_LISTED => {
            (if is_typed { "arrow" } else { "element" }, structure.elements().collect())
        }
        _ => ("generator", generators(input)),
    };
    let headings = [Some(heading), is_typed.then_some("type"), Some("map")];
    let mut columns =
        Columns::new(headings.into_iter().flatten().map(|heading| (heading, Align::Left)));
    for x in shown {
        let TypedTransformation { source, target, map } = found.map(x);
        let ends = is_typed.then(|| format!("{} → {}", number(source), number(target)));
        columns.row(
            out,
            [Some(input.label(x)), ends, Some(one_based(&map).to_string())].into_iter().flatten(),
        )?;
    }
    Ok(columns.finish(out)?)
}
