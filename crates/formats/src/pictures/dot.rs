//! The pieces of a DOT file. Every label is of Graphviz's HTML-like kind.

use super::scene::Colour;
use super::text::{SIZE, Style, Text, xml_escaped};

pub fn graph(statements: &[String], title: &str) -> String {
    let title = title.replace('\\', "\\\\").replace('"', "\\\"");
    let font = format!("[fontname=\"Times\", fontsize={SIZE}]");
    let statements: String = statements.iter().map(|line| format!("  {line};\n")).collect();
    format!(
        "digraph \"{title}\" {{\n  graph {font};\n  node {font};\n  edge {font};\n{statements}}}\n"
    )
}

/// Lines of text, to go between a label's angle brackets or in a cell.
pub fn markup(lines: &[Text]) -> String {
    let run = |(style, run): (Style, &str)| {
        // Graphviz expands `\N` and the like even here, and drops a bare closing bracket.
        let run = xml_escaped(run).replace('\\', "\\\\").replace(']', "&#93;");
        match style {
            Style::Upright => run,
            Style::Italic => format!("<I>{run}</I>"),
            Style::Subscript => format!("<SUB>{run}</SUB>"),
        }
    };
    let lines: Vec<String> = lines.iter().map(|line| line.runs().map(run).collect()).collect();
    // An empty label is a syntax error.
    Some(lines.join("<BR/>")).filter(|markup| !markup.is_empty()).unwrap_or_else(|| " ".to_owned())
}

pub fn cell(lines: &[Text], colour: Colour, side: u32) -> String {
    let content = if lines.is_empty() { String::new() } else { markup(lines) };
    format!("<TD BGCOLOR=\"#{colour}\" WIDTH=\"{side}\" HEIGHT=\"{side}\">{content}</TD>")
}

/// A node that is a table, from the cells of each row, with a caption beside it. Edges reach the
/// table alone at the port `grid`.
pub fn table(node: &str, rows: impl Iterator<Item = String>, caption: &[Text]) -> String {
    let rows: String = rows.map(|cells| format!("\n    <TR>{cells}</TR>")).collect();
    let grid = format!(
        "<TABLE PORT=\"grid\" BORDER=\"0\" CELLBORDER=\"1\" CELLSPACING=\"0\">{rows}</TABLE>"
    );
    let label = match caption {
        [] => grid,
        _ => format!(
            "<TABLE BORDER=\"0\"><TR><TD>{grid}</TD><TD BALIGN=\"LEFT\">{}</TD></TR></TABLE>",
            markup(caption)
        ),
    };
    format!("{node} [shape=plain, label=<{label}>]")
}

pub fn footnote(lines: &[Text]) -> Option<String> {
    (!lines.is_empty()).then(|| format!("label=<{}>", markup(lines)))
}
