//! `iso`.

use std::io::{self, Write};

use anyhow::Result;
use semicat_core::Element;
use semicat_core::canonical::isomorphism;
use serde_json::{Map, Value, json};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::write_list;
use semicat_engine::Input;

const EXAMPLES: &str = "Examples:
  semicat iso B2 'Brandt(2)'
  semicat iso 'LeftZero(3)' 'RightZero(3)'";

/// Past this order, a map is given on generators.
const LARGEST_LISTED: usize = 1024;

/// Decide whether two structures are isomorphic, and give the isomorphism
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The first structure
    #[arg(value_name = "A")]
    from_source: String,
    /// The second structure
    #[arg(value_name = "B")]
    to_source: String,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (a, b) = (
            context.input(self.read.source(&self.from_source))?,
            context.input(self.read.source(&self.to_source))?,
        );
        let direct = isomorphism(a.structure(), b.structure(), &context.control)?;
        let reversing = isomorphism(a.structure(), &b.structure().dual(), &context.control)?;
        let mapping = |images: &Option<Vec<Element>>| {
            images.as_ref().map(|images| Mapping::new(&a, images, &|y| b.label(y)))
        };
        if out.is_json() {
            let mut object = Map::new();
            object.insert("isomorphic".to_owned(), direct.is_some().into());
            object.insert("anti_isomorphic".to_owned(), reversing.is_some().into());
            object.extend(Mapping::json(mapping(&direct).as_ref()));
            object.insert(
                "anti_map".to_owned(),
                json!(mapping(&reversing).map(|mapping| mapping.images)),
            );
            out.json(object)?;
        } else {
            let verdict = match (&direct, &reversing) {
                (Some(_), Some(_)) => "Isomorphic, and anti-isomorphic too.",
                (Some(_), None) => "Isomorphic, but not anti-isomorphic.",
                (None, Some(_)) => {
                    "Not isomorphic, but anti-isomorphic: this map reverses products."
                }
                (None, None) => "Neither isomorphic nor anti-isomorphic.",
            };
            writeln!(out, "{verdict}")?;
            if let Some(mapping) = mapping(&direct).or_else(|| mapping(&reversing)) {
                mapping.write(out)?;
            }
        }
        Ok(direct.is_some().into())
    }
}

/// A bijection, on all elements or on generators.
pub struct Mapping {
    domain: &'static str,
    /// From 1.
    images: Vec<Element>,
    labelled: Vec<[String; 2]>,
}

impl Mapping {
    pub fn new(from: &Input, images: &[Element], label: &dyn Fn(Element) -> String) -> Mapping {
        let (domain, elements): (_, Vec<Element>) = match images.len() {
            ..=LARGEST_LISTED => ("elements", from.structure().elements().collect()),
            _ => {
                let is_real = |x: &Element| (*x as usize) < images.len();
                (
                    "generators",
                    from.structure()
                        .semigroup()
                        .generators()
                        .iter()
                        .copied()
                        .filter(is_real)
                        .collect(),
                )
            }
        };
        Mapping {
            domain,
            images: elements.iter().map(|&x| images[x as usize] + 1).collect(),
            labelled: elements
                .iter()
                .map(|&x| [from.label(x), label(images[x as usize])])
                .collect(),
        }
    }

    pub fn json(mapping: Option<&Mapping>) -> [(String, Value); 3] {
        [
            ("map".to_owned(), json!(mapping.map(|mapping| &mapping.images))),
            ("map_of".to_owned(), json!(mapping.map(|mapping| mapping.domain))),
            ("pairs".to_owned(), json!(mapping.map(|mapping| &mapping.labelled))),
        ]
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_list(out, self.domain, self.labelled.iter().map(|[x, y]| format!("{x} → {y}")))
    }
}
