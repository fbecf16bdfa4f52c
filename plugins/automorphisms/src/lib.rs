//! Automorphism groups of finite semigroups and semigroupoids, after Araújo, von Bünau and
//! Mitchell, *Computing automorphisms of semigroups*.
//!
//! | In the paper | Here |
//! |---|---|
//! | Algorithm 1, Rees matrix semigroups | `rees` |
//! | Algorithm 2 and Corollary 3.3, inner automorphisms | `inner` |
//! | Theorem 3.2, semigroups with enough constants | `constants` |
//! | Algorithm 3, the general case | `colours`, then `backtrack` with `prints` |
//!
//! `products` hands a multiplication table to nauty, and `strategy` chooses among them all.
//! Nothing here uses semicat's own search or its Green's relations, so each checks the other.

mod backtrack;
mod cayley;
mod colours;
mod constants;
mod green;
mod group;
mod inner;
mod nauty;
mod prints;
mod products;
mod rees;
mod strategy;
#[cfg(test)]
mod tests;

use semicat_plugin::{
    Analysis, Field, Json, Report, Result, Scope, Structure, Value, export_plugin,
};

use cayley::Cayley;
use group::Group;

/// Fails when the user wants the work to stop.
type Poll<'a> = &'a dyn Fn() -> Result<()>;

/// The largest group that is identified: the order of S8.
const MAX_IDENTIFIED: u32 = 40_320;

/// The most elements for which permutations and orbits are written out.
const MAX_LISTED: usize = 65_536;

struct Automorphisms;

impl Analysis for Automorphisms {
    const NAME: &str = "automorphisms";
    const DESCRIPTION: &str = "The automorphism group";
    const FIELDS: &[Field] = &[
        Field::integer("order", "The number of automorphisms"),
        Field::text("structure", "The group's name, or else its ID, if its order is at most 40320"),
        Field::integer(
            "inner_order",
            "The number induced by permuting the points of transformations",
        )
        .depends_on(Scope::Representation),
        Field::integer("orbits", "The number of orbits on the elements"),
        Field::json("orbit_list", "The orbits of more than one element")
            .depends_on(Scope::Numbering),
        Field::json("generators", "Generators of the group, each as the image of every element")
            .depends_on(Scope::Numbering),
        Field::json("generator_images", "The same, each as the image of every given generator")
            .depends_on(Scope::Representation),
        Field::text("method", "The algorithm that found the group")
            .depends_on(Scope::Representation),
    ];

    fn analyse(structure: &Structure, report: &mut Report) -> Result<()> {
        let n = structure.order();
        let cayley = Cayley::new(structure.generators(), structure.right(), structure.left());
        let poll = || report.progress("finding automorphisms", 0, None);
        let (group, method) = strategy::automorphisms(&cayley, &poll)?;
        let orbit_of = group.orbits(cayley.order());
        let inner_order = inner::order(structure, &cayley, &group, &orbit_of, &poll)?;
        let name = name(&group, structure.generators(), report)?;
        report.set("order", Value::Integer(group.order.to_string()))?;
        report.set("structure", name)?;
        report.set("inner_order", inner_order)?;
        report
            .set("orbits", structure.elements().filter(|&x| orbit_of[x as usize] == x).count())?;
        if n <= MAX_LISTED {
            let generators = group.generators.iter().map(|images| from_one(&images[..n]));
            report.set("generators", generators.collect::<Json>())?;
            report.set("orbit_list", orbit_list(&orbit_of[..n]))?;
        } else {
            let reason = Value::Unknown(format!("not written out for over {MAX_LISTED} elements"));
            report.set("generators", reason.clone())?;
            report.set("orbit_list", reason)?;
        }
        report.set("generator_images", generator_images(structure, &group))?;
        report.set("method", method.name())
    }
}

export_plugin! { name: "automorphisms", universes: [], analyses: [Automorphisms] }

fn from_one(elements: &[u32]) -> Json {
    elements.iter().map(|x| x + 1).collect()
}

fn orbit_list(orbit_of: &[u32]) -> Json {
    let mut elements: Vec<u32> = (0..orbit_of.len() as u32).collect();
    elements.sort_by_key(|&x| orbit_of[x as usize]);
    let orbits = elements.chunk_by(|&x, &y| orbit_of[x as usize] == orbit_of[y as usize]);
    orbits.filter(|orbit| orbit.len() > 1).map(from_one).collect()
}

/// The host identifies the group once it is found, as it would any semigroup.
fn name(group: &Group, base: &[u32], report: &Report) -> Result<Value> {
    if group.order > MAX_IDENTIFIED.into() {
        return Ok(Value::Unknown(format!(
            "groups of order over {MAX_IDENTIFIED} are not identified"
        )));
    }
    let right = group.cayley_graph(base)?;
    match report.identify(&right[..group.generators.len().max(1)], &right) {
        Ok(found) => Ok(found.name.unwrap_or(found.id).into()),
        Err(error) if error.is_too_large() => {
            Ok(Value::Unknown("identifying the group passed a limit".to_owned()))
        }
        Err(error) => Err(error),
    }
}

fn generator_images(structure: &Structure, group: &Group) -> Value {
    let given = structure.given_generators();
    let values = |images: &Vec<u32>| -> Option<Json> {
        given.iter().map(|&x| structure.value(images[x as usize])).collect()
    };
    let has_values = given.first().is_some_and(|&x| structure.value(x).is_some());
    match has_values.then(|| group.generators.iter().map(values).collect::<Option<Json>>()) {
        Some(Some(images)) => images.into(),
        _ => Value::Unknown("not given by generators in a universe".to_owned()),
    }
}
