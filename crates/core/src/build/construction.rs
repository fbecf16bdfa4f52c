//! Builds a construction from its operands.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::assemble::{depths, top_down};
use super::{Built, Origin, products};
use crate::description::{Construction, Elements, Generators};
use crate::elements::identity_element;
use crate::subsemigroups::Subsemigroup;
use crate::universe::Generated;
use crate::{Control, Description, Element, Error, Kind, Result, Semigroup, families};

/// Builds an operand. It is the caller's, who may know descriptions that this crate does not.
type Builder<'a, E> = &'a dyn Fn(&Description, &Control) -> Result<Built, E>;

impl Construction {
    /// Builds the operands with `build`, and the result from them.
    pub fn build<E: From<Error>>(&self, control: &Control, build: Builder<E>) -> Result<Built, E> {
        if let Some(generated) = self.in_universe() {
            return Ok(Built::generated(&generated?, control)?);
        }
        let (mut operands, mut control) = (Vec::new(), control.clone());
        for operand in self.operands() {
            let built = build(operand, &control)?;
            if built.structure().kind() != Kind::Semigroup {
                let cause = "a construction needs semigroups, and was given a semigroupoid";
                return Err(Error::Invalid(cause.to_owned()).into());
            }
            control = control.beside(built.structure().semigroup().bytes());
            operands.push(built);
        }
        let values = match self {
            Construction::Ideal(_, Elements::Generators(generators))
            | Construction::ReesQuotient(_, Elements::Generators(generators))
            | Construction::Subsemigroup(_, Elements::Generators(generators)) => {
                let generators = generators.clone();
                let built = build(&Description::Generated { generators, monoid: false }, &control)?;
                built.given_generators().iter().map(|&x| printed(&built, x)).collect()
            }
            _ => Vec::new(),
        };
        Ok(self.apply(operands, &values, &control)?)
    }

    /// Words in some generators are multiplied out where those live, since the whole semigroup may
    /// be too large to list.
    fn in_universe(&self) -> Option<Result<Generated>> {
        let Construction::Subsemigroup(
            Description::Generated { generators, monoid },
            Elements::Words(words),
        ) = self
        else {
            return None;
        };
        let whole = Generated::built_in(generators, *monoid).ok()?;
        let (universe, mut values) = (whole.universe(), Vec::new());
        for word in words {
            let letters = word.iter().map(|&a| whole.generators().get(a as usize));
            let letters: Vec<&Vec<u8>> = letters.collect::<Option<_>>()?;
            let first = letters.first().map(|it| &it[..]).or(whole.identity())?.to_vec();
            values.push(letters.iter().skip(1).try_fold(first, |so_far, letter| {
                let mut product = vec![0; so_far.len()];
                universe.multiply(&so_far, letter, &mut product).map(|()| product)
            }));
        }
        let values = values.into_iter().collect::<Result<_>>();
        let generated = values.and_then(|it| Generated::new(Arc::clone(universe), it, false));
        universe.sink().is_none().then_some(generated)
    }

    /// `values` are those of any [`Elements::Generators`].
    fn apply(&self, operands: Vec<Built>, values: &[String], control: &Control) -> Result<Built> {
        let all: Vec<&Semigroup> = operands.iter().map(|it| it.structure().semigroup()).collect();
        let (Some(first), Some(&s)) = (operands.first(), all.first()) else {
            return Err(Error::Invalid("a construction needs at least one semigroup".to_owned()));
        };
        let chosen = |elements| find(first, elements, values, control);
        let part = |structure, members, extra| {
            Built(Origin::Part { structure, whole: Arc::new(first.clone()), members, extra })
        };
        let generated_by = |elements: Vec<Element>| {
            let found = Subsemigroup::generated_by(s, elements, control)?;
            Ok(part(found.structure, found.elements, ""))
        };
        let structure = match self {
            Construction::Product(_) => {
                all[1..].iter().try_fold(first.structure().clone(), |so_far, factor| {
                    products::direct(so_far.semigroup(), factor, control)
                })
            }
            Construction::ZeroUnion(_) => products::zero_union(&all, control),
            Construction::Dual(_) => first.structure().dual_within(control),
            Construction::Monoid(_) if identity_element(s).is_some() => return Ok(first.clone()),
            Construction::Monoid(_) if first.value(0).is_some() => {
                let monoid = products::adjoin(s, Element::min, control)?;
                return Ok(part(monoid, s.elements().collect(), "\"1\""));
            }
            Construction::AdjoinOne(_) | Construction::Monoid(_) => {
                products::adjoin(s, Element::min, control)
            }
            Construction::AdjoinZero(_) => products::adjoin(s, Element::max, control),
            Construction::Power(_) => products::power(s, control),
            Construction::Wreath(_, top) => {
                let named = match top {
                    Description::Reference(name) => families::named(name, control),
                    _ => None,
                };
                let maps = match named.as_ref().and_then(|it| it.as_ref().ok()).unwrap_or(top) {
                    Description::Generated {
                        generators: Generators::Transformations(maps),
                        ..
                    } => Some(&maps[..]),
                    _ => None,
                };
                products::wreath(s, all[1], maps, control)
            }
            Construction::RegularWreath(..) => products::wreath(s, all[1], None, control),
            Construction::GroupRing(_, modulus) => {
                let table = families::group_ring(first.structure(), *modulus, control)?;
                return Built::new(&table, control);
            }
            Construction::Subsemigroup(_, elements) => return generated_by(chosen(elements)?),
            Construction::Ideal(_, elements) => {
                let (ideal, depths) = (ideal(s, chosen(elements)?, control)?, depths(s, control)?);
                let members = s.elements().filter(|&x| ideal[x as usize]);
                return generated_by(top_down(members, |x| depths[x as usize]));
            }
            Construction::ReesQuotient(_, elements) => {
                let ideal = ideal(s, chosen(elements)?, control)?;
                let members: Vec<Element> = s.elements().filter(|&x| !ideal[x as usize]).collect();
                let quotient = products::over_zero(&[(s, members.clone())], control)?;
                return Ok(part(quotient, members, "0"));
            }
        };
        structure.map(Built::from)
    }
}

/// The value of `x`, which in a table is its number from 1.
pub(super) fn printed(built: &Built, x: Element) -> String {
    built.value(x).unwrap_or_else(|| (u64::from(x) + 1).to_string())
}

fn find(
    built: &Built,
    elements: &Elements,
    of_generators: &[String],
    control: &Control,
) -> Result<Vec<Element>> {
    let found = match elements {
        Elements::Words(words) => (1..)
            .zip(words)
            .map(|(number, word)| {
                let cause = || format!("word {number} is no element of the semigroup");
                evaluate(built, word).ok_or_else(|| Error::Invalid(cause()))
            })
            .collect(),
        Elements::Values(values) => with_values(built, values, control),
        Elements::Generators(_) => with_values(built, of_generators, control),
    }?;
    if found.is_empty() {
        return Err(Error::Invalid("at least one element is needed".to_owned()));
    }
    Ok(found)
}

fn evaluate(built: &Built, word: &[u32]) -> Option<Element> {
    let semigroup = built.structure().semigroup();
    let letters = word.iter().map(|&a| built.given_generators().get(a as usize).copied());
    let letters: Vec<Element> = letters.collect::<Option<_>>()?;
    let product = letters.into_iter().rev().reduce(|rest, a| semigroup.product(a, rest));
    product.or_else(|| identity_element(semigroup))
}

fn with_values(built: &Built, values: &[String], control: &Control) -> Result<Vec<Element>> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let mut found: FxHashMap<_, _> = values.iter().map(|value| (squeezed(value), None)).collect();
    let mut pacer = control.pacer();
    for x in built.structure().elements() {
        pacer.step(64)?;
        found.entry(squeezed(&printed(built, x))).and_modify(|place| *place = Some(x));
    }
    let missing = |value| Error::Invalid(format!("{value} is no element of the semigroup"));
    values.iter().map(|value| found[&squeezed(value)].ok_or_else(|| missing(value))).collect()
}

/// For each element, whether it lies in the ideal that `pending` generates. O(|A||S|).
fn ideal(s: &Semigroup, mut pending: Vec<Element>, control: &Control) -> Result<Vec<bool>> {
    let (mut is_member, mut pacer) = (vec![false; s.order()], control.pacer());
    pending.iter().for_each(|&x| is_member[x as usize] = true);
    while let Some(x) = pending.pop() {
        pacer.step(s.generators().len())?;
        let multiples = s.right().row(x).iter().chain(s.left().row(x));
        pending
            .extend(multiples.filter(|&&y| !std::mem::replace(&mut is_member[y as usize], true)));
    }
    Ok(is_member)
}
