//! The pictures on an entry's page.

use askama::Template;
use askama::filters::HtmlSafe;
use semicat_engine::{Element, Kind, Record};
use semicat_formats::pictures::{PictureFormat, View};

use crate::download::draw;
use crate::pages::{Link, entry_url, has_page};
use crate::refusal::Result;
use crate::visit::Visit;

/// The orders up to which each is worth a place on the page.
const LARGEST_TEXT_TABLE: u32 = 32;
const LARGEST_GRID: u32 = 128;
const LARGEST_GRAPH: u32 = 32;
const MOST_EDGES: usize = 160;

#[derive(Template)]
#[template(path = "figure.html")]
pub struct Figure {
    title: &'static str,
    legend: &'static str,
    svg: String,
    downloads: Vec<Link>,
}

impl HtmlSafe for Figure {}

#[derive(Default)]
pub struct Figures {
    pub egg_box: Option<Figure>,
    /// The labels, and the rows under them. Unlike a picture, this can be read aloud and copied.
    pub table: Option<(Vec<String>, Vec<Vec<String>>)>,
    pub others: Vec<Figure>,
}

impl Figures {
    pub fn of(visit: &Visit, record: &Record) -> Result<Figures> {
        let (structure, order) = (record.structure()?, record.id.order());
        let figure = |view: View, legend| -> Result<Figure> {
            let download =
                |format| Link::new(format, format!("{}/{view}.{format}", entry_url(record.id)));
            let downloads =
                PictureFormat::ALL.iter().filter(|_| has_page(record)).map(download).collect();
            Ok(Figure {
                title: view.title(),
                legend,
                svg: draw(visit, record, view, PictureFormat::Svg)?,
                downloads,
            })
        };
        let is_sparse =
            order <= LARGEST_GRAPH && structure.semigroup().right().targets().len() <= MOST_EDGES;
        let others = [
            (View::Objects, "", record.id.kind() == Kind::Semigroupoid),
            (View::Table, "", order <= LARGEST_GRID),
            (View::RightCayley, "An edge a leads from x to xa; idempotents are shaded.", is_sparse),
            (View::LeftCayley, "An edge a leads from x to ax.", is_sparse),
        ];
        let mut drawn = Vec::new();
        for (view, legend, _) in others.into_iter().filter(|&(.., is_wanted)| is_wanted) {
            // Only a graph with very many objects fails, and the page can do without it.
            drawn.extend(figure(view, legend).ok());
        }
        let label = |x: Option<Element>| x.map_or("·".to_owned(), |x| record.shown(x));
        let row = |a| structure.elements().map(|b| label(structure.product(a, b))).collect();
        let table = || {
            (
                structure.elements().map(Some).map(label).collect(),
                structure.elements().map(row).collect(),
            )
        };
        Ok(Figures {
            egg_box: Some(figure(
                View::EggBox,
                "Rows are R-classes and columns L-classes. Groups are shaded, and a star marks an idempotent.",
            )?),
            table: (order <= LARGEST_TEXT_TABLE).then(table),
            others: drawn,
        })
    }
}
