//! `draw`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use semicat_engine::algebra::{Cells, DrawOptions, PictureFormat, View};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;

const EXAMPLES: &str = "Examples:
  semicat draw 'T(4)' -o t4.svg
  semicat draw S3 --view subsemigroups -o s3.svg
  semicat draw B2 --view right-cayley --format tikz
  semicat draw 'T(4)' --view left-cayley --format dot | sfdp -Tpdf > t4.pdf";

/// Draw the egg-box diagram, a Cayley graph, the table, the objects or a lattice, as SVG, DOT or TikZ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, an ID, a name or a family
    source: String,
    /// egg-box, right-cayley, left-cayley, table, objects, ideals, subsemigroups, congruences,
    /// left-congruences or right-congruences
    #[arg(long, default_value = "egg-box")]
    view: View,
    /// svg, dot or tikz [default: told from the output's extension, else svg]
    #[arg(long)]
    format: Option<PictureFormat>,
    /// What an egg-box's cells hold: elements, groups, or auto for elements up to order 64
    #[arg(long, default_value = "auto")]
    cells: Cells,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = DrawOptions::default();
        (options.view, options.format, options.cells) = (self.view, self.format()?, self.cells);
        let drawn = context.draw(&context.input(self.read.source(&self.source))?, &options)?;
        if let Some(path) = &self.output {
            context.ensure_not_catalogue(path)?;
            std::fs::write(path, &drawn.picture)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        if out.is_json() {
            out.json(drawn)?;
        } else if self.output.is_none() {
            out.write_all(drawn.picture.as_bytes())?;
        }
        Ok(Answer::Yes)
    }

    fn format(&self) -> Result<PictureFormat> {
        let extension =
            self.output.as_ref().and_then(|path| path.extension()).map(|it| it.to_string_lossy());
        match (self.format, extension) {
            (None, Some(extension)) => PictureFormat::from_extension(&extension).with_context(|| {
                format!("no picture format ends in .{extension}; use .svg, .dot or .tex, or give --format")
            }),
            (format, _) => Ok(format.unwrap_or(PictureFormat::Svg)),
        }
    }
}
