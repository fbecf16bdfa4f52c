//! Matrices as generators, over each of GAP's semirings.

use semicat_core::description::{Generators, Matrix};
use serde_json::{Value, json};

use super::elements::each;
use super::field::{self, Field};
use super::term::Term;
use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;

/// GAP's name, the tropical plugin's semiring, and how many of a threshold and a period follow.
pub(crate) const TROPICAL_KINDS: [(&str, &str, usize); 6] = [
    ("IsMaxPlusMatrix", "max-plus", 0),
    ("IsMinPlusMatrix", "min-plus", 0),
    ("IsTropicalMaxPlusMatrix", "max-plus", 1),
    ("IsTropicalMinPlusMatrix", "min-plus", 1),
    ("IsProjectiveMaxPlusMatrix", "projective-max-plus", 0),
    ("IsNTPMatrix", "natural", 2),
];

/// The kind of a plain list of rows, whose entries tell the field.
const ANY_FIELD: &str = "IsFFECollColl";

/// Whether these are rows of elements of a finite field, which GAP takes as a matrix.
pub(super) fn is_over_field(rows: &[Term]) -> bool {
    matches!(rows, [Term::List(row), ..] if matches!(row.first(), Some(Term::Scalar(_))))
}

pub(super) fn rows(matrix: &Term) -> Result<&Term> {
    Ok(matrix_parts(matrix)?.1)
}

/// A matrix's kind, its rows, and any threshold and period.
fn matrix_parts(term: &Term) -> Result<(Term, &Term, &[Term])> {
    match term.as_call() {
        None if matches!(term, Term::List(_)) => Ok((Term::Name(ANY_FIELD.to_owned()), term, &[])),
        Some(("Matrix", [rows @ Term::List(items)])) if is_over_field(items) => matrix_parts(rows),
        Some(("BooleanMat", [rows])) => Ok((Term::Name("IsBooleanMat".to_owned()), rows, &[])),
        Some(("NewMatrix", [_representation, ring, _width, rows])) => Ok((ring.clone(), rows, &[])),
        Some(("Matrix", [kind, rows, bounds @ ..])) => Ok((kind.clone(), rows, bounds)),
        _ => Err(term.is_not("a matrix with its kind, as in Matrix(IsBooleanMat, [[1]])")),
    }
}

pub(super) fn matrices(terms: &[Term]) -> Result<Generators> {
    let Some(first) = terms.first() else { refuse!("there are no generators") };
    let (kind, _, bounds) = matrix_parts(first)?;
    if kind.is_name(ANY_FIELD)
        || matches!(kind.as_call(), Some(("GF", [Term::Integer(2..=field::LARGEST)])))
    {
        return over_field(terms);
    }
    let rows_of = |term: &Term| match matrix_parts(term)? {
        (own_kind, rows, own_bounds) if own_kind == kind && own_bounds == bounds => {
            Ok(rows.clone())
        }
        _ => refuse!("it is over another semiring than the first"),
    };
    let integers = || each(terms, |term| rows_of(term)?.each(|row| row.each(Term::integer)));
    let tropical = TROPICAL_KINDS
        .into_iter()
        .find(|&(name, _, count)| kind.is_name(name) && count == bounds.len());
    if let Some((_, semiring, _)) = tropical {
        let mut parameters = json!({"semiring": semiring});
        for (key, bound) in ["threshold", "period"].into_iter().zip(bounds) {
            parameters[key] = bound.integer()?.into();
        }
        let element = |term: &Term| {
            Ok(json!(rows_of(term)?.each(|row| row.each(tropical_entry))?).to_string())
        };
        let elements = each(terms, element)?;
        return Ok(Generators::Plugin {
            universe: "tropical".to_owned(),
            parameters: parameters.to_string(),
            elements,
        });
    }
    match (kind.as_call(), bounds) {
        (None, []) if kind.is_name("IsBooleanMat") => {
            let mut allowance = Allowance::default();
            Ok(Generators::BooleanMatrices(each(terms, |term| {
                boolean_matrix(&rows_of(term)?, term, &mut allowance)
            })?))
        }
        (None, []) if kind.is_name("Integers") || kind.is_name("IsIntegerMatrix") => {
            Ok(Generators::IntegerMatrices(integers()?))
        }
        (Some((ring @ ("ZmodnZ" | "GF"), &[Term::Integer(size @ 1..)])), [])
            if ring != "GF" || is_small_prime(size) =>
        {
            Ok(Generators::ModularMatrices { modulus: size as u64, matrices: integers()? })
        }
        _ => refuse!(
            "matrices of kind {} with {} further arguments cannot be read; give the MultiplicationTable",
            quoted(&kind.to_string()),
            bounds.len()
        ),
    }
}

/// The smallest field that holds every entry serves, whichever one the matrices name.
fn over_field(terms: &[Term]) -> Result<Generators> {
    let mut field = Field::default();
    let all = each(terms, |term| {
        let (kind, rows, bounds) = matrix_parts(term)?;
        match (kind.as_call(), bounds) {
            (Some(("GF", &[Term::Integer(size)])), []) => field.include_characteristic_of(size)?,
            (None, []) if kind.is_name(ANY_FIELD) => {}
            _ => refuse!("it is over another semiring than the first"),
        }
        let rows = rows.each(|row| Ok(row.items()?.to_vec()))?;
        rows.iter().flatten().try_for_each(|entry| field.include(entry))?;
        Ok(rows)
    })?;
    field.matrices(&all)
}

fn is_small_prime(number: i64) -> bool {
    (2..1 << 32).contains(&number) && (2..=number.isqrt()).all(|divisor| number % divisor != 0)
}

fn tropical_entry(entry: &Term) -> Result<Value> {
    match entry {
        _ if entry.is_name("infinity") => Ok("inf".into()),
        _ if entry.is_name("-infinity") => Ok("-inf".into()),
        _ => Ok(entry.integer()?.into()),
    }
}

/// `BooleanMat` also takes each point's successors, where the rows are not a square of 0 and 1.
fn boolean_matrix(rows: &Term, call: &Term, allowance: &mut Allowance) -> Result<Matrix<bool>> {
    let entry = |entry: &Term| match entry {
        Term::Integer(bit @ (0 | 1)) => Ok(*bit == 1),
        _ if entry.is_name("true") || entry.is_name("false") => Ok(entry.is_name("true")),
        _ => Err(entry.is_not("0, 1, true or false")),
    };
    let degree = rows.items()?.len();
    let entries = rows.each(|row| row.each(entry));
    let is_square = entries.as_ref().is_ok_and(|rows| rows.iter().all(|row| row.len() == degree));
    if is_square || !matches!(call.as_call(), Some(("BooleanMat", _))) {
        return entries;
    }
    allowance.spend(degree.saturating_mul(degree))?;
    rows.each(|successors| {
        let mut row = vec![false; degree];
        for point in successors.each(Term::integer)? {
            match usize::try_from(point).ok().and_then(|point| row.get_mut(point.checked_sub(1)?)) {
                Some(entry) => *entry = true,
                None => refuse!("the rows are neither a square of 0 and 1 nor lists of successors"),
            }
        }
        Ok(row)
    })
}
