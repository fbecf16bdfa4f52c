//! A picture as shapes with places, from which SVG and TikZ are written.

use std::fmt;

use super::geometry::{Curve, Point, Rectangle, point};
use super::text::{LEADING, SIZE, Text};

/// Red, green and blue, which displays as six hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub u32);

impl Colour {
    pub const INK: Colour = Colour(0x1B_1B1B);
    pub const FAINT: Colour = Colour(0x55_5555);
    pub const PAPER: Colour = Colour(0xFF_FFFF);
    /// Marks groups and idempotents, and prints as a light grey.
    pub const SHADE: Colour = Colour(0xCF_DDEE);
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06X}", self.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
}

impl Pen {
    pub const BOLD: Pen = Pen { colour: Colour::INK, width: 0.8 };
    pub const FINE: Pen = Pen { colour: Colour::FAINT, width: 0.3 };

    pub const fn line(colour: Colour) -> Pen {
        Pen { colour, width: 0.6 }
    }
}

#[derive(Clone, Debug)]
pub enum Outline {
    Rectangle(Rectangle),
    /// The ellipse within a rectangle.
    Ellipse(Rectangle),
    Lines(Vec<Point>),
    Curve(Curve),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Path { outline: Outline, fill: Option<Colour>, pen: Option<Pen> },
    Label { baseline: Point, anchor: Anchor, colour: Colour, text: Text },
}

/// Shapes, each painted over those before it.
#[derive(Debug, Default)]
pub struct Scene {
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn fill(&mut self, outline: Outline, colour: Colour) {
        self.shapes.push(Shape::Path { outline, fill: Some(colour), pen: None });
    }

    pub fn stroke(&mut self, outline: Outline, pen: Pen) {
        self.shapes.push(Shape::Path { outline, fill: None, pen: Some(pen) });
    }

    pub fn line(&mut self, from: Point, to: Point, pen: Pen) {
        self.stroke(Outline::Lines(vec![from, to]), pen);
    }

    /// Sets some lines so that their middle is at the height of `at`.
    pub fn write(&mut self, lines: &[Text], at: Point, anchor: Anchor, colour: Colour) {
        let first = at.y + 0.33 * SIZE - (lines.len() as f64 - 1.0) * LEADING / 2.0;
        for (row, text) in lines.iter().enumerate() {
            let baseline = point(at.x, first + row as f64 * LEADING);
            self.shapes.push(Shape::Label { baseline, anchor, colour, text: text.clone() });
        }
    }

    /// Sets some lines under all that is there.
    pub fn footnote(&mut self, lines: &[Text]) {
        let bounds = self.bounds();
        let middle = bounds.most.y + 6.0 + lines.len() as f64 * LEADING / 2.0;
        self.write(lines, point(bounds.centre().x, middle), Anchor::Middle, Colour::FAINT);
    }

    /// A rectangle that holds everything, with a small margin.
    pub fn bounds(&self) -> Rectangle {
        let extent = |shape: &Shape| match shape {
            Shape::Path { outline, .. } => match outline {
                Outline::Rectangle(extent) | Outline::Ellipse(extent) => *extent,
                Outline::Lines(points) => Rectangle::holding(points.iter().copied()),
                Outline::Curve(curve) => Rectangle::holding(curve.samples()),
            },
            Shape::Label { baseline, anchor, text, .. } => {
                let left = if *anchor == Anchor::Middle { text.width() / 2.0 } else { 0.0 };
                Rectangle::at(*baseline - point(left, 0.8 * SIZE), point(text.width(), 1.1 * SIZE))
            }
        };
        let corners = self.shapes.iter().map(extent).flat_map(|extent| [extent.least, extent.most]);
        Rectangle::holding(corners).grown(3.0)
    }
}

/// A length to a hundredth of a point, which is as exact as print is.
pub fn rounded(length: f64) -> f64 {
    // Adding zero turns a negative zero into a positive one.
    (length * 100.0).round() / 100.0 + 0.0
}
