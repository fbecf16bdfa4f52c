//! Pictures.

use semicat_core::build::spell;
use semicat_formats::pictures::{Cells, PictureFormat, Subject, View};
use serde::Serialize;

use crate::{Description, Engine, Input, Result};

/// What to draw, and how. The default is an egg-box diagram in SVG.
#[doc = example!(
    "let mut options = DrawOptions::default();"
    "options.format = PictureFormat::Tikz;"
    "assert!(engine.draw(&engine.input(\"B2\")?, &options)?.picture.contains(\"tikzpicture\"));"
)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DrawOptions {
    /// What the picture shows.
    pub view: View,
    /// The language that it is written in.
    pub format: PictureFormat,
    /// What the cells of an egg-box hold.
    pub cells: Cells,
}

impl Default for DrawOptions {
    fn default() -> DrawOptions {
        DrawOptions { view: View::EggBox, format: PictureFormat::Svg, cells: Cells::Auto }
    }
}

/// A picture.
#[doc = example!("assert_eq!(engine.draw(&engine.input(\"B2\")?, &Default::default())?.format, \"svg\");")]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Picture {
    /// The name of its view.
    pub view: &'static str,
    /// The name of its format.
    pub format: &'static str,
    /// Its text.
    pub picture: String,
}

impl Engine {
    /// Draws a structure in its own labels and generators.
    pub fn draw(&self, input: &Input, options: &DrawOptions) -> Result<Picture> {
        let &DrawOptions { view, format, cells } = options;
        let label = |x| match input.description {
            // A typed map, written out, is too long for a picture.
            Some(Description::Full { .. }) => spell(&input.built.word(x)),
            None => input.built.value(x).unwrap_or_else(|| input.label(x)),
            _ => input.label(x),
        };
        let title = input.title();
        let mut subject = Subject::new(input.structure(), &title);
        (subject.label, subject.generators, subject.cells) =
            (&label, input.built.given_generators(), cells);
        let picture = subject.draw(view, format, &self.control)?;
        Ok(Picture { view: view.name(), format: format.name(), picture })
    }
}
