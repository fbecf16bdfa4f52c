//! The canonical form past order 15, which needs no multiplication table.
//!
//! Individualisation and refinement (McKay and Piperno, *Practical graph isomorphism, II*, 2014).
//! Refinement sees only the rows and columns of a few *pivots*, so a node of the search costs about
//! as much as a pass over a Cayley graph.

mod actions;
mod cliques;
mod node;
mod numbering;
mod orbits;
mod partition;
mod powers;
mod products;
mod relations;
mod search;
mod symmetry;
mod target;
mod traits;

use super::Canonical;
use crate::{Control, Error, Result, Semigroup, Structure};

/// The mask on refinement's hashes that defines the form. Tests pass others to force collisions.
pub(super) const ALL_HASH_BITS: u64 = u64::MAX;

const TASK: &str = "finding the canonical form";

/// Roughly what the traits, the partition and the leaves take for each element.
const BYTES_PER_ELEMENT: usize = 160;

pub(super) fn canonical(
    structure: &Structure,
    control: &Control,
    hash_bits: u64,
) -> Result<Canonical> {
    control.check()?;
    let semigroup = structure.semigroup();
    check_memory(semigroup, 0, control)?;
    let products = products::Products::new(semigroup, control)?;
    let traits = traits::Traits::new(&products, control)?;
    let root = node::Node::root(&products, &traits, control, hash_bits)?;
    let outcome = search::run(root, structure.kind())?;
    let (form, labelling) = outcome.numbering.into_form(structure.kind(), control)?;
    Ok(Canonical {
        id: form.paced_id(&mut control.pacer())?,
        form,
        labelling,
        aut_order: outcome.aut_order,
        automorphisms: outcome.automorphisms,
    })
}

/// Fails unless the search can hold `tuples` tuples as well as its arrays and the semigroup.
fn check_memory(semigroup: &Semigroup, tuples: usize, control: &Control) -> Result<()> {
    let order = semigroup.order();
    let fixed = semigroup.bytes() as u64 + order as u64 * BYTES_PER_ELEMENT as u64;
    let bytes = fixed + tuples as u64 * relations::TUPLE_BYTES;
    if bytes > control.memory() as u64 || tuples.max(2 * order) > relations::MAX_TUPLES {
        return Err(Error::TooLarge(format!(
            "the canonical form of {order} elements needs over {} MB of memory, and {} MB are \
             allowed",
            bytes >> 20,
            control.memory().min(relations::MAX_TUPLES.saturating_mul(16)) >> 20
        )));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::Built;
    use crate::{Element, families};

    #[test]
    fn collisions_cost_only_time() {
        let control = Control::default();
        for (family, aut_order) in [
            ("T(3)", 6u32),
            ("Brandt(4)", 24),
            ("Dihedral(9)", 54),
            ("RectangularBand(3,6)", 6 * 720),
            ("GroupRing(C(4),2)", 16),
            ("FreeSemilattice(5)", 120),
        ] {
            let built = Built::new(&families::parse(family).unwrap().unwrap(), &control).unwrap();
            let reversed: Vec<Element> = built.structure().elements().rev().collect();
            let table = built.structure().to_table().unwrap().relabelled(&reversed);
            let copy = Structure::from_table(&table, &control).unwrap();
            for hash_bits in [0xff, 0b11 << 62] {
                let [a, b] = [built.structure(), &copy].map(|s| canonical(s, &control, hash_bits));
                let (a, b) = (a.unwrap(), b.unwrap());
                assert_eq!(a.form, b.form, "{family}");
                assert_eq!([a.aut_order, b.aut_order], [aut_order.into(), aut_order.into()]);
            }
        }
    }
}
