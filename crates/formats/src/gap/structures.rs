//! What a term means as a semigroup.

use semicat_core::Description;
use semicat_core::description::Construction;

use super::automaton::automaton;
use super::elements::{Closure, is_element};
use super::families::{self, Family};
use super::term::Term;
use super::{closures, rees};
use crate::error::{Result, counted, refuse};
use crate::input::Allowance;
use crate::numbers::{Custom, Numbers};
use crate::record::{Content, Draft};
use crate::{Options, Record};

/// What a value can be in a file of semigroups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A call that makes a structure, or a record that holds one.
    Structure,
    Table,
    Generators,
    /// A list of values in the roles above.
    Collection,
    Element,
    Other,
}

impl Role {
    pub fn is_whole(self) -> bool {
        !matches!(self, Role::Element | Role::Other)
    }
}

pub(super) fn role(term: &Term) -> Role {
    match term {
        _ if is_element(term) => Role::Element,
        Term::List(items) => list_role(items),
        Term::Presented(parent) if !parent.is_free() => Role::Structure,
        Term::Record(_) if payload(term).is_some() => Role::Structure,
        _ if made(term).is_some() => Role::Structure,
        _ => Role::Other,
    }
}

fn list_role(items: &[Term]) -> Role {
    let is_entry =
        |cell: &Term| matches!(cell, Term::Integer(_) | Term::Hole) || cell.is_name("fail");
    let mut found = Role::Other;
    for item in items {
        match (role(item), item) {
            (Role::Element, _) | (_, Term::Summary(_)) => return Role::Generators,
            (Role::Other, Term::List(row)) if row.iter().any(is_entry) => found = Role::Table,
            (Role::Other, _) => {}
            _ => return Role::Collection,
        }
    }
    found
}

/// The field of a record that gives its structure.
fn payload(record: &Term) -> Option<&Term> {
    record.field("table").or(record.field("semigroup"))
}

#[derive(Clone, Copy)]
pub(super) enum Maker {
    Closure(Closure),
    FromTable,
    Rees {
        zero: bool,
    },
    Automaton,
    Family(&'static Family),
    Small,
    /// Another representation of its last argument.
    Copy,
    Ideal,
    ReesQuotient,
    Product,
    Dual,
    AdjoinOne,
    AdjoinZero,
}

pub(super) fn maker(function: &str) -> Option<Maker> {
    let closure = |monoid, inverse| Maker::Closure(Closure { monoid, inverse });
    let function = function.trim_end_matches("ByGenerators").trim_end_matches("WithGenerators");
    Some(match function {
        "Semigroup" | "Group" | "RegularSemigroup" | "ClosureSemigroup" => closure(false, false),
        "Monoid" | "ClosureMonoid" => closure(true, false),
        "InverseSemigroup" | "ClosureInverseSemigroup" => closure(false, true),
        "InverseMonoid" | "ClosureInverseMonoid" => closure(true, true),
        "ReesMatrixSemigroup" => Maker::Rees { zero: false },
        "ReesZeroMatrixSemigroup" => Maker::Rees { zero: true },
        "Automaton" => Maker::Automaton,
        "SmallSemigroup" => Maker::Small,
        "AsSemigroup" | "AsMonoid" => Maker::Copy,
        "SemigroupIdeal" => Maker::Ideal,
        "/" => Maker::ReesQuotient,
        "DirectProduct" => Maker::Product,
        "DualSemigroup" => Maker::Dual,
        "MonoidByAdjoiningIdentity" => Maker::AdjoinOne,
        "MagmaWithZeroAdjoined" => Maker::AdjoinZero,
        _ if function.ends_with("ByMultiplicationTable") => Maker::FromTable,
        _ => Maker::Family(families::named(function)?),
    })
}

/// What makes a structure, and its arguments.
pub(super) fn made(term: &Term) -> Option<(Maker, &[Term])> {
    let (function, arguments) = term.as_call()?;
    Some((maker(function)?, arguments))
}

/// The record for a value. `custom` is what the notation says of a bare table's base.
pub(super) fn draft(value: &Term, line: u64, custom: Custom, options: &Options) -> Result<Draft> {
    let mut draft = Record::new(payload(value).unwrap_or(value), line)
        .try_map(|term| content(term, custom, options))?;
    let texts = |fields: [&str; 2]| {
        let values = fields.into_iter().filter_map(|name| value.field(name));
        let items = values.flat_map(|value| match value {
            Term::List(items) => items.as_slice(),
            one => std::slice::from_ref(one),
        });
        items
            .filter_map(|item| if let Term::Text(text) = item { Some(text.clone()) } else { None })
            .collect()
    };
    draft.annotate(texts(["name", "names"]), texts(["note", "notes"]));
    Ok(draft)
}

fn content(term: &Term, custom: Custom, options: &Options) -> Result<Content> {
    let allowance = &mut Allowance::default();
    Ok(match (role(term), made(term)) {
        (_, Some((Maker::FromTable, [rows]))) => {
            Content::Numbers(table(rows, Custom::Fixed(1), options)?)
        }
        (Role::Table, _) => Content::Numbers(table(term, custom, options)?),
        _ if let Term::List(items) = term => {
            Content::Described(closures::generated(items, Closure::default(), allowance)?)
        }
        _ => Content::Described(described(term, allowance)?),
    })
}

/// A semigroup, whether it stands alone or is an argument.
pub(super) fn described(term: &Term, allowance: &mut Allowance) -> Result<Description> {
    if let Term::Presented(parent) = term {
        return parent.description();
    }
    let Some((maker, arguments)) = made(term) else {
        return Err(term.is_not("a table, generators or a semigroup"));
    };
    let mut inner = |term: &Term| described(term, allowance);
    Ok(match (maker, arguments) {
        (Maker::Closure(closure), _) => closures::closure(arguments, closure, allowance)?,
        (Maker::FromTable, [rows]) => {
            Description::Table(table(rows, Custom::Fixed(1), &Options::default())?.to_table(1)?)
        }
        (Maker::Rees { zero }, [base, matrix]) => {
            Description::Rees(rees::matrix(base, matrix, zero, allowance)?)
        }
        (Maker::Automaton, _) => Description::Automaton(automaton(arguments)?),
        (Maker::Family(family), _) => family.described(arguments, allowance)?,
        (Maker::Small, [Term::List(id)]) => small(id)?,
        (Maker::Small, id) => small(id)?,
        (Maker::Copy, [.., elements @ Term::List(_)]) => {
            closures::generated(elements.items()?, Closure::default(), allowance)?
        }
        (Maker::Copy, [.., semigroup]) => inner(semigroup)?,
        (Maker::Ideal, [parent, elements @ ..]) => {
            let (parent, elements) = closures::within(parent, elements, allowance)?;
            Construction::Ideal(parent, elements).into()
        }
        (Maker::ReesQuotient, [parent, ideal]) => {
            let Some((Maker::Ideal, [_, elements @ ..])) = made(ideal) else {
                return Err(ideal.is_not("an ideal"));
            };
            let (parent, elements) = closures::within(parent, elements, allowance)?;
            Construction::ReesQuotient(parent, elements).into()
        }
        (Maker::Product, [Term::List(factors)]) if !factors.is_empty() => {
            Construction::Product(factors.iter().map(inner).collect::<Result<_>>()?).into()
        }
        (Maker::Product, [_, ..]) => {
            Construction::Product(arguments.iter().map(inner).collect::<Result<_>>()?).into()
        }
        (Maker::Dual, [semigroup]) => Construction::Dual(inner(semigroup)?).into(),
        (Maker::AdjoinOne, [semigroup]) => Construction::AdjoinOne(inner(semigroup)?).into(),
        (Maker::AdjoinZero, [semigroup]) => Construction::AdjoinZero(inner(semigroup)?).into(),
        _ => refuse!("the call has {}", counted(arguments.len(), "argument", "arguments")),
    })
}

fn small(id: &[Term]) -> Result<Description> {
    let [order, number] = id else { refuse!("SmallSemigroup needs an order and a number") };
    Ok(Description::Reference(format!("smallsemi:{},{}", order.integer()?, number.integer()?)))
}

fn table(term: &Term, custom: Custom, options: &Options) -> Result<Numbers> {
    let rows = term.items()?.iter().map(Term::items).collect::<Result<Vec<_>>>()?;
    let entry = |cell: &Term| match cell {
        Term::Hole => Ok(None),
        _ if cell.is_name("fail") => Ok(None),
        _ => cell.integer().map(Some),
    };
    Numbers::from_rows(&rows, custom, options, entry)
}
