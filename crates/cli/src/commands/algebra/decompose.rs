//! `decompose`.

use std::io::{self, Write};

use anyhow::Result;
use semicat_engine::algebra::{Attempt, DecomposeOptions, Decomposition, List, Piece, Pieces};

use super::lists::{self, LimitFlag, StyleFlags, brief, each, heading, in_full, set};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{grouped, plain, write_list};

const EXAMPLES: &str = "Examples:
  semicat decompose 'Zmod(12)'
  semicat decompose 'C(30)' --direct
  semicat decompose 'Zmod(12)' --components --pick 1 --json | semicat draw -";

/// Find direct factors, subdirectly irreducible quotients and the semilattice of components
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Only directly indecomposable factors whose product it is, with no time limit
    #[arg(long, group = "pieces")]
    direct: bool,
    /// Only subdirectly irreducible quotients of which it is a subdirect product
    #[arg(long, group = "pieces")]
    subdirect: bool,
    /// Only the subdirectly irreducible quotients, all of them, with no time limit
    #[arg(long, group = "pieces")]
    irreducible_quotients: bool,
    /// Only the classes of the least semilattice congruence
    #[arg(long, group = "pieces")]
    components: bool,
    /// Print only the one of those with this number
    #[arg(long, value_name = "N", requires = "pieces")]
    pick: Option<usize>,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    read: ReadFlags,
}

const DIRECT: &str = "Direct factors";
const SUBDIRECT: &str = "Subdirect factors";
const QUOTIENTS: &str = "Subdirectly irreducible quotients";
const COMPONENTS: &str = "Semilattice components";

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = DecomposeOptions::default();
        (options.style, options.limit) = (self.style.style(), self.limit.limit(out));
        let asked = [
            (self.direct, Pieces::DirectFactors, DIRECT),
            (self.subdirect, Pieces::SubdirectFactors, SUBDIRECT),
            (self.irreducible_quotients, Pieces::SubdirectQuotients, QUOTIENTS),
            (self.components, Pieces::Components, COMPONENTS),
        ];
        for input in context.inputs(self.read.source(&self.source))? {
            let input = input?;
            let title = plain(&input.title());
            let Some(&(_, pieces, name)) = asked.iter().find(|it| it.0) else {
                let found = context.decompose(&input, &options)?;
                match out.is_json() {
                    true => out.json(found)?,
                    false => write_all(&found, &title, out)?,
                }
                continue;
            };
            let listing = context.pieces(&input, pieces, &options)?;
            let (length, is_json) = (listing.len(), out.is_json());
            let write = |piece: Piece, out: &mut Output| match is_json {
                true => out.json(piece),
                false => write_piece(&piece, true, out),
            };
            if let Some(number) = self.pick {
                write(listing.pick(number)?, out)?;
                continue;
            }
            let shown = if is_json { length } else { length.min(self.limit.in_text()) };
            if !is_json {
                writeln!(out, "{name} of {title}: {}", grouped(length))?;
            }
            for piece in listing.take(shown) {
                write(piece?, out)?;
            }
            write_list(out, "", lists::more(length - shown))?;
        }
        Ok(Answer::Yes)
    }
}

fn write_all(found: &Decomposition, title: &str, out: &mut Output) -> io::Result<()> {
    writeln!(out, "{title}: semigroup of order {}", grouped(found.order))?;
    for (name, attempt) in [
        (DIRECT, &found.direct_factors),
        (SUBDIRECT, &found.subdirect_factors),
        (QUOTIENTS, &found.subdirect_quotients),
    ] {
        match attempt {
            Attempt::Done(pieces) => write_pieces(name, pieces, out)?,
            Attempt::Unknown(error) => {
                heading(out, format!("{name}: {}", lists::not_computed(error).concat()))?
            }
        }
    }
    let name = format!("{COMPONENTS}, over {}", brief(found.semilattice.class));
    write_pieces(&name, &found.components, out)
}

fn write_pieces(name: &str, pieces: &List<Piece>, out: &mut Output) -> io::Result<()> {
    heading(out, format!("{name}: {}", grouped(pieces.length)))?;
    pieces.items.iter().try_for_each(|piece| write_piece(piece, false, out))?;
    lists::write_rest(out, pieces)
}

fn write_piece(piece: &Piece, with_elements: bool, out: &mut Output) -> io::Result<()> {
    let archimedean =
        piece.archimedean.map(|is| if is { "archimedean" } else { "not archimedean" });
    let lower: Vec<String> = piece.covers.iter().flatten().map(ToString::to_string).collect();
    let above = (!lower.is_empty()).then(|| format!("above {}", lower.join(" ")));
    let facts = [Some(in_full(piece.derived.class)), archimedean.map(str::to_owned), above];
    writeln!(
        out,
        "  {}: {}",
        piece.number,
        Vec::from_iter(facts.into_iter().flatten()).join(", ")
    )?;
    if with_elements {
        write_list(out, "  classes", piece.classes.iter().flat_map(|classes| each(classes, set)))?;
        write_list(out, "  elements", piece.elements.iter().flat_map(lists::elements))?;
    }
    Ok(())
}
