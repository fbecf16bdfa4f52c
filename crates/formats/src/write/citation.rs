//! How to refer to a structure in a paper.

use semicat_core::Id;

use super::latex_text;

/// A line of text and a BibTeX entry, for a class and the `version` of the program that found it.
pub fn citation(id: Id, names: &[String], smallsemi: Option<u32>, version: &str) -> [String; 2] {
    let (kind, order) = (id.kind().name(), id.order());
    let title = |id: String, name: &dyn Fn(&str) -> String| {
        let names: Vec<String> = names.iter().map(|it| name(it)).collect();
        let known_as =
            if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
        format!("The {kind} {id}{known_as} of order {order}")
    };
    let number =
        smallsemi.map(|number| format!("Smallsemi number [{order}, {number}], up to duality"));
    let one_line = |name: &str| name.replace(char::is_control, " ");
    let parts = [
        Some(title(id.to_string(), &one_line)),
        number.clone(),
        Some(format!("semicat {version}")),
    ];
    let line = parts.into_iter().flatten().collect::<Vec<_>>().join(". ") + ".";
    // BibTeX counts braces even after a backslash. The outer ones keep a name's capitals.
    let protected = |name: &str| {
        let escaped = |symbol: char| match symbol {
            '{' => "\\textbraceleft{}".to_owned(),
            '}' => "\\textbraceright{}".to_owned(),
            _ => latex_text(symbol.encode_utf8(&mut [0; 4])),
        };
        format!("{{{}}}", name.chars().map(escaped).collect::<String>())
    };
    let fields = [
        ("key", Some("semicat".to_owned())),
        ("title", Some(title(format!("\\texttt{{{id}}}"), &protected))),
        ("howpublished", Some(format!("{{semicat}}, version {version}"))),
        ("note", number),
    ];
    let field = |(key, value): (&str, Option<String>)| Some(format!("  {key} = {{{}}},\n", value?));
    [
        line,
        format!(
            "@misc{{semicat:{id},\n{}}}",
            fields.into_iter().filter_map(field).collect::<String>()
        ),
    ]
}
