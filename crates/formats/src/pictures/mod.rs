//! Pictures of structures, as SVG, DOT or TikZ.
//!
//! Each [`View`] first becomes a model that knows no geometry. DOT is written from the model, and
//! left to Graphviz to lay out. For SVG and TikZ the model is laid out here, once, as a scene.
//!
//! ```
//! use semicat_core::{Control, Structure, Table};
//! use semicat_formats::pictures::{PictureFormat, Subject, View};
//!
//! let control = Control::default();
//! let group = Structure::from_table(&Table::from_one_based(&[[1, 2], [2, 1]])?, &control)?;
//! let svg = Subject::new(&group, "C2").draw(View::EggBox, PictureFormat::Svg, &control)?;
//! assert!(svg.starts_with("<svg"));
//! # Ok::<(), semicat_core::Error>(())
//! ```

mod digraph;
mod dot;
mod egg_box;
mod geometry;
mod grid;
mod hasse;
mod layers;
mod scene;
mod svg;
mod text;
mod tikz;

use semicat_core::congruences::Side;
use semicat_core::{Control, Element, Structure};

use crate::options::named_enum;
use digraph::Digraph;
use egg_box::Diagram;
use grid::Grid;
use hasse::Hasse;
use text::Text;

named_enum! {
    /// What a picture shows.
    View, "a view" {
        /// The D-classes as egg-boxes, laid out along their order.
        EggBox = "egg-box",
        /// The graph with an edge from x to xa for each generator a.
        RightCayley = "right-cayley",
        /// The graph with an edge from x to ax for each generator a.
        LeftCayley = "left-cayley",
        /// The multiplication table, with a colour for each element.
        Table = "table",
        /// The objects, and the arrows between them.
        Objects = "objects",
        /// The Hasse diagram of the non-empty two-sided ideals.
        Ideals = "ideals",
        /// The Hasse diagram of the non-empty subsemigroups.
        Subsemigroups = "subsemigroups",
        /// The Hasse diagram of the two-sided congruences, each shown by its quotient.
        Congruences = "congruences",
        /// The Hasse diagram of the left congruences.
        LeftCongruences = "left-congruences",
        /// The Hasse diagram of the right congruences.
        RightCongruences = "right-congruences",
    }
}

named_enum! {
    /// A language in which a picture can be written.
    PictureFormat, "a picture format" {
        /// One `svg` element, with no script, style sheet or ID, so that a page can hold several.
        Svg = "svg",
        /// A graph for Graphviz.
        Dot = "dot",
        /// One `tikzpicture`, which needs no TikZ library.
        Tikz = "tikz",
    }
}

named_enum! {
    /// What the cells of an egg-box hold.
    Cells, "a choice of cells" {
        /// Elements if the structure is small, and otherwise groups.
        Auto = "auto",
        /// The elements, in every class where they fit.
        Elements = "elements",
        /// The name of each group.
        Groups = "groups",
    }
}

impl View {
    /// What it is called in a caption.
    pub fn title(self) -> &'static str {
        match self {
            View::EggBox => "Egg-box diagram",
            View::RightCayley => "Right Cayley graph",
            View::LeftCayley => "Left Cayley graph",
            View::Table => "Multiplication table",
            View::Objects => "Objects and arrows",
            View::Ideals => "Ideals",
            View::Subsemigroups => "Subsemigroups",
            View::Congruences => "Congruences",
            View::LeftCongruences => "Left congruences",
            View::RightCongruences => "Right congruences",
        }
    }
}

impl PictureFormat {
    /// The format that a file's extension stands for.
    pub fn from_extension(extension: &str) -> Option<PictureFormat> {
        match extension.to_ascii_lowercase().as_str() {
            "gv" => Some(PictureFormat::Dot),
            "tex" => Some(PictureFormat::Tikz),
            other => other.parse().ok(),
        }
    }
}

/// A structure to draw, and what to call it and its elements.
#[non_exhaustive]
pub struct Subject<'a> {
    /// The structure.
    pub structure: &'a Structure,
    /// Its name, which goes into the file but is not printed.
    pub name: &'a str,
    /// What to call an element. By default, its number from 1.
    pub label: &'a dyn Fn(Element) -> String,
    /// The elements along which Cayley graphs step. By default, the structure's own generators.
    pub generators: &'a [Element],
    /// What the cells of an egg-box hold.
    pub cells: Cells,
}

impl<'a> Subject<'a> {
    /// A subject with the defaults.
    pub fn new(structure: &'a Structure, name: &'a str) -> Subject<'a> {
        let generators = structure.semigroup().generators();
        Subject { structure, name, label: &|x| (x + 1).to_string(), generators, cells: Cells::Auto }
    }

    /// The text of a picture. An egg-box diagram is summarised to fit; a graph or table with too
    /// many elements fails with [`TooLarge`](semicat_core::Error::TooLarge).
    pub fn draw(
        &self,
        view: View,
        format: PictureFormat,
        control: &Control,
    ) -> semicat_core::Result<String> {
        let congruences = |side| Hasse::of_congruences(self.structure, side, format, control);
        let model: Box<dyn Model> = match view {
            View::EggBox => Box::new(Diagram::of(self, format, control)?),
            View::RightCayley => Box::new(Digraph::cayley(self, format, |x, a| (x, a))?),
            View::LeftCayley => Box::new(Digraph::cayley(self, format, |x, a| (a, x))?),
            View::Table => Box::new(Grid::of(self, format)?),
            View::Objects => Box::new(Digraph::objects(self, format)?),
            View::Congruences => Box::new(congruences(Side::TwoSided)?),
            View::LeftCongruences => Box::new(congruences(Side::Left)?),
            View::RightCongruences => Box::new(congruences(Side::Right)?),
            View::Ideals => Box::new(Hasse::of_ideals(self.structure, format, control)?),
            View::Subsemigroups => {
                Box::new(Hasse::of_subsemigroups(self.structure, format, control)?)
            }
        };
        let title = text::printable(&format!("{} of {}", view.title(), self.name));
        Ok(match format {
            PictureFormat::Svg => svg::write(&model.scene(), &title),
            PictureFormat::Tikz => tikz::write(&model.scene(), &title),
            PictureFormat::Dot => dot::graph(&model.dot_statements(), &title),
        })
    }

    fn text(&self, x: Element) -> Text {
        Text::label(&(self.label)(x))
    }

    /// Whether `x` is an element, and not the sink of a semigroupoid.
    fn holds(&self, x: Element) -> bool {
        self.structure.elements().contains(&x)
    }
}

/// The content of a picture.
trait Model {
    fn scene(&self) -> scene::Scene;

    fn dot_statements(&self) -> Vec<String>;
}
