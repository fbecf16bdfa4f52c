//! The multiplication table, with a colour for each element.

use semicat_core::{Element, Error, Result, Table};

use super::geometry::{Rectangle, point};
use super::scene::{Anchor, Colour, Outline, Pen, Scene};
use super::text::{Text, widest};
use super::{Model, PictureFormat, Subject, dot};

const LARGEST_SVG: usize = 512;
/// TeX and Graphviz run out of memory or patience much sooner than a browser does.
const LARGEST_OTHER: usize = 128;
const LARGEST_LABELLED: usize = 32;
/// Between these orders, the labels of a row must fit in this width.
const ALWAYS_LABELLED: usize = 16;
const WIDEST_LABELS: f64 = 500.0;
const UNLABELLED_WIDTH: f64 = 400.0;

pub struct Grid {
    table: Table,
    /// Empty if the table is too large for labels.
    labels: Vec<Text>,
}

impl Grid {
    pub fn of(subject: &Subject, format: PictureFormat) -> Result<Grid> {
        let order = subject.structure.order();
        if order > if format == PictureFormat::Svg { LARGEST_SVG } else { LARGEST_OTHER } {
            return Err(Error::TooLarge(format!(
                "a table is drawn up to order {LARGEST_SVG} as svg and {LARGEST_OTHER} as dot or \
                 tikz, and this has order {order}; the egg-box view has no limit"
            )));
        }
        let labelled = subject.structure.elements().filter(|_| order <= LARGEST_LABELLED);
        let mut labels: Vec<Text> = labelled.map(|x| subject.text(x)).collect();
        if order > ALWAYS_LABELLED && widest(&labels) * order as f64 > WIDEST_LABELS {
            labels.clear();
        }
        Ok(Grid { table: subject.structure.to_table()?, labels })
    }

    fn elements(&self) -> std::ops::Range<Element> {
        0..self.table.order() as Element
    }

    fn label(&self, x: Option<Element>) -> &[Text] {
        x.and_then(|x| self.labels.get(x as usize)).map_or(&[], std::slice::from_ref)
    }

    /// Hue follows the numbering, and neighbours differ in lightness. Labels need pale colours.
    fn colour(&self, x: Option<Element>) -> Colour {
        let Some(x) = x else { return Colour::PAPER };
        let hue = 7.0 + 11.0 * f64::from(x) / self.table.order() as f64;
        let lightness = if self.labels.is_empty() { [0.52, 0.64] } else { [0.76, 0.87] };
        let lightness: f64 = lightness[x as usize % 2];
        let channel = |offset: f64| {
            let k = (offset + hue) % 12.0;
            let value =
                lightness - 0.62 * (1.0 - lightness) * (k - 3.0).min(9.0 - k).clamp(-1.0, 1.0);
            (value * 255.0).round() as u32
        };
        Colour(channel(0.0) << 16 | channel(8.0) << 8 | channel(4.0))
    }

    /// The header row, then each row after its header.
    fn rows(&self) -> impl Iterator<Item = Vec<Option<Element>>> {
        let header = [None].into_iter().chain(self.elements().map(Some)).collect();
        let products = move |a| self.elements().map(move |b| self.table.get(a, b));
        let row = move |a| [Some(a)].into_iter().chain(products(a)).collect();
        std::iter::once(header).chain(self.elements().map(row))
    }
}

impl Model for Grid {
    fn scene(&self) -> Scene {
        let n = self.table.order();
        let cell = if self.labels.is_empty() {
            point(1.0, 1.0) * (UNLABELLED_WIDTH / n as f64 * 4.0).round().min(56.0) * 0.25
        } else {
            point((widest(&self.labels) + 6.0).max(18.0).ceil(), 18.0)
        };
        // The headers stand apart, and stay visible however small the cells are.
        let span = |places: std::ops::Range<usize>, side: f64| match places.start {
            0 => (-side.max(8.0) - 3.0, -3.0),
            start => ((start - 1) as f64 * side, (places.end - 1) as f64 * side),
        };
        let mut scene = Scene::default();
        for (row, entries) in self.rows().enumerate() {
            let (top, bottom) = span(row..row + 1, cell.y);
            let merges =
                |a: &Option<Element>, b: &Option<Element>| a == b && self.labels.is_empty();
            let mut column = 0;
            for run in [&entries[..1]].into_iter().chain(entries[1..].chunk_by(merges)) {
                let (left, right) = span(column..column + run.len(), cell.x);
                column += run.len();
                if run[0].is_some() {
                    let extent = Rectangle { least: point(left, top), most: point(right, bottom) };
                    // A gap between labelled cells; an overlap, which hides seams, between others.
                    let margin = if self.labels.is_empty() { 0.1 } else { -0.4 };
                    scene.fill(Outline::Rectangle(extent.grown(margin)), self.colour(run[0]));
                    scene.write(self.label(run[0]), extent.centre(), Anchor::Middle, Colour::INK);
                }
            }
        }
        let body = Rectangle::at(point(0.0, 0.0), cell * n as f64);
        scene.stroke(Outline::Rectangle(body), Pen::BOLD);
        scene
    }

    fn dot_statements(&self) -> Vec<String> {
        let side = if self.labels.is_empty() { 6 } else { 18 };
        let cell = |entry| dot::cell(self.label(entry), self.colour(entry), side);
        let rows = self.rows().map(|entries| entries.into_iter().map(cell).collect());
        vec!["node [color=white]".to_owned(), dot::table("products", rows, &[])]
    }
}
