use semicat_engine::algebra::{Notation, Style};
use semicat_engine::{Engine, ExportFormat, ExportOptions, Source};
use serde_json::{Value, json};

use crate::{engine, id};

fn export(
    engine: &Engine,
    source: &str,
    format: ExportFormat,
    [labels, generators]: [bool; 2],
) -> String {
    let (mut options, mut out) = (ExportOptions::new(format), Vec::new());
    (options.labels, options.generators) = (labels, generators);
    assert_eq!(engine.export_sources([source], options, &mut out).unwrap(), 1);
    String::from_utf8(out).unwrap()
}

fn labelled(labels: [&str; 3]) -> String {
    json!({"table": [[1, 2, 3], [2, 2, 3], [3, 2, 3]], "labels": labels}).to_string()
}

#[test]
fn every_export_of_a_source_is_read_back() {
    let engine = engine();
    let (awkward, repeated) = (labelled(["-", "a b", "x\n%&"]), labelled(["a", "a", "b"]));
    let sources = [
        "B2",
        "M(1,4)",
        "FreeBand(2)",
        "<a | a^3 = 0>",
        "Product(smallsemi:2,1,Mon<a|aa=1>)",
        &awkward,
        &repeated,
    ];
    for (source, &format) in
        sources.iter().flat_map(|it| ExportFormat::ALL.iter().map(move |to| (it, to)))
    {
        for choices in [[false, false], [true, false], [false, true]] {
            let text = export(&engine, source, format, choices);
            let input =
                engine.input(Source::pasted(&text)).unwrap_or_else(|it| panic!("{it}\n{text}"));
            assert_eq!(engine.classify(&input).unwrap().id, id(*source), "{text}");
        }
    }
}

#[test]
fn labels_and_their_order_are_kept_on_request() {
    use ExportFormat::*;
    let engine = engine();
    for labels in [["e", "b", "a"], ["2", "0", "1"], ["1", "αβ", "x'"]] {
        for format in [Json, Csv, Text, Sage] {
            let input = engine
                .input(Source::pasted(export(&engine, &labelled(labels), format, [true, false])))
                .unwrap();
            let number =
                |label| input.structure().elements().find(|&x| input.label(x) == label).unwrap();
            let [one, x, y] = labels.map(number);
            assert_eq!(
                [(one, x), (x, y), (y, x)].map(|(a, b)| input.structure().product(a, b).unwrap()),
                [x, y, x]
            );
        }
    }
    let latex = export(&engine, &labelled(["e", "x_1", "a^10"]), Latex, [true, false]);
    assert!(latex.contains("\\cdot & e & x_{1} & a^{10}"), "{latex}");
    assert!(!export(&engine, &labelled(["e", "p", "q"]), Json, [false, false]).contains("labels"));
}

#[test]
fn generators_replace_a_table_on_request() {
    for source in ["T(3)", "Null(40)"] {
        let object: Value =
            serde_json::from_str(&export(&engine(), source, ExportFormat::Json, [false, true]))
                .unwrap();
        assert_eq!(
            (&object["universe"], &object["table"]),
            (&json!("transformation"), &Value::Null)
        );
    }
}

#[test]
fn text_is_a_query_before_it_is_a_source() {
    let engine = engine();
    for query in ["", "band", "order < 4"] {
        assert!(engine.query_unless_source(query).unwrap().is_some(), "{query}");
    }
    for source in ["B2", "t(3)", "smallsemi:4,18", "[[1]]", "Mon<a | aa = a>", "1 2\n2 1"] {
        assert!(engine.query_unless_source(source).unwrap().is_none(), "{source}");
    }
    for neither in ["order <", "bnad", "order < 4 and (band"] {
        assert!(engine.query_unless_source(neither).is_err(), "{neither}");
    }
}

#[test]
fn a_stored_entry_shows_values_that_multiply_as_its_table_says() {
    let engine = engine();
    let source = r#"{"name":"maps","universe":"transformation","generators":[[2,3,1],[1,1,2]]}"#;
    engine.import([source]).unwrap();
    let record = engine.identify("maps").unwrap().record;
    let (s, map) = (record.structure().unwrap(), |x| {
        serde_json::from_str::<[usize; 3]>(&record.shown(x)).unwrap()
    });
    for (x, y) in s.elements().flat_map(|x| s.elements().map(move |y| (x, y))) {
        assert_eq!(map(s.product(x, y).unwrap()), map(x).map(|point| map(y)[point - 1]));
    }
    let input = engine.input("maps").unwrap();
    let notation = Notation::new(&input, Style::Usual);
    assert_eq!(notation.show(4).text, record.shown(4));
    assert_eq!([notation.parse("5").unwrap(), notation.parse(&record.shown(4)).unwrap()], [4, 4]);
}

#[test]
fn a_citation_holds_the_id_names_number_and_version() {
    let engine = engine();
    let source = r#"{"name": "a}b%", "reference": "smallsemi:4,18"}"#;
    engine.import([source]).unwrap();
    let cited = engine.cite(source).unwrap();
    for text in [&cited.text, &cited.bibtex] {
        for part in [&id(source).to_string(), "[4, 18]", env!("CARGO_PKG_VERSION")] {
            assert!(text.contains(part), "{text}");
        }
    }
    assert!(cited.text.contains("a}b%") && cited.bibtex.contains(r"{a\textbraceright{}b\%}"));
    assert_eq!(cited.bibtex.matches('{').count(), cited.bibtex.matches('}').count());
}
