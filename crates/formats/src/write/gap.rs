//! Code for GAP with its Semigroups package.

use std::collections::BTreeSet;
use std::io::{self, Write};

use semicat_core::description::{Generators, Images, Matrix, ReesMatrix};
use semicat_core::universe::FiniteField;
use semicat_core::{Description, Kind, Table};
use serde_json::Value;

use super::Item;
use crate::gap::{TROPICAL_KINDS, string_literal};

pub(super) const OPEN: &str = "\
# Read this file into GAP. It binds `catalogue`, a list of records, and the list `semigroups`.
# A semigroupoid has a `table`, with `fail` for no product; its `semigroup` has a zero for that.
LoadPackage(\"semigroups\", false);;
catalogue := [
";

pub(super) const CLOSE: &str = "];;\nsemigroups := List(catalogue, entry -> entry.semigroup);;\n";

pub(super) fn entry(out: &mut Vec<u8>, item: &Item) -> io::Result<()> {
    let (names, notes) = (
        list(item.names, |name| string_literal(name)),
        list(item.notes, |note| string_literal(note)),
    );
    if let Some(labels) = item.labels() {
        writeln!(out, "  # labels: {}", Value::from(labels))?;
    }
    write!(out, "  rec(id := \"{}\", names := {names}, notes := {notes},\n      ", item.id)?;
    if item.structure.kind() == Kind::Semigroupoid {
        write!(out, "table := {},\n      ", rows(&item.table()?))?;
    }
    writeln!(out, "semigroup := {}),", expression(item)?)
}

/// A GAP expression for the semigroup. A semigroupoid gains a zero for its undefined products.
pub fn expression(item: &Item) -> io::Result<String> {
    if item.structure.kind() == Kind::Semigroupoid {
        let table = item.table()?;
        let zero = table.order() as u32;
        let product =
            |a: u32, b: u32| (a.max(b) < zero).then(|| table.get(a, b)).flatten().or(Some(zero));
        return Ok(by_table(
            &Table::from_fn(table.order() + 1, product).map_err(io::Error::other)?,
        ));
    }
    match item.compact().and_then(semigroup) {
        Some(code) => Ok(code),
        None => Ok(semigroup(&item.table_or_action()?).ok_or(io::ErrorKind::Unsupported)?),
    }
}

fn by_table(table: &Table) -> String {
    format!("SemigroupByMultiplicationTable({})", rows(table))
}

fn list<T>(items: impl IntoIterator<Item = T>, write: impl Fn(T) -> String) -> String {
    format!("[{}]", items.into_iter().map(write).collect::<Vec<_>>().join(","))
}

fn rows(table: &Table) -> String {
    let entry =
        |cell: &u16| cell.checked_add(1).map_or("fail".to_owned(), |entry| entry.to_string());
    list(table.cells().chunks_exact(table.order()), |row| list(row, entry))
}

fn points(images: impl IntoIterator<Item = u32>) -> String {
    list(images, |image| (u64::from(image) + 1).to_string())
}

fn transformation(images: &Images) -> String {
    format!("Transformation({})", points(images.iter().copied()))
}

fn integers(matrix: &Matrix<i64>) -> String {
    list(matrix, |row| list(row, i64::to_string))
}

/// The code for a description, if GAP has the notion.
fn semigroup(description: &Description) -> Option<String> {
    match description {
        Description::Table(table) => Some(by_table(table)),
        Description::Rees(matrix) => Some(rees(matrix)),
        Description::Generated { generators, monoid } => {
            let mut elements = elements(generators)?;
            let mut closure = if *monoid { "Monoid" } else { "Semigroup" };
            // GAP's identity would be defined only on the points that some generator touches.
            if let (Generators::PartialPermutations(maps), true) = (generators, monoid) {
                elements.push(format!("PartialPerm([1..{}])", maps.first()?.len()));
                closure = "Semigroup";
            }
            // Over a ring that is not a field, the short names refuse matrices, and
            // `MonoidByGenerators` fails.
            if let Generators::ModularMatrices { modulus, matrices } = generators {
                let degree = matrices.first()?.len();
                let row = |i| list(0..degree, |j| u8::from(i == j).to_string());
                let identity = format!("{} * One(ZmodnZ({modulus}))", list(0..degree, row));
                elements.extend(monoid.then_some(identity));
                closure = "SemigroupByGenerators";
            }
            Some(format!("{closure}([{}])", elements.join(", ")))
        }
        _ => None,
    }
}

fn elements(generators: &Generators) -> Option<Vec<String>> {
    fn each<T>(items: &[T], write: impl Fn(&T) -> String) -> Option<Vec<String>> {
        Some(items.iter().map(write).collect())
    }
    match generators {
        Generators::Transformations(maps) => each(maps, transformation),
        Generators::PartialTransformations(maps) => each(maps, |map| {
            let sink = map.len() as u32;
            transformation(&map.iter().map(|image| image.unwrap_or(sink)).chain([sink]).collect())
        }),
        Generators::PartialPermutations(maps) => each(maps, |map| {
            let image =
                |image: &Option<u32>| image.map_or(0, |image| u64::from(image) + 1).to_string();
            format!("PartialPerm({})", list(map, image))
        }),
        Generators::BooleanMatrices(matrices) => each(matrices, |matrix| {
            let rows = list(matrix, |row| list(row, |&entry| u8::from(entry).to_string()));
            format!("Matrix(IsBooleanMat, {rows})")
        }),
        Generators::IntegerMatrices(matrices) => {
            each(matrices, |matrix| format!("Matrix(Integers, {})", integers(matrix)))
        }
        Generators::ModularMatrices { modulus, matrices } if *modulus > 1 => {
            each(matrices, |matrix| format!("{} * One(ZmodnZ({modulus}))", integers(matrix)))
        }
        Generators::CappedMatrices { threshold, matrices } => each(matrices, |matrix| {
            format!("Matrix(IsNTPMatrix, {}, {threshold}, 1)", integers(matrix))
        }),
        Generators::FieldMatrices { order, matrices } => {
            let field = FiniteField::new(*order).ok()?;
            let entry = |&entry: &i64| {
                let sign = if entry < 0 { field.characteristic() - 1 } else { 1 };
                let size = (entry.unsigned_abs() % u64::from(*order)) as u32;
                let log = field.log(field.multiply(sign, size));
                log.map_or(format!("0*Z({order})"), |log| format!("Z({order})^{log}"))
            };
            each(matrices, |it| {
                format!("Matrix(GF({order}), {})", list(it, |row| list(row, entry)))
            })
        }
        Generators::PartitionedRelations(all) => each(all, |halves| {
            // GAP refuses a point that is listed twice.
            let set = |points: &Vec<i64>| list(BTreeSet::from_iter(points), i64::to_string);
            format!("PBR({}, {})", list(&halves[0], set), list(&halves[1], set))
        }),
        Generators::Bipartitions(bipartitions) => {
            each(bipartitions, |blocks| format!("Bipartition({})", integers(blocks)))
        }
        Generators::Plugin { universe, parameters, elements } if universe == "tropical" => {
            let parameters: Value = serde_json::from_str(parameters).ok()?;
            elements.iter().map(|element| tropical(&parameters, element)).collect()
        }
        _ => None,
    }
}

/// Only numbers pass from the plugin's text into the code.
fn tropical(parameters: &Value, element: &str) -> Option<String> {
    let bounds = ["threshold", "period"].into_iter().filter_map(|key| parameters.get(key));
    let bounds: Vec<u64> = bounds.map(Value::as_u64).collect::<Option<_>>()?;
    let (kind, ..) = TROPICAL_KINDS.into_iter().find(|&(_, semiring, count)| {
        parameters["semiring"] == semiring && count == bounds.len()
    })?;
    let matrix: Matrix<Value> = serde_json::from_str(element).ok()?;
    // GAP gets another semigroup from projective generators whose largest entry is not 0.
    let largest = matrix.iter().flatten().filter_map(Value::as_i64).max();
    let shift = largest.filter(|_| kind == "IsProjectiveMaxPlusMatrix").unwrap_or(0);
    let entry = |entry: &Value| match entry.as_str() {
        Some("inf") => Some("infinity".to_owned()),
        Some("-inf") => Some("-infinity".to_owned()),
        _ => Some(entry.as_i64()?.checked_sub(shift)?.to_string()),
    };
    let matrix: Matrix<String> =
        matrix.iter().map(|row| row.iter().map(entry).collect()).collect::<Option<_>>()?;
    let bounds: String = bounds.iter().map(|bound| format!(", {bound}")).collect();
    Some(format!("Matrix({kind}, {}{bounds})", list(matrix, |row| list(row, |entry| entry))))
}

fn rees(ReesMatrix { over, zero, matrix }: &ReesMatrix) -> String {
    let is_permutation =
        |map: &Images| map.iter().collect::<std::collections::HashSet<_>>().len() == map.len();
    let is_group = over.iter().all(is_permutation);
    let element = |map: &Images| {
        if is_group {
            format!("PermList({})", points(map.iter().copied()))
        } else {
            transformation(map)
        }
    };
    format!(
        "Rees{}MatrixSemigroup({}({}), {})",
        if *zero { "Zero" } else { "" },
        if is_group { "Group" } else { "Semigroup" },
        list(over, element),
        list(matrix, |row| list(row, |entry| entry.as_ref().map_or("0".to_owned(), element)))
    )
}
