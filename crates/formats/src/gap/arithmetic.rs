//! Products, powers, inverses and identities of elements of every kind.
//!
//! A product of matrices or diagrams stays a list of its factors, for its universe to multiply once
//! all the generators are known.

use super::elements::{Kind, kind};
use super::maps::Map;
use super::term::Term;
use super::{presented, rees};
use crate::error::{Result, refuse};
use crate::input::Allowance;

/// The written elements whose product this is. An identity has none.
pub(super) fn factors(element: &Term) -> &[Term] {
    match element.as_call() {
        Some(("*", factors)) => factors,
        Some(("One", _)) => &[],
        _ => std::slice::from_ref(element),
    }
}

/// A written element of the same kind and size.
pub(super) fn sample(element: &Term) -> &Term {
    match element.as_call() {
        Some(("*" | "One", [first, ..])) => first,
        _ => element,
    }
}

fn from_factors(mut factors: Vec<Term>, like: &Term) -> Result<Term> {
    Ok(match factors.len() {
        0 if matches!(kind(like), Some(Kind::Rees | Kind::FreeBand)) => {
            refuse!("such elements have no identity")
        }
        0 => Term::call("One", vec![sample(like).clone()]),
        1 => factors.remove(0),
        _ => Term::call("*", factors),
    })
}

pub(super) fn is_operand(term: &Term) -> bool {
    matches!(term, Term::Word(_)) || kind(term).is_some()
}

pub(super) fn product(left: &Term, right: &Term, allowance: &mut Allowance) -> Result<Term> {
    if let (Term::Word(left), Term::Word(right)) = (left, right) {
        allowance.spend(left.letters.len() / 32)?;
        return left.times(right);
    }
    match (Map::read(left, allowance)?, Map::read(right, allowance)?) {
        (Some(left), Some(right)) => Ok(left.then(&right)?.term()),
        _ if rees::parent(left).and(rees::parent(right)).is_some() => {
            rees::product(left, right, allowance)
        }
        _ if kind(left).is_some() && kind(left) == kind(right) => {
            allowance.spend(left.size().0)?;
            from_factors([factors(left), factors(right)].concat(), left)
        }
        _ => refuse!("the factors are of different kinds"),
    }
}

pub(super) fn power(base: &Term, exponent: i64, allowance: &mut Allowance) -> Result<Term> {
    if let Some(map) = Map::read(base, allowance)? {
        return Ok(map.power(exponent)?.term());
    }
    let times = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
    if let Term::Word(word) = base {
        allowance.spend(word.letters.len().saturating_mul(times))?;
        return word.power(times, exponent < 0);
    }
    allowance.spend(base.size().0.saturating_mul(times))?;
    if rees::parent(base).is_some() && exponent > 0 {
        return (1..times)
            .try_fold(base.clone(), |power, _| rees::product(&power, base, allowance));
    }
    let once = match exponent {
        0.. => factors(base).to_vec(),
        _ => factors(base).iter().rev().map(star).collect::<Result<_>>()?,
    };
    from_factors(once.iter().cycle().take(once.len() * times).cloned().collect(), base)
}

/// A bipartition turned upside down, which is its inverse wherever GAP gives it one.
fn star(element: &Term) -> Result<Term> {
    let Some(("Bipartition", [blocks])) = element.as_call() else {
        refuse!("only maps and bipartitions are inverted");
    };
    let flipped = |block: &Term| {
        Ok(Term::integers(block.each(Term::integer)?.into_iter().map(i64::saturating_neg)))
    };
    Ok(Term::call("Bipartition", vec![Term::List(blocks.each(flipped)?)]))
}

/// `x ^ y`, which is y⁻¹xy.
pub(super) fn conjugate(x: &Term, y: &Term, allowance: &mut Allowance) -> Result<Term> {
    let is_defined = match (Map::read(x, allowance)?, Map::read(y, allowance)?) {
        (Some(x), Some(y)) => y.is_permutation() || (x.is_partial() && y.is_partial()),
        _ => matches!(y, Term::Word(_)),
    };
    if !is_defined {
        refuse!("these elements have no conjugate");
    }
    let start = product(&power(y, -1, allowance)?, x, allowance)?;
    product(&start, y, allowance)
}

fn maps(elements: &[Term], allowance: &mut Allowance) -> Result<Option<Vec<Map>>> {
    elements.iter().map(|element| Map::read(element, allowance)).collect()
}

/// The identity that GAP gives to the monoid that these generate.
pub(super) fn identity(elements: &[Term], allowance: &mut Allowance) -> Result<Term> {
    match (elements.first(), maps(elements, allowance)?) {
        (None, _) => refuse!("there are no generators"),
        (_, Some(maps)) => Ok(Map::identity(&maps).term()),
        (Some(Term::Word(word)), _) => presented::identity(&word.parent),
        (Some(first), _) if kind(first).is_some() && Map::read(first, allowance)?.is_none() => {
            from_factors(Vec::new(), first)
        }
        _ => {
            let odd = elements.iter().find(|element| kind(element) != kind(&elements[0]));
            Err(odd.unwrap_or(&elements[0]).is_not("a generator like the others"))
        }
    }
}

/// How many of the elements come before the first that may be their [`identity`].
pub(super) fn before_identity(elements: &[Term], allowance: &mut Allowance) -> Result<usize> {
    let place = match maps(elements, allowance)? {
        Some(maps) => {
            let identity = Map::identity(&maps);
            maps.iter().position(|map| map.acts_as(&identity))
        }
        None => elements.iter().position(may_be_identity),
    };
    Ok(place.unwrap_or(elements.len()))
}

fn may_be_identity(element: &Term) -> bool {
    /// Whether the entries off the diagonal are all the same, and none on it is like them.
    fn is_diagonal(rows: &Term) -> Result<bool> {
        let rows = rows.each(|row| Ok(row.items()?.to_vec()))?;
        let Some(zero) = rows.first().and_then(|row| row.get(1)) else { return Ok(true) };
        let fits = |(i, row): (usize, &Vec<Term>)| {
            row.len() != rows.len()
                || row.iter().enumerate().all(|(j, entry)| (entry == zero) == (i != j))
        };
        Ok(rows.iter().enumerate().all(fits))
    }
    let is_strand = |block: &Term| matches!(block.each(Term::integer).as_deref(), Ok(&[a, b]) if a == b.saturating_neg());
    match (kind(element), element.as_call()) {
        (Some(Kind::Rees | Kind::FreeBand), _) => false,
        (_, Some(("Bipartition", [Term::List(blocks)]))) => blocks.iter().all(is_strand),
        (_, Some(("PBR", [Term::List(left), _]))) => {
            (1..).zip(left).all(|(point, row): (i64, _)| *row == Term::integers([-point]))
        }
        (Some(Kind::Matrix), Some(("Matrix" | "BooleanMat" | "NewMatrix", _)) | None) => {
            super::matrices::rows(element).and_then(is_diagonal).unwrap_or(true)
        }
        _ => true,
    }
}
