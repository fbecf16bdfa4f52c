//! The values of operators, calls and parts of values. The parser applies these as it reads, so an
//! expression means the same wherever it stands. What they do not know stays a call, or is unknown.

use super::field::Scalar;
use super::maps::Map;
use super::presented::{self, Variety};
use super::structures::{Maker, Role, made, role};
use super::term::{Orbit, Term};
use super::{arithmetic, closures};
use crate::error::{Result, quoted};
use crate::input::Allowance;

/// A value, or else one that is unknown because of `what`.
fn known(value: Result<Option<Term>>, what: impl FnOnce() -> String) -> Term {
    match value {
        Ok(Some(value)) => value,
        Ok(None) => Term::Unknown(what()),
        Err(error) => {
            let cause = error.cause().split([';']).next().unwrap_or_default();
            let cause = cause.trim_end_matches(", and code is never run");
            Term::Unknown(format!("{} ({cause:.200})", what()))
        }
    }
}

/// `(2)` is a partial permutation at the prompt, and a number beside an operator.
fn number(term: &Term) -> Option<i64> {
    match term {
        Term::Integer(number) => Some(*number),
        Term::Orbits(orbits) => match orbits.as_slice() {
            [Orbit { points, is_cycle: true }] if points.len() == 1 => Some(points[0]),
            _ => None,
        },
        _ => None,
    }
}

pub(super) fn negated(term: Term) -> Term {
    match term {
        _ if let Some(value) = number(&term).and_then(i64::checked_neg) => Term::Integer(value),
        _ if term.is_name("infinity") => Term::Name("-infinity".to_owned()),
        Term::Scalar(scalar) => Term::Scalar(scalar.negated()),
        _ => Term::Unknown("a value is negated".to_owned()),
    }
}

pub(super) fn binary(left: Term, operator: &str, right: Term, allowance: &mut Allowance) -> Term {
    if let Some(Term::Unknown(reason)) = [&left, &right].into_iter().find(|it| is_unknown(it)) {
        return Term::Unknown(reason.clone());
    }
    let value = match (number(&left), number(&right)) {
        (Some(left), Some(right)) => Ok(of_integers(left, operator, right).map(Term::Integer)),
        _ => of_others(&left, operator, &right, allowance),
    };
    known(value, || format!("a value is computed with `{operator}`"))
}

fn is_unknown(term: &Term) -> bool {
    matches!(term, Term::Unknown(_)) && !term.is_function()
}

fn of_integers(left: i64, operator: &str, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right).filter(|quotient| quotient * right == left),
        "^" => left.checked_pow(right.try_into().ok()?),
        "mod" => left.checked_rem_euclid(right),
        _ => None,
    }
}

/// The ring whose identity this is.
fn ring_of_one(term: &Term) -> Option<Term> {
    match (term, term.as_call()) {
        (&Term::Scalar(Scalar { order, logarithm: Some(0) }), _) => {
            Some(Term::call("GF", vec![Term::Integer(order.into())]))
        }
        (_, Some(("One", [ring]))) if !arithmetic::is_operand(ring) => Some(ring.clone()),
        _ => None,
    }
}

fn of_others(
    left: &Term,
    operator: &str,
    right: &Term,
    allowance: &mut Allowance,
) -> Result<Option<Term>> {
    let is_element = |term| arithmetic::is_operand(term) && number(term).is_none();
    let are_elements = is_element(left) && is_element(right);
    Ok(Some(match (left, operator, right) {
        (_, "*", _) if are_elements => arithmetic::product(left, right, allowance)?,
        (_, "^", _) if are_elements => arithmetic::conjugate(left, right, allowance)?,
        (_, "/", _) if are_elements => {
            arithmetic::product(left, &arithmetic::power(right, -1, allowance)?, allowance)?
        }
        (_, "^", _) if let Some(exponent) = number(right) => match (left, left.as_call()) {
            (Term::Scalar(scalar), _) => return Ok(scalar.power(exponent).map(Term::Scalar)),
            (_, Some(("Z", [order]))) if exponent == 0 => {
                Term::call("One", vec![Term::call("GF", vec![order.clone()])])
            }
            _ if is_element(left) => arithmetic::power(left, exponent, allowance)?,
            _ => return Ok(None),
        },
        (Term::Integer(0), "*", Term::Scalar(it)) | (Term::Scalar(it), "*", Term::Integer(0)) => {
            Term::Scalar(it.zero())
        }
        (Term::Scalar(a), "*", Term::Scalar(b)) => return Ok(a.times(*b).map(Term::Scalar)),
        (rows @ Term::List(_), "*", one) | (one, "*", rows @ Term::List(_)) => {
            return Ok(ring_of_one(one).map(|ring| Term::call("Matrix", vec![ring, rows.clone()])));
        }
        (_, "mod", Term::Integer(_)) if left.is_name("Integers") => {
            Term::call("ZmodnZ", vec![right.clone()])
        }
        (Term::Presented(parent), "/", Term::List(relations)) => {
            allowance.spend(parent.size)?;
            presented::quotient(parent, relations)?
        }
        (_, "/", _) => return Ok(rees_quotient(left, right)),
        _ => return Ok(None),
    }))
}

fn rees_quotient(semigroup: &Term, divisor: &Term) -> Option<Term> {
    let ideal = match divisor.as_call() {
        Some(("ReesCongruenceOfSemigroupIdeal", [ideal])) => ideal,
        _ => divisor,
    };
    matches!(made(ideal), Some((Maker::Ideal, [parent, ..])) if parent == semigroup)
        .then(|| Term::call("/", vec![semigroup.clone(), ideal.clone()]))
}

pub(super) fn call(function: &str, arguments: Vec<Term>, allowance: &mut Allowance) -> Term {
    match of_call(function.strip_suffix("NC").unwrap_or(function), &arguments, allowance) {
        Ok(None) => Term::call(function, arguments),
        value => known(value, || format!("a value is computed with {}", quoted(function))),
    }
}

fn of_call(function: &str, arguments: &[Term], allowance: &mut Allowance) -> Result<Option<Term>> {
    let is_structure = |term: &Term| role(term) == Role::Structure;
    let mut spend = |count: i64| allowance.spend(usize::try_from(count).unwrap_or(0));
    Ok(Some(match (function, arguments) {
        ("FreeSemigroup", _) => presented::free(Variety::Semigroup, arguments, allowance)?,
        ("FreeMonoid", _) => presented::free(Variety::Monoid, arguments, allowance)?,
        ("FreeGroup", _) => presented::free(Variety::Group, arguments, allowance)?,
        ("ParseRelations", [generators, Term::Text(text)]) => {
            let Some(generators) = closures::listed(generators, allowance)? else {
                return Ok(None);
            };
            presented::parse_relations(&generators, text, allowance)?
        }
        (
            "FactorFreeSemigroupByRelations" | "FactorFreeMonoidByRelations" | "QuotientSemigroup",
            [semigroup, divisor],
        ) => return of_others(semigroup, "/", divisor, allowance),
        ("One" | "Identity", [value]) => return identity(value, allowance),
        ("Zero", [field]) if let Some(("GF", &[Term::Integer(order)])) = field.as_call() => {
            return Ok(Scalar::root(order).map(|root| Term::Scalar(root.zero())));
        }
        ("Inverse", [x]) if arithmetic::is_operand(x) => arithmetic::power(x, -1, allowance)?,
        ("Z", &[Term::Integer(order)]) => return Ok(Scalar::root(order).map(Term::Scalar)),
        ("Z" | "GF", &[Term::Integer(prime), Term::Integer(degree)]) => {
            let order = of_integers(prime, "^", degree).map(Term::Integer);
            return Ok(order.map(|order| call(function, vec![order], allowance)));
        }
        ("MultiplicativeZero", [rees])
            if matches!(made(rees), Some((Maker::Rees { zero: true }, _))) =>
        {
            Term::call("RMSElement", vec![rees.clone(), Term::Integer(0)])
        }
        ("ReesMatrixSemigroupElement" | "ReesZeroMatrixSemigroupElement", [_, _, _, _]) => {
            Term::call("RMSElement", arguments.to_vec())
        }
        ("ConstantTransformation", &[Term::Integer(degree), Term::Integer(image)]) => {
            spend(degree)?;
            Term::call("Transformation", vec![Term::integers((0..degree).map(|_| image))])
        }
        ("IdentityBipartition", &[Term::Integer(degree)]) => {
            spend(degree.saturating_mul(3))?;
            let blocks = (1..=degree).map(|point| Term::integers([point, -point]));
            Term::call("Bipartition", vec![Term::List(blocks.collect())])
        }
        ("AsPartialPerm", [permutation @ Term::Orbits(_), Term::Integer(degree)]) => {
            spend(*degree)?;
            if !Map::read(permutation, allowance)?.is_some_and(|map| map.is_permutation()) {
                return Ok(None);
            }
            let domain = Term::call("PartialPerm", vec![Term::integers(1..=*degree)]);
            arithmetic::product(&domain, permutation, allowance)?
        }
        ("Subsemigroup", [parent, elements]) if is_structure(parent) => {
            Term::call("Semigroup", vec![elements.clone()])
        }
        ("Range" | "Image", [map]) => match map.as_call() {
            Some((name, [.., source])) if is_isomorphism(name) && is_structure(source) => {
                Term::call("AsSemigroup", vec![source.clone()])
            }
            _ => return Ok(None),
        },
        _ => return of_lists(function, arguments, allowance),
    }))
}

fn is_isomorphism(function: &str) -> bool {
    function.starts_with("Isomorphism")
        && ["Semigroup", "Monoid", "Group"].iter().any(|end| function.ends_with(end))
}

fn of_lists(function: &str, arguments: &[Term], allowance: &mut Allowance) -> Result<Option<Term>> {
    if !["Concatenation", "ShallowCopy", "Length", "List"].contains(&function) {
        return Ok(None);
    }
    let (lists, constructor) = match (function, arguments) {
        ("Concatenation", [Term::List(lists)]) => (lists.as_slice(), None),
        ("Concatenation", _) => (arguments, None),
        ("List", [_, Term::Name(name)]) if name.len() < 64 => (&arguments[..1], Some(name)),
        (_, [_]) => (arguments, None),
        _ => return Ok(None),
    };
    let mut items = Vec::new();
    for list in lists {
        let Some(more) = closures::listed(list, allowance)? else { return Ok(None) };
        items.extend(more);
    }
    if items.contains(&Term::Hole) {
        return Ok(None);
    }
    Ok(Some(match constructor {
        Some(name) => {
            Term::List(items.into_iter().map(|it| call(name, vec![it], allowance)).collect())
        }
        None if function == "Length" => Term::Integer(items.len() as i64),
        None => Term::List(items),
    }))
}

/// `One` of an element, of some elements, of a semigroup or of a field.
fn identity(value: &Term, allowance: &mut Allowance) -> Result<Option<Term>> {
    let elements = match (value, value.as_call()) {
        (_, Some(("GF", &[Term::Integer(order)]))) => {
            return Ok(Scalar::root(order).and_then(|root| root.power(0)).map(Term::Scalar));
        }
        (Term::Presented(parent), _) => return presented::identity(parent).map(Some),
        _ if arithmetic::is_operand(value) => vec![value.clone()],
        (Term::List(items), _) if items.iter().all(arithmetic::is_operand) => items.clone(),
        _ => match closures::generators(value, allowance) {
            Ok(generators) => generators,
            Err(_) => return Ok(None),
        },
    };
    arithmetic::identity(&elements, allowance).map(Some)
}

const PART: &str = "a part of a value is picked out";

/// `S.2`, or `F.name` for a free generator.
pub(super) fn field(value: &Term, name: &str, allowance: &mut Allowance) -> Term {
    match (value, name.parse::<usize>()) {
        (Term::Presented(parent), _) => known(Ok(presented::generator(parent, name)), || {
            format!("there is no generator {}", quoted(name))
        }),
        (_, Ok(number @ 1..)) if role(value) == Role::Structure => {
            let numbered = closures::numbered(value, allowance);
            let generator = numbered.map(|(all, _)| all.into_iter().nth(number - 1));
            known(generator, || format!("only GAP can tell which generator `.{number}` is"))
        }
        _ => part(),
    }
}

pub(super) fn part() -> Term {
    Term::Unknown(PART.to_owned())
}

/// `list[place]`, or `list{places}`.
pub(super) fn item(
    list: &Term,
    index: &[Term],
    is_sublist: bool,
    allowance: &mut Allowance,
) -> Term {
    let generators = match list {
        Term::List(_) => None,
        _ => closures::listed(list, allowance).ok().flatten(),
    };
    let items = generators.as_deref().or(list.items().ok()).unwrap_or_default();
    let mut pick = |place: &Term| {
        let item = items.get(usize::try_from(number(place)?).ok()?.checked_sub(1)?)?;
        (*item != Term::Hole && allowance.spend(item.size().0).is_ok()).then(|| item.clone())
    };
    let picked = match index {
        [Term::List(places)] if is_sublist => {
            places.iter().map(pick).collect::<Option<_>>().map(Term::List)
        }
        [place] if !is_sublist => pick(place),
        _ => None,
    };
    picked.unwrap_or_else(part)
}
