//! `types`.

use std::io::Write;

use anyhow::Result;
use num_bigint::BigUint;
use semicat_core::canonical::Canonical;
use semicat_core::semigroupoid::Types;
use semicat_core::{Id, Structure, names};
use serde_json::{Value, json};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::number;
use crate::render::{counted, write_list};
use semicat_engine::Input;

const EXAMPLES: &str = r#"Examples:
  semicat types '{"full": {"degrees": [2,3], "arrows": [[1,1],[1,2],[2,2]]}}'
  semicat types '{"table": [[null,null],[null,null]]}' --all"#;

/// Past this many arrows of one type, text gives only their number.
const MOST_LISTED: usize = 24;

/// Give the objects of a semigroupoid, its arrow types and its local semigroups
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The semigroupoids
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// List every type structure, not just the one with most objects
    #[arg(long, conflicts_with = "fewest")]
    all: bool,
    /// Give the type structure with fewest objects
    #[arg(long)]
    fewest: bool,
    #[command(flatten)]
    read: ReadFlags,
}

/// What one type structure defines.
struct Report<'a> {
    types: &'a Types,
    arrow_type_id: Id,
    /// For each object.
    locals: Vec<Option<Id>>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        context
            .for_each_input(&self.sources, &self.read, |input| self.write(&input, context, out))?;
        Ok(Answer::Yes)
    }

    fn write(&self, input: &Input, context: &Context, out: &mut Output) -> Result<()> {
        let (structure, control) = (input.structure(), &context.control);
        let id = |structure: &Structure| Canonical::of(structure, control).map(|form| form.id());
        let finest = Types::finest(structure);
        let (coarsest, count) = (finest.coarsest(), finest.count_coarsenings(control)?);
        let locals = finest.local_semigroups(structure, control)?;
        let locals = locals
            .iter()
            .map(|local| local.as_ref().map(id).transpose())
            .collect::<Result<Vec<_>, _>>()?;
        if !out.is_json() && count > BigUint::from(1u8) {
            let (fewest, most) = (coarsest.objects(), finest.objects());
            let advice = if self.all { "" } else { " --all lists them." };
            writeln!(
                out,
                "There are {count} type structures, with {fewest} to {most} objects.{advice}"
            )?;
        }
        let first = if self.fewest { &coarsest } else { &finest };
        for types in first.coarsenings().take(if self.all { usize::MAX } else { 1 }) {
            // An object with a loop is never merged, so its semigroup is the same in each.
            let mut report = Report {
                types: &types,
                arrow_type_id: id(&types.arrow_type_semigroupoid(control)?)?,
                locals: vec![None; types.objects()],
            };
            for x in structure.elements() {
                report.locals[types.source(x) as usize] = locals[finest.source(x) as usize];
            }
            if out.is_json() {
                out.json(report.to_json(structure, &count))?
            } else {
                report.write(input, out)?
            }
        }
        Ok(())
    }
}

impl Report<'_> {
    fn to_json(&self, structure: &Structure, count: &BigUint) -> Value {
        let types = self.types;
        let exact = u64::try_from(count).ok().filter(|&count| count <= 1 << 53);
        json!({
            "objects": types.objects(),
            "types": structure.elements().map(|x| json!([types.source(x) + 1, types.target(x) + 1])).collect::<Value>(),
            "arrow_types": types.arrow_types().iter().map(|(i, j)| json!([i + 1, j + 1])).collect::<Value>(),
            "arrow_type_id": self.arrow_type_id.to_string(),
            "local_semigroups": self.locals.iter().map(|id| id.map(|id| id.to_string())).collect::<Value>(),
            "type_structures": exact.map_or_else(|| Value::from(count.to_string()), Value::from),
        })
    }

    fn write(&self, input: &Input, out: &mut Output) -> Result<()> {
        let types = self.types;
        let objects = counted(types.objects() as u64, "object", "objects");
        writeln!(out, "{objects}; the arrow-type semigroupoid is {}.", self.arrow_type_id)?;
        let mut arrows: Vec<_> = input.structure().elements().collect();
        let ends = |&x: &u32| (types.source(x), types.target(x));
        arrows.sort_by_key(ends);
        for parallel in arrows.chunk_by(|x, y| ends(x) == ends(y)) {
            let (source, target) = ends(&parallel[0]);
            let items = match parallel.len() {
                ..=MOST_LISTED => parallel.iter().map(|&x| input.label(x)).collect(),
                count => vec![counted(count as u64, "arrow", "arrows")],
            };
            write_list(out, &format!("{} → {}", number(source), number(target)), items)?;
        }
        for (object, id) in (0..).zip(&self.locals).filter_map(|(object, &id)| Some((object, id?)))
        {
            let name = names::of(id).first().map_or(String::new(), |name| format!(" ({name})"));
            write_list(out, &format!("local at {}", number(object)), [format!("{id}{name}")])?;
        }
        Ok(())
    }
}
