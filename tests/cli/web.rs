//! `draw` and `serve`.

mod browser;
mod browsing;
mod client;
mod drawing;
mod fields;
mod serving;

/// Text that is markup in HTML, SVG, DOT and TeX.
const HOSTILE: &str = r#"<script>document.title=1</script><b id="evil">"'\N]]>%^^M\input{x}&amp;"#;

/// The cyclic group of order 2, with such text for a name, a note and a label.
fn hostile_json() -> String {
    let (table, labels) = ([[1, 2], [2, 1]], ["e", r#"<b>"\N}%&"#]);
    serde_json::json!({ "table": table, "labels": labels, "name": HOSTILE, "note": HOSTILE })
        .to_string()
}
