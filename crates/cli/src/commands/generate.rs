//! `generate`.

use std::io::Write;
use std::time::Instant;

use anyhow::{Context as _, Result};
use semicat_core::build::spell;
use semicat_core::froidure_pin::{Enumeration, enumerate};
use semicat_core::green::{DClass, Green};
use semicat_core::{Description, Element, Kind};
use serde_json::{Value, json};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted, grouped};
use semicat_engine::{Given, Labels};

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
        for given in context.givens(self.read.source(&self.source))? {
            let given = given?;
            let place = given.place.to_string();
            let found = Found::new(given, context).context(place)?;
            if out.is_json() {
                self.write_json(&found, out)?
            } else {
                self.write_text(&found, out)?
            }
        }
        Ok(Answer::Yes)
    }
}

struct Found {
    enumeration: Enumeration,
    /// The names of the letters, if they have their own.
    letters: Option<Vec<String>>,
    /// For a table, what its elements are called.
    labels: Option<Labels>,
    seconds: f64,
}

impl Found {
    fn new(given: Given, context: &Context) -> Result<Found> {
        let (generated, letters, labels) = match given.description() {
            None | Some(Description::Table(_)) => {
                let input = context.build_unplaced(given)?;
                let structure = input.built.into_structure();
                (semicat_core::universe::Generated::of(structure)?, None, Some(input.labels))
            }
            Some(description @ Description::Presentation(presentation)) => {
                (context.generated(description)?, Some(presentation.generators.clone()), None)
            }
            Some(description) => (context.generated(description)?, None, None),
        };
        let start = Instant::now();
        let enumeration = enumerate(&generated, &context.control)?;
        Ok(Found { enumeration, letters, labels, seconds: start.elapsed().as_secs_f64() })
    }

    fn spell(&self, word: &[u32]) -> String {
        self.letters
            .as_ref()
            .map_or_else(|| spell(word), |letters| semicat_language::spell(letters, word))
    }

    fn rules(&self) -> impl Iterator<Item = [String; 2]> {
        self.enumeration.rules().map(|(left, right)| [self.spell(&left), self.spell(&right)])
    }

    /// Its least word and its value.
    fn element(&self, x: Element) -> Result<(String, Value)> {
        let text = self.enumeration.value(x)?;
        let value = serde_json::from_str(&text).unwrap_or(Value::String(text));
        let number = value.as_u64().and_then(|number| number.checked_sub(1));
        let value = match self.labels.as_ref().zip(number) {
            Some((Labels::From(base), number)) => (number + u64::from(*base)).into(),
            Some((labels, number)) => labels.of(number as Element).into(),
            None => value,
        };
        Ok((self.spell(&self.enumeration.word(x)), value))
    }

    /// For a semigroupoid, the word that the rules use for an undefined product.
    fn undefined(&self) -> Option<String> {
        let structure = self.enumeration.structure();
        let sink = (structure.kind() == Kind::Semigroupoid).then_some(structure.order() as Element);
        sink.map(|sink| self.spell(&self.enumeration.word(sink)))
    }

    /// Each total with its JSON key and its name in text, and the seconds taken.
    fn green(&self) -> ([(&'static str, &'static str, u64); 6], f64) {
        let (start, structure) = (Instant::now(), self.enumeration.structure());
        let green = Green::new(structure.semigroup());
        let is_real = |class: &&DClass| (class.representative as usize) < structure.order();
        let total = |each: fn(&DClass) -> u32| {
            green.d_classes().iter().filter(is_real).map(|class| u64::from(each(class))).sum()
        };
        let totals = [
            ("r_classes", "R-classes", total(|class| class.rows)),
            ("l_classes", "L-classes", total(|class| class.columns)),
            ("h_classes", "H-classes", total(|class| class.rows * class.columns)),
            ("d_classes", "D-classes", total(|_| 1)),
            ("regular_d_classes", "regular D-classes", total(|class| class.is_regular().into())),
            ("idempotents", "idempotents", total(|class| class.idempotents)),
        ];
        (totals, start.elapsed().as_secs_f64())
    }
}

impl Arguments {
    fn write_json(&self, found: &Found, out: &mut Output) -> Result<()> {
        let enumeration = &found.enumeration;
        let mut object = json!({
            "kind": enumeration.structure().kind().name(),
            "order": enumeration.order(),
            "generators": enumeration.generators().len(),
            "rules": enumeration.rules().len(),
            "products": enumeration.products(),
            "seconds": found.seconds,
        });
        if let Some(word) = found.undefined() {
            object["undefined"] = word.into();
        }
        if self.green {
            let (totals, seconds) = found.green();
            totals.into_iter().for_each(|(key, _, total)| object[key] = total.into());
            object["green_seconds"] = seconds.into();
        }
        // The lists can run to gigabytes, so they are streamed into the still open object.
        write!(out, "{}", object.to_string().strip_suffix('}').unwrap_or_default())?;
        if self.rules {
            write_json_list(out, "relations", found.rules().map(|rule| Ok(json!(rule))))?;
        }
        if self.elements {
            let element =
                |x| found.element(x).map(|(word, value)| json!({"word": word, "value": value}));
            write_json_list(out, "elements", enumeration.structure().elements().map(element))?;
        }
        Ok(writeln!(out, "}}")?)
    }

    fn write_text(&self, found: &Found, out: &mut Output) -> Result<()> {
        let enumeration = &found.enumeration;
        let (one, many) = match enumeration.structure().kind() {
            Kind::Semigroup => ("element", "elements"),
            Kind::Semigroupoid => ("arrow", "arrows"),
        };
        writeln!(
            out,
            "{} from {}, with {} and {} in the universe.",
            counted(enumeration.order() as u64, one, many),
            counted(enumeration.generators().len() as u64, "generator", "generators"),
            counted(enumeration.rules().len() as u64, "rule", "rules"),
            counted(enumeration.products(), "product", "products"),
        )?;
        if self.green {
            writeln!(out)?;
            for (_, name, total) in found.green().0 {
                writeln!(out, "  {name:<18}{:>12}", grouped(total))?;
            }
        }
        if self.elements {
            writeln!(out)?;
            let mut columns =
                Columns::new([("", Align::Right), ("word", Align::Left), ("value", Align::Left)]);
            for x in enumeration.structure().elements() {
                let (word, value) = found.element(x)?;
                let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                columns.row(out, [crate::render::number(x), word, value])?;
            }
            columns.finish(out)?;
        }
        if self.rules {
            writeln!(out)?;
            let mut columns =
                Columns::new([("word", Align::Left), ("", Align::Left), ("reduced", Align::Left)]);
            for [left, right] in found.rules() {
                columns.row(out, [left, "→".to_owned(), right])?;
            }
            columns.finish(out)?;
            if let Some(word) = found.undefined() {
                writeln!(out, "Every undefined product reduces to {word}.")?;
            }
        }
        Ok(())
    }
}

fn write_json_list(
    out: &mut Output,
    key: &str,
    items: impl Iterator<Item = Result<Value>>,
) -> Result<()> {
    write!(out, r#","{key}":["#)?;
    for (place, item) in items.enumerate() {
        write!(out, "{}{}", if place == 0 { "" } else { "," }, item?)?;
    }
    Ok(write!(out, "]")?)
}
