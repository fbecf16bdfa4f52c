//! `draw`.

use super::hostile_json;
use crate::scratch::Scratch;

const VIEWS: [&str; 5] = ["egg-box", "right-cayley", "left-cayley", "table", "objects"];
const SHADE: &str = "#CFDDEE";

/// The text in some markup, less its tags.
fn untagged(markup: &str) -> String {
    markup.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect()
}

fn texts(svg: &str) -> Vec<String> {
    svg.lines().filter(|line| line.starts_with("<text")).map(untagged).collect()
}

fn attribute(svg: &str, name: &str) -> f64 {
    svg.split(&format!(" {name}=\"")).nth(1).unwrap().split("pt").next().unwrap().parse().unwrap()
}

/// Each edge of a DOT graph as "from -label-> to", in the nodes' labels, sorted.
fn edges(dot: &str) -> Vec<String> {
    let label = |line: &str| {
        untagged(
            line.split_once("label=<")
                .unwrap()
                .1
                .split_once(">, ")
                .map(|(label, _)| label)
                .unwrap(),
        )
    };
    let node = |name: &str| {
        label(dot.lines().find(|line| line.trim().starts_with(&format!("{name} ["))).unwrap())
    };
    let edge = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        format!("{} -{}-> {}", node(words[0]), label(line), node(words[2]))
    };
    let mut edges: Vec<String> =
        dot.lines().filter(|line| line.contains(" -> ")).map(edge).collect();
    edges.sort();
    edges
}

#[test]
fn an_egg_box_shades_and_names_its_groups() {
    let scratch = Scratch::new();
    // T(4) has C(4,k) k^(4-k) idempotents of rank k, each in a group S(k).
    let svg = scratch.text(&["draw", "T(4)"]);
    let count = |text: &str| texts(&svg).iter().filter(|found| *found == text).count();
    assert_eq!([count("S4"), count("S3"), count("C2"), count("∗")], [1, 12, 24, 4]);
    assert_eq!(svg.matches(SHADE).count(), 41);

    let units = scratch.text(&[
        "draw",
        "* p q r s z\np p q z z z\nq z z p q z\nr r s z z z\ns z z r s z\nz z z z z z",
    ]);
    let cells = texts(&units).join(" ");
    assert!(cells == "*p q r *s *z" || cells == "*s r q *p *z", "{cells}");
}

#[test]
fn boxes_are_joined_as_the_classes_cover_each_other() {
    // The Boolean lattice on 4 points has 32 covers, 4 of them at the empty set, which is not here.
    let dot = Scratch::new().text(&["draw", "FreeSemilattice(4)", "--format", "dot"]);
    assert_eq!((dot.matches("<TABLE").count(), dot.matches(" -> ").count()), (15, 28));
}

#[test]
fn large_diagrams_are_summarised_to_fit_a_page() {
    let scratch = Scratch::new();
    for (source, wanted) in [
        // Stirling numbers of the second kind by binomial coefficients.
        (
            "T(7)",
            &[
                "S7",
                "21 × 7",
                "140 × 21",
                "350 × 35",
                "301 × 35",
                "63 × 21",
                "group S4",
                "2240 idempotents",
            ][..],
        ),
        (
            "FreeSemilattice(8)",
            &["70 classes: 1 × 1, trivial group", "255 D-classes, gathered into levels"],
        ),
        ("Chain(300)", &["⋯ 286 classes on 286 more levels ⋯"]),
    ] {
        let svg = scratch.text(&["draw", source, "--budget", "600"]);
        assert!(
            wanted.iter().all(|text| texts(&svg).iter().any(|found| found == text)),
            "{:?}",
            texts(&svg)
        );
        // The text area of an A4 page.
        assert!(attribute(&svg, "width") < 450.0 && attribute(&svg, "height") < 700.0, "{source}");
    }
    assert!(
        scratch
            .error(&["draw", "T(4)", "--view", "right-cayley"])
            .contains("the dot format takes larger graphs")
    );
    assert!(scratch.error(&["draw", "T(5)", "--view", "table"]).contains("this has order 3125"));
}

#[test]
fn graphs_multiply_on_the_side_that_they_name() {
    let scratch = Scratch::new();
    let graph = |source: &str, view: &str| {
        edges(&scratch.text(&["draw", source, "--view", view, "--format", "dot"]))
    };
    assert_eq!(graph("LeftZero(2)", "right-cayley"), ["1 -1, 2-> 1", "2 -1, 2-> 2"]);
    assert_eq!(
        graph("LeftZero(2)", "left-cayley"),
        ["1 -1-> 1", "1 -2-> 2", "2 -1-> 1", "2 -2-> 2"]
    );
    let arrow_between_identities = r#"{"table": [[1,2,null],[null,null,2],[null,null,3]]}"#;
    assert_eq!(
        graph(arrow_between_identities, "objects"),
        ["X1 -1-> X1", "X1 -2-> X2", "X2 -3-> X2"]
    );
    assert_eq!(texts(&scratch.text(&["draw", arrow_between_identities])).len(), 3);
    assert_eq!(
        texts(&scratch.text(&["draw", "LeftZero(2)", "--view", "table"])).concat(),
        "12111222"
    );
}

#[test]
fn labels_and_names_stay_text_in_every_format() {
    let scratch = Scratch::new();
    scratch.write("hostile.json", hostile_json());
    for view in VIEWS {
        let draw = |format: &str| {
            scratch.text(&["draw", "hostile.json", "--view", view, "--format", format])
        };
        assert!(untagged(&draw("svg")).contains(r"&lt;b&gt;&quot;\N}%&amp;"), "{view}");
        assert!(
            untagged(&draw("dot").replace("label=<", "")).contains(r"&lt;b&gt;&quot;\\N}%&amp;"),
            "{view}"
        );
        assert!(
            draw("tikz").contains(r#"\textgreater{}"\textbackslash{}\textit{N}\}\%\&"#),
            "{view}"
        );
        assert!(draw("svg").contains(" of &lt;script&gt;"));
        assert!(draw("dot").contains(r#"<b id=\"evil\">\"'\\N"#));
        assert!(["^^", r"\input"].iter().all(|command| !draw("tikz").contains(command)));
    }
}

#[test]
fn the_output_file_chooses_the_format() {
    let scratch = Scratch::new();
    assert_eq!(scratch.text(&["draw", "B2", "-o", "b2.tex"]), "");
    assert!(
        std::fs::read_to_string(scratch.path("b2.tex")).unwrap().ends_with("\\end{tikzpicture}\n")
    );
    assert!(
        scratch.error(&["draw", "B2", "-o", "b2.png"]).contains("no picture format ends in .png")
    );
    assert!(!scratch.path("b2.png").exists());
}

#[test]
#[ignore = "needs Graphviz and pdflatex with TikZ"]
fn graphviz_and_latex_accept_every_view() {
    let scratch = Scratch::new();
    scratch.write("hostile.json", hostile_json());
    let run = |program: &str, arguments: &[&str]| {
        let mut command = std::process::Command::new(program);
        crate::scratch::Run::of(command.args(arguments).current_dir(scratch.path(""))).exiting(0)
    };
    let small =
        ["hostile.json", "T(3)"].into_iter().flat_map(|source| VIEWS.map(|view| (source, view)));
    let mut document = "\\documentclass{article}\\usepackage{tikz}\\begin{document}\n".to_owned();
    for (source, view) in small.chain([("T(6)", "egg-box"), ("Chain(99)", "egg-box")]) {
        scratch.text(&["draw", source, "--view", view, "-o", "picture.dot"]);
        assert_eq!(run("dot", &["-Tsvg", "picture.dot"]).stderr, "");
        document += &(scratch.text(&["draw", source, "--view", view, "--format", "tikz"]) + "\n");
    }
    scratch.write("pictures.tex", document + "\\end{document}");
    run("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "pictures.tex"]);
}
