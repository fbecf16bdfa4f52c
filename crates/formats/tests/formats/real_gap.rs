//! Cross-checks against GAP. `SEMICAT_PEERS_PYTHON` names a Python that has `passagemath-gap` and
//! `passagemath-gap-pkg-semigroups`.

use std::process::Command;

use semicat_core::Kind;
use semicat_formats::write::ExportFormat;

use crate::gap::TYPED;
use crate::round_trip::{AWKWARD, Case, export, large_cases, random_cases};

/// Has GAP read `code`, and returns the value of each question as Python prints it.
fn ask_gap(code: &[u8], questions: &[&str]) -> Vec<String> {
    const SCRIPT: &str = "\
import sys, passagemath_gap
from sage.libs.gap.libgap import libgap
libgap.Read(sys.argv[1])
for question in sys.argv[2:]:
    print('answer', libgap.eval(question).sage())";
    let python = std::env::var_os("SEMICAT_PEERS_PYTHON").expect("set SEMICAT_PEERS_PYTHON");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, code).unwrap();
    let output = Command::new(python)
        .args(["-c", SCRIPT])
        .arg(file.path())
        .args(questions)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| Some(line.strip_prefix("answer ")?.to_owned()))
        .collect()
}

#[test]
#[ignore = "needs GAP"]
fn gap_reads_our_export_and_finds_the_same_orders_and_idempotents() {
    let capped = serde_json::json!({"universe": "capped-matrix", "threshold": 20, "generators": [[[1, 0], [1, 1]], [[1, 1], [0, 1]]]});
    let capped = Case::given(semicat_formats::native::from_json(&capped).unwrap());
    let cases: Vec<Case> =
        random_cases(0, 40).into_iter().chain(large_cases()).chain([capped]).collect();
    let counts = |Case { structure, .. }: &Case| {
        let zero = usize::from(structure.kind() == Kind::Semigroupoid);
        let idempotents =
            structure.elements().filter(|&x| structure.product(x, x) == Some(x)).count();
        [structure.order() + zero, idempotents + zero]
    };
    let answers = ask_gap(
        &export(ExportFormat::Gap, &cases),
        &[
            "List(semigroups, S -> [Size(S), Number(AsList(S), x -> x * x = x)])",
            "List(catalogue[1].names, name -> List(name, IntChar))",
        ],
    );
    assert_eq!(answers[0], format!("{:?}", cases.iter().map(counts).collect::<Vec<_>>()));
    assert_eq!(answers[1], format!("{:?}", AWKWARD.map(str::as_bytes)));
}

#[test]
#[ignore = "needs GAP"]
fn gap_gives_typed_expressions_the_orders_that_we_expect() {
    let code = format!(
        "LoadPackage(\"semigroups\");; typed := [{}];;",
        TYPED.map(|(code, _)| code).join(",\n")
    );
    let orders = TYPED.map(|(_, order)| order.trim_start_matches('#'));
    assert_eq!(
        ask_gap(code.as_bytes(), &["List(typed, Size)"]),
        [format!("[{}]", orders.join(", "))]
    );
}
