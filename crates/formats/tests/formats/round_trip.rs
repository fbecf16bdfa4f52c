//! What is written is read back.

use semicat_core::description::Generators;
use semicat_core::{Control, Description, Structure, Table};
use semicat_formats::write::{ExportFormat, Exporter, Item};
use semicat_formats::{Options, Record, native, read};
use serde_json::json;

use crate::samples::samples;
use crate::support::{build, check, family, id, options_with, record, records};

/// Text that would be code, or the end of a comment, if it were written as it is.
pub const AWKWARD: [&str; 10] = [
    "=1+1",
    "a;@SUM(1)",
    "'-2",
    "\"); Error(\"ran",
    "back\\",
    "two\nlines",
    "carriage\r\nreturn",
    "\\end{array} 100% $x_1^^M$ \\begin{array}{c}",
    "interpretation(1,[],[function(*(_,_),[0])]).",
    "gap> α\t1 2",
];

pub struct Case {
    pub structure: Structure,
    pub given: Option<Description>,
}

impl Case {
    pub fn given(description: Description) -> Case {
        Case { structure: build(&description), given: Some(description) }
    }
}

pub fn export(format: ExportFormat, cases: &[Case]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut exporter = Exporter::new(format, &mut bytes);
    let (names, notes) = (AWKWARD.map(String::from), ["two\n1 2\n2 1\nlines".to_owned()]);
    let fields = [
        ("monoid".to_owned(), json!(true)),
        ("tags".to_owned(), json!("+x")),
        ("rank".to_owned(), json!(null)),
    ];
    for Case { structure, given } in cases {
        let mut item = Item::new(structure, id(structure));
        (item.given, item.fields) = (given.as_ref(), &fields);
        (item.names, item.notes) = (&names, &notes);
        exporter.write(&item).unwrap();
    }
    exporter.finish().unwrap();
    bytes
}

/// Shuffled tables of semigroups and semigroupoids, of orders 1 to about 100.
pub fn random_cases(seed: u64, count: usize) -> Vec<Case> {
    let mut random = fastrand::Rng::with_seed(seed);
    let case = |_| {
        let (degree, objects) = (random.u32(1..=4), random.u32(1..=2));
        let mut typed = |_| {
            let map: Vec<u32> = (0..degree).map(|_| random.u32(1..=degree)).collect();
            json!({"source": random.u32(1..=objects), "target": random.u32(1..=objects), "map": map})
        };
        let generators = [0, 1].map(&mut typed);
        let typed = native::from_json(
            &json!({"universe": "typed-transformation", "generators": generators}),
        );
        let table = build(&typed.unwrap()).to_table().unwrap();
        let mut labels: Vec<u32> = (0..table.order() as u32).collect();
        random.shuffle(&mut labels);
        Case {
            structure: Structure::from_table(&table.relabelled(&labels), &Control::default())
                .unwrap(),
            given: None,
        }
    };
    (0..count).map(case).collect()
}

/// Structures past the order up to which tables are written, in each universe that GAP has.
pub fn large_cases() -> Vec<Case> {
    let families = ["O(6)", "PT(4)", "POI(6)", "Jones(7)", "GL(2,5)"].map(family);
    let described = [
        json!({"universe": "partial-permutation", "monoid": true, "generators": [[2, 3, 4, 5, 1, 0], [2, 1, 3, 4, 0, 0]]}),
        json!({"universe": "boolean-matrix", "generators": [[[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[1, 0, 0], [1, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0], [0, 0, 0]]]}),
        json!({"universe": "modular-matrix", "modulus": 8, "generators": [[[1, 0], [1, 1]], [[1, 1], [0, 1]]]}),
        json!({"rees": {"over": [[2, 3, 4, 5, 1], [2, 1, 3, 4, 5]], "zero": true, "matrix": [[[1, 2, 3, 4, 5], 0, [2, 1, 3, 4, 5]]]}}),
    ];
    let all =
        families.into_iter().chain(described.iter().map(|value| native::from_json(value).unwrap()));
    all.map(Case::given)
        .inspect(|case| assert!(case.structure.order() > 256, "{:?}", case.given))
        .collect()
}

fn table_formats() -> impl Iterator<Item = ExportFormat> {
    ExportFormat::ALL.iter().copied().filter(|&format| format != ExportFormat::Presentation)
}

fn table(record: &Record) -> &Table {
    let Description::Table(table) = &record.description else { panic!("{record:?}") };
    table
}

#[test]
fn tables_and_names_come_back_as_they_were() {
    for seed in 0..4 {
        let cases = random_cases(seed, 30);
        for format in table_formats() {
            let records = records(export(format, &cases), &Options::default());
            assert_eq!(records.len(), cases.len(), "{format}");
            for (record, case) in records.iter().zip(&cases) {
                assert_eq!(
                    *table(record),
                    case.structure.to_table().unwrap(),
                    "{format}, seed {seed}"
                );
                if format != ExportFormat::Mace4 {
                    assert_eq!(
                        record.name.iter().chain(&record.aliases).collect::<Vec<_>>(),
                        AWKWARD,
                        "{format}"
                    );
                    assert_eq!(record.note.as_deref(), Some("two\n1 2\n2 1\nlines"), "{format}");
                    assert_eq!(record.warnings, [""; 0], "{format}");
                }
            }
        }
    }
}

#[test]
fn large_structures_come_back_as_generators_with_the_same_ids() {
    let cases = large_cases();
    for format in table_formats().filter(|&format| format != ExportFormat::Mace4) {
        let records = records(export(format, &cases), &Options::default());
        assert_eq!(records.len(), cases.len(), "{format}");
        for (record, case) in records.iter().zip(&cases) {
            assert!(!matches!(record.description, Description::Table(_)), "{format}");
            if Some(&record.description) != case.given.as_ref() {
                assert_eq!(id(&build(&record.description)), id(&case.structure), "{format}");
            }
        }
    }
}

#[test]
fn a_huge_structure_with_no_description_acts_on_itself() {
    let cases = [Case { structure: build(&family("S(7)")), given: None }];
    let [record] =
        records(export(ExportFormat::Gap, &cases), &Options::default()).try_into().unwrap();
    assert!(matches!(
        record.description,
        Description::Generated { generators: Generators::Transformations(_), .. }
    ));
    assert_eq!(id(&build(&record.description)), id(&cases[0].structure));
    let structure = &cases[0].structure;
    let item = Item::new(structure, id(structure));
    let refusal = Exporter::new(ExportFormat::Mace4, &mut Vec::new()).write(&item).unwrap_err();
    assert!(refusal.to_string().contains("export it as json"));
}

#[test]
fn a_csv_export_is_read_after_a_spreadsheet_has_saved_it() {
    let resaved = "sep=;\r\nMy semigroups;;\r\n\r\nTable;order;ID\r\n[[1,1],[2,2]];2;s2\r\n;;\r\n[[1,5]];1;s1\r\n";
    check(&Options::default(), [(resaved, "11 22 / error: line 7: …")]);
}

#[test]
fn a_stray_quote_in_a_listing_hides_no_row() {
    check(
        &Options::default(),
        [
            ("name,table,notes\nA,[[1]],5\" disk\nB,\"[[1,2],[2,1]]\",\n", "1 / 12 21"),
            ("name,table,notes\nA,[[1]],\"a \"\"\nb\"\"\"\nB,[[1]],\n", "1 / 1"),
            ("name,table,notes\nA,[[1]],\"disk\nB,[[1]],\n", "error: line 2: …never closed"),
        ],
    );
}

#[test]
fn no_csv_cell_is_a_formula_and_no_latex_name_a_command() {
    let structure = build(&family("C(1)"));
    let written = |format, name: &str| {
        let (mut bytes, names) = (Vec::new(), [name.to_owned()]);
        let fields = [("tags".to_owned(), json!(name))];
        let mut item = Item::new(&structure, id(&structure));
        (item.names, item.notes, item.fields) = (&names, &names, &fields);
        Exporter::new(format, &mut bytes).write(&item).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    for name in ["=1+1", "+1", "-1", "@A1", "\t=1", " =1"] {
        let text = written(ExportFormat::Csv, name);
        let row = csv::Reader::from_reader(text.as_bytes()).into_records().next().unwrap().unwrap();
        // A name with space round it goes in a JSON list.
        let texts = [format!("'{name}"), json!([name]).to_string()];
        let is_text = |cell: &&str| texts.iter().any(|text| text == cell);
        assert_eq!(row.iter().filter(is_text).count(), 3, "{text}");
    }
    assert!(written(ExportFormat::Latex, "α").contains("\\ensuremath{\\alpha}"));
    check(&Options::default(), [(written(ExportFormat::Latex, "a, id, table, b"), "1")]);
    let text = written(ExportFormat::Latex, "\\input{x}\n%");
    let typeset: String = text.lines().filter(|line| !line.starts_with('%')).collect();
    assert!(
        typeset.contains("\\textbackslash{}input\\{x\\} \\%") && !typeset.contains("\\input"),
        "{text}"
    );
}

#[test]
fn kept_texts_make_a_file_of_the_same_records() {
    let options = options_with(|it| it.keep_text = true);
    let exports = table_formats().map(|format| export(format, &random_cases(9, 5)));
    let script =
        "a := Transformation([2,1]);\nS := Monoid(a); # C2\nT := [[1,1],[2,2]] # left zero\n;";
    for bytes in samples().map(|(bytes, _)| bytes).chain(exports).chain([script.into()]) {
        let format =
            read(Box::new(std::io::Cursor::new(bytes.clone())), &options).unwrap().format();
        let Some(frame) = format.frame() else { continue };
        let first = records(bytes, &options);
        let texts: Vec<Vec<u8>> = first
            .iter()
            .map(|record| [record.text.as_ref().unwrap(), frame.after.as_bytes()].concat())
            .collect();
        let again =
            [frame.open.as_bytes(), &texts.join(frame.between.as_bytes()), frame.close.as_bytes()]
                .concat();
        let essence = |records: Vec<Record>| {
            records.into_iter().map(|record| (record.description, record.name)).collect::<Vec<_>>()
        };
        assert_eq!(essence(records(again, &Options::default())), essence(first), "{format}");
    }
}

#[test]
fn a_name_that_looks_like_a_list_of_names_comes_back_from_csv() {
    let structure = build(&family("C(1)"));
    for name in [" a", r#"["a"]"#, r#"["a\nb"]"#, r#"["[\"a\\nb\"]"]"#] {
        let (mut bytes, names) = (Vec::new(), [name.to_owned()]);
        let mut item = Item::new(&structure, id(&structure));
        item.names = &names;
        Exporter::new(ExportFormat::Csv, &mut bytes).write(&item).unwrap();
        assert_eq!(record(bytes).name.as_deref(), Some(name));
    }
}

#[test]
fn no_csv_field_is_past_pythons_limit() {
    let bare = |name| Case { structure: build(&family(name)), given: None };
    let cases = [Case::given(family("T(4)")), bare("T(4)"), bare("LeftZero(300)"), bare("C(2)")];
    let notes = ["=é,\"".repeat(70_000)];
    let mut bytes = Vec::new();
    let mut exporter = Exporter::new(ExportFormat::Csv, &mut bytes);
    for (place, Case { structure, given }) in cases.iter().enumerate() {
        let mut item = Item::new(structure, id(structure));
        (item.given, item.notes) = (given.as_ref(), &notes[..usize::from(place == 3)]);
        exporter.write(&item).unwrap();
    }
    // The csv crate also refuses rows of unequal lengths.
    let rows: Vec<_> =
        csv::Reader::from_reader(&*bytes).into_records().map(Result::unwrap).collect();
    assert!(rows.iter().flatten().all(|cell| cell.chars().count() <= 131_072));
    let continued: Vec<bool> = rows.iter().map(|row| &row[0] == "continued").collect();
    assert_eq!(continued[..4], [false, false, false, true]);
    let records = records(bytes, &Options::default());
    let ids: Vec<_> = records.iter().map(|record| id(&build(&record.description))).collect();
    assert_eq!(ids, cases.map(|case| id(&case.structure)));
    assert_eq!(records[3].note.as_ref(), notes.first());
}

#[test]
fn semigroupoids_in_a_mace4_export_get_one_warning() {
    let warnings = |format, table: &serde_json::Value| {
        let structure = build(&native::from_json(&json!({"table": table})).unwrap());
        let mut bytes = Vec::new();
        let mut exporter = Exporter::new(format, &mut bytes);
        (0..2).for_each(|_| exporter.write(&Item::new(&structure, id(&structure))).unwrap());
        exporter.warnings().to_vec()
    };
    let partial = json!([[1, null], [null, 2]]);
    assert!(
        matches!(&warnings(ExportFormat::Mace4, &partial)[..], [it] if it.contains("isofilter"))
    );
    assert!(warnings(ExportFormat::Json, &partial).is_empty());
    assert!(warnings(ExportFormat::Mace4, &json!([[1]])).is_empty());
}
