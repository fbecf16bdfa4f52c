//! Cross-checks against GAP, which `cargo xtask test-gap` installs and names in
//! `SEMICAT_PEERS_PYTHON`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::process::Command;

use semicat_core::build::Built;
use semicat_core::description::Generators;
use semicat_core::{Control, Description, Kind, Structure, Table};
use semicat_formats::native;
use semicat_formats::write::ExportFormat;
use semicat_host::Plugin;
use serde_json::{Value, json};

use crate::gap::TYPED;
use crate::gap_expressions::SCRIPTS;
use crate::round_trip::{AWKWARD, Case, export, large_cases, random_cases};
use crate::support::{build, family, id};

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
    let cases: Vec<Case> = random_cases(0, 40)
        .into_iter()
        .chain(large_cases())
        .chain([capped, Case::given(family("C(1030)"))])
        .collect();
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

#[test]
#[ignore = "needs GAP"]
fn gap_gives_scripts_the_orders_that_we_expect() {
    let scripts = SCRIPTS.iter().map(|(script, _)| format!("{script}\nAdd(orders, Size(S));;\n"));
    let code =
        format!("LoadPackage(\"semigroups\");; orders := [];;\n{}", String::from_iter(scripts));
    let orders: Vec<_> =
        SCRIPTS.iter().filter_map(|(_, orders)| orders.rsplit('#').next()).collect();
    assert_eq!(ask_gap(code.as_bytes(), &["orders"]), [format!("[{}]", orders.join(", "))]);
}

/// Generators in each universe, and with each kind of parameter.
fn in_every_universe() -> Vec<Value> {
    let plain = |universe, generators| json!({"universe": universe, "generators": generators});
    let with = |mut object: Value, key: &str, value: u64| {
        object[key] = value.into();
        object
    };
    let modular =
        |modulus, generators| with(plain("modular-matrix", generators), "modulus", modulus);
    let capped = |threshold| {
        with(
            plain("capped-matrix", json!([[[1, 0], [1, 0]], [[1, 1], [0, 1]]])),
            "threshold",
            threshold,
        )
    };
    let tropical = |semiring, generators| json!({"universe": "tropical", "semiring": semiring, "generators": generators});
    let mut all = vec![
        plain("transformation", json!([[2, 1, 1], [1, 3, 3]])),
        plain("partial-transformation", json!([[2, 0, 2], [3, 1, 0]])),
        plain("partial-permutation", json!([[2, 0, 0, 0], [3, 1, 0, 0]])),
        plain("boolean-matrix", json!([[[1, 1], [0, 0]], [[0, 0], [1, 0]]])),
        plain("integer-matrix", json!([[[0, -1], [1, 0]], [[1, 1], [0, 0]]])),
        plain("integer-matrix", json!([[[1, 0], [0, 0]], [[1, 1], [0, 0]]])),
        plain("bipartition", json!([[[1, 2], [3, -1], [-2, -3]], [[1, -2], [2, 3], [-1], [-3]]])),
        modular(1030, json!([[[1, 515], [0, 1]], [[0, 0], [0, -1]]])),
        with(plain("field-matrix", json!([[[2, 1], [0, 3]], [[1, 0], [0, 0]]])), "field", 4),
        with(plain("field-matrix", json!([[[5, -1], [0, 0]], [[0, 0], [7, 1]]])), "field", 9),
        with(plain("field-matrix", json!([[[0, 7], [-1, 0]]])), "field", 5),
        plain(
            "partitioned-relation",
            json!([[[[], [-2]], [[-1], []]], [[[], [2, -1]], [[2], [-1, -2]]]]),
        ),
        capped(1),
        capped(3),
        tropical("max-plus", json!([[["-inf", 0], ["-inf", "-inf"]], [["-inf", "-inf"], [0, 0]]])),
        tropical("min-plus", json!([[["inf", 0], ["inf", "inf"]], [["inf", "inf"], [0, 0]]])),
        tropical("projective-max-plus", json!([[[0, 1], [2, 0]], [[0, "-inf"], [1, "-inf"]]])),
        with(
            tropical("max-plus", json!([[["-inf", 0], [1, 2]], [[0, 0], ["-inf", "-inf"]]])),
            "threshold",
            3,
        ),
        with(
            tropical("min-plus", json!([[["inf", 0], [1, 2]], [[0, 0], ["inf", "inf"]]])),
            "threshold",
            3,
        ),
        with(
            with(tropical("natural", json!([[[1, 1], [0, 1]], [[1, 0], [0, 0]]])), "threshold", 2),
            "period",
            3,
        ),
    ];
    // GAP holds residues in different ways for small and large primes, and for other moduli.
    for modulus in [2, 5, 6, 8, 257, 65_537, 1 << 31] {
        all.push(modular(modulus, json!([[[0, 1], [0, 0]], [[-1, 0], [0, 0]]])));
        all.push(modular(modulus, json!([[[0, 1], [-1, 0]]])));
        all.push(modular(modulus, json!([[[0]]])));
    }
    for mut object in all.clone() {
        object["monoid"] = true.into();
        all.push(object);
    }
    all.extend([
        json!({"rees": {"over": [[2, 3, 1]], "matrix": [[[1, 2, 3], [1, 2, 3], [1, 2, 3]], [[1, 2, 3], [2, 3, 1], [1, 2, 3]]]}}),
        json!({"rees": {"over": [[1, 1], [2, 1]], "zero": true, "matrix": [[[1, 1], 0], [[2, 1], [1, 2]]]}}),
    ]);
    all
}

/// Builds with the tropical plugin where the core cannot.
fn built(description: &Description) -> Structure {
    let Description::Generated {
        generators: Generators::Plugin { parameters, elements, .. },
        monoid,
    } = description
    else {
        return build(description);
    };
    let program = std::env::current_exe().unwrap();
    let library = format!("{DLL_PREFIX}semicat_tropical{DLL_SUFFIX}");
    let plugin = Plugin::load(&program.ancestors().nth(2).unwrap().join(library)).unwrap();
    let control = Control::default();
    let generated = plugin.universes[0].generated(parameters, elements, *monoid, &control).unwrap();
    Built::generated(&generated, &control).unwrap().into_structure()
}

#[test]
#[ignore = "needs GAP"]
fn gap_gets_an_isomorphic_semigroup_from_an_export_in_every_universe() {
    let objects = in_every_universe();
    let descriptions: Vec<_> = objects.iter().map(|it| native::from_json(it).unwrap()).collect();
    // Only a large structure is written as generators, so one stands in for these small ones.
    let large = build(&family("C(300)"));
    let case = |given: &Description| Case { structure: large.clone(), given: Some(given.clone()) };
    let code = export(ExportFormat::Gap, &descriptions.iter().map(case).collect::<Vec<_>>());
    let question = "List(semigroups, function(S) local all; all := AsList(S); \
                    return List(all, a -> List(all, b -> PositionProperty(all, c -> c = a * b))); end)";
    let tables: Vec<Vec<Vec<u32>>> = serde_json::from_str(&ask_gap(&code, &[question])[0]).unwrap();
    assert_eq!(tables.len(), objects.len());
    for ((rows, description), object) in tables.iter().zip(&descriptions).zip(&objects) {
        let found = build(&Description::Table(Table::from_one_based(rows).unwrap()));
        assert_eq!(id(&found), id(&built(description)), "{object}");
    }
}
