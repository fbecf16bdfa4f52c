//! A scene as SVG.

use super::geometry::{Curve, Point};
use super::scene::{Anchor, Outline, Pen, Scene, Shape, rounded};
use super::text::{SIZE, SUBSCRIPT_SCALE, Style, Text, xml_escaped};

pub fn write(scene: &Scene, title: &str) -> String {
    let bounds = scene.bounds();
    let (width, height) = (rounded(bounds.size().x), rounded(bounds.size().y));
    let shapes: String = scene.shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}pt\" \
         height=\"{height}pt\" viewBox=\"{} {width} {height}\" font-size=\"{SIZE}\" \
         font-family=\"'Times New Roman', 'Liberation Serif', Times, serif\">\n\
         <title>{}</title>\n{shapes}</svg>\n",
        pair(bounds.least),
        xml_escaped(title),
    )
}

fn pair(point: Point) -> String {
    format!("{} {}", rounded(point.x), rounded(point.y))
}

fn attributes(names: [&str; 2], point: Point) -> String {
    format!("{}=\"{}\" {}=\"{}\"", names[0], rounded(point.x), names[1], rounded(point.y))
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Path { outline, fill, pen } => {
            let fill = fill.map_or("none".to_owned(), |colour| format!("#{colour}"));
            let stroke = pen.map_or(String::new(), |Pen { colour, width }| {
                format!(" stroke=\"#{colour}\" stroke-width=\"{width}\"")
            });
            format!("<{} fill=\"{fill}\"{stroke}/>", geometry(outline))
        }
        Shape::Label { baseline, anchor, colour, text } => format!(
            "<text {} text-anchor=\"{}\" fill=\"#{colour}\">{}</text>",
            attributes(["x", "y"], *baseline),
            if *anchor == Anchor::Middle { "middle" } else { "start" },
            spans(text),
        ),
    }
}

fn geometry(outline: &Outline) -> String {
    match outline {
        Outline::Rectangle(extent) => {
            let size = attributes(["width", "height"], extent.size());
            format!("rect {} {size}", attributes(["x", "y"], extent.least))
        }
        Outline::Ellipse(extent) => {
            let radii = attributes(["rx", "ry"], extent.size() * 0.5);
            format!("ellipse {} {radii}", attributes(["cx", "cy"], extent.centre()))
        }
        Outline::Lines(points) => {
            let points: Vec<String> = points.iter().copied().map(pair).collect();
            format!("path d=\"M{}\"", points.join("L"))
        }
        Outline::Curve(Curve(points)) => {
            let [a, b, c, d] = points.map(pair);
            format!("path d=\"M{a}C{b} {c} {d}\"")
        }
    }
}

/// Subscripts move by `dy`, since not every renderer knows `baseline-shift`.
fn spans(text: &Text) -> String {
    let mut level = 0;
    let span = |(style, run): (Style, &str)| {
        let (wanted, mut settings) = match style {
            Style::Upright => (0, String::new()),
            Style::Italic => (0, " font-style=\"italic\"".to_owned()),
            Style::Subscript => (2, format!(" font-size=\"{}\"", rounded(SIZE * SUBSCRIPT_SCALE))),
        };
        let shift = wanted - std::mem::replace(&mut level, wanted);
        if shift != 0 {
            settings += &format!(" dy=\"{shift}\"");
        }
        let run = xml_escaped(run);
        if settings.is_empty() { run } else { format!("<tspan{settings}>{run}</tspan>") }
    };
    text.runs().map(span).collect()
}
