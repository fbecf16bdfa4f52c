//! `show`.

use std::io::Write;

use anyhow::Result;
use semicat_catalogue::{Catalogue, Details, Origin, class_json};
use semicat_core::canonical::{Canonical, Classified, Form};
use semicat_core::green::Green;
use semicat_core::invariants::Invariants;
use semicat_core::{Element, Id, Kind, Structure, names};
use semicat_search::smallsemi;
use serde_json::{Value, json};

use super::Answer;
use super::iso::Mapping;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::number;
use crate::render::{
    Factor, headline, plain, write_d_classes, write_invariants, write_list, write_table,
};
use semicat_engine::{Input, Labels, Place};

const EXAMPLES: &str = "Examples:
  semicat show B2
  semicat show smallsemi:4,18
  semicat show '[[1,2,3],[2,2,3],[3,2,3]]'";

const LARGEST_TEXT_TABLE: usize = 32;
const LARGEST_JSON_TABLE: usize = 1024;
const MOST_TEXT_ORIGINS: usize = 8;

/// Find a structure in the catalogue: its names, origins, egg-box and table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, IDs, names or families
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

/// All that is known of one class.
struct Record {
    id: Id,
    dual_id: Id,
    invariants: Invariants,
    /// Numbered as the canonical form is.
    structure: Structure,
    /// Where each element of the input lies in `structure`.
    labelling: Vec<Element>,
    is_stored: bool,
    object: serde_json::Map<String, Value>,
    details: Details,
    origins: Vec<Origin>,
    smallsemi: Option<u32>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let catalogue = context.read_catalogue()?;
        let (mut all_stored, mut separator) = (true, "");
        let outcome = context.for_each_input(&self.sources, &self.read, |input| {
            let record = Record::find(context, &catalogue, &input)?;
            all_stored &= record.is_stored;
            if out.is_json() {
                return record.write_json(context, out, &input);
            }
            write!(out, "{}", std::mem::replace(&mut separator, "\n"))?;
            record.write_text(context, out, &input)
        });
        match outcome {
            Err(error)
                if matches!(error.downcast_ref(), Some(semicat_engine::Error::NotStored(_))) =>
            {
                context.progress().say(error);
                Ok(Answer::No)
            }
            outcome => outcome.map(|()| all_stored.into()),
        }
    }
}

impl Record {
    fn find(context: &Context, catalogue: &Catalogue, input: &Input) -> Result<Record> {
        let canonical = Canonical::of(input.structure(), &context.control)?;
        let (id, structure) = (canonical.id(), canonical.form().to_structure(&context.control)?);
        // An entry is its own canonical form, whatever automorphism the search ended on.
        let labelling = match input.description {
            Some(_) => canonical.labelling().to_vec(),
            None => structure.elements().collect(),
        };
        let smallsemi = match canonical.form() {
            Form::Small(table) if id.kind() == Kind::Semigroup => {
                smallsemi::number(table, &context.control)?
            }
            _ => None,
        };
        let entry = catalogue.find_form(canonical.form())?;
        let (dual_id, invariants, details, origins, object) = match &entry {
            Some(entry) => {
                let details = catalogue.details(entry)?;
                let object = entry.to_json(&details);
                (
                    entry.dual_id(),
                    entry.invariants().clone(),
                    details,
                    catalogue.origins(entry)?,
                    object,
                )
            }
            None => {
                let Classified { dual_id, invariants, .. } =
                    Classified::from_canonical(input.structure(), canonical, &context.control)?;
                let mut details = Details::default();
                details.names = names::of(id).into_iter().map(str::to_owned).collect();
                let mut object = class_json(id, dual_id, &invariants);
                object.extend([
                    ("names".to_owned(), json!(details.names)),
                    ("tags".to_owned(), json!([])),
                ]);
                (dual_id, invariants, details, Vec::new(), object)
            }
        };
        Ok(Record {
            id,
            dual_id,
            invariants,
            structure,
            labelling,
            is_stored: entry.is_some(),
            object,
            details,
            origins,
            smallsemi,
        })
    }

    fn write_json(self, context: &Context, out: &mut Output, input: &Input) -> Result<()> {
        let Record { structure, mut object, details, .. } = self;
        let row = |a: Element| {
            structure
                .elements()
                .map(|b| structure.product(a, b).map(|ab| ab + 1))
                .collect::<Vec<_>>()
        };
        let table = (structure.order() <= LARGEST_JSON_TABLE)
            .then(|| structure.elements().map(row).collect::<Vec<_>>());
        let origin = |origin: &Origin| json!({ "file": origin.file, "record": origin.record, "line": (origin.line > 0).then_some(origin.line), "date": origin.date });
        let given = details.given.and_then(|text| serde_json::from_str::<Value>(&text).ok());
        let green = Green::new(structure.semigroup());
        let mut rees_forms = Vec::new();
        for &d in green.d_order(structure.semigroup()).top_down() {
            let shape = green.d_classes()[d as usize];
            if shape.is_regular() && structure.elements().contains(&shape.representative) {
                rees_forms.push(
                    Factor::of(structure.semigroup(), &green, d, &context.control)?.to_json(),
                );
            }
        }
        let more = [
            ("stored", json!(self.is_stored)),
            ("notes", json!(details.notes)),
            ("origins", self.origins.iter().map(origin).collect()),
            ("smallsemi", json!(self.smallsemi.map(|number| [self.id.order(), number]))),
            ("table", json!(table)),
            ("rees_forms", rees_forms.into()),
            ("labels", json!(details.labels)),
            ("given", json!(given)),
        ];
        object.extend(more.map(|(key, value)| (key.to_owned(), value)));
        object.extend(Mapping::json(Some(&Mapping::new(input, &self.labelling, &number))));
        Ok(out.json(object)?)
    }

    fn write_text(self, context: &Context, out: &mut Output, input: &Input) -> Result<()> {
        let Record { id, structure, details, .. } = &self;
        writeln!(
            out,
            "{}: {} of order {}",
            plain(&input.title()),
            headline(&self.invariants),
            id.order()
        )?;
        write_list(out, "names", details.names.iter().cloned())?;
        write_list(out, "tags", details.tags.iter().cloned())?;
        write_list(out, "notes", details.notes.iter().cloned())?;
        write_list(
            out,
            "Smallsemi",
            self.smallsemi.map(|number| format!("[{}, {number}], up to duality", id.order())),
        )?;
        write_invariants(out, *id, self.dual_id, &self.invariants)?;
        for analysis in &details.analyses {
            let values = analysis
                .values
                .iter()
                .map(|(field, value)| format!("{}.{field} = {value}", analysis.name));
            write_list(
                out,
                "analysed",
                values.chain([format!("by version {}", analysis.version)]),
            )?;
        }
        write_list(
            out,
            "given as",
            details.given.iter().filter(|given| given.len() <= 2000).cloned(),
        )?;
        let origin = |Origin { file, record, line, date, .. }: &Origin| {
            format!("{} on {date} UTC", Place::new(file, *record, *line))
        };
        let more = self.origins.len().saturating_sub(MOST_TEXT_ORIGINS);
        let more = (more > 0).then(|| format!("and {more} more, which --json lists"));
        write_list(
            out,
            "came from",
            self.origins.iter().take(MOST_TEXT_ORIGINS).map(origin).chain(more),
        )?;

        let mut preimage = vec![0; self.labelling.len()];
        for (x, &y) in (0..).zip(&self.labelling) {
            preimage[y as usize] = x;
        }
        let label = |y: Element| match input.labels {
            Labels::Named(_) => input.label(preimage[y as usize]),
            Labels::From(_) => number(y),
        };
        writeln!(out, "\nD-classes, from the top (* marks an idempotent)")?;
        write_d_classes(out, structure, &label, &context.control)?;
        if structure.order() <= LARGEST_TEXT_TABLE {
            writeln!(out, "\nTable, in canonical order")?;
            write_table(out, structure, &label)?;
        }
        if input.description.is_some() {
            writeln!(out, "\nIsomorphism onto the canonical form")?;
            Mapping::new(input, &self.labelling, &number).write(out)?;
        }
        if !self.is_stored {
            writeln!(out, "\nIt is not in the catalogue; `semicat import` adds it.")?;
        }
        Ok(())
    }
}
