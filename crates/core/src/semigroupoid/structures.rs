//! All type structures of a semigroupoid, and the structures that each one defines.

use num_bigint::BigUint;

use super::Types;
use crate::subsemigroups::Subsemigroup;
use crate::{Control, Element, Result, Structure, Table};

impl Types {
    /// Every type structure that merges objects of this one, from itself to the coarsest.
    pub fn coarsenings(&self) -> impl Iterator<Item = Types> + use<> {
        let (finest, parts) = (self.clone(), self.mergeable());
        // Each object of a part joins an earlier one that stands alone, or stands alone itself.
        let alone: Vec<u32> = (0..self.objects() as u32).collect();
        let next = move |image: &Vec<u32>| {
            let mut image = image.clone();
            for part in &parts {
                for (place, &object) in part.iter().enumerate().rev() {
                    let current = image[object as usize];
                    let leads = |&&other: &&u32| other < current && image[other as usize] == other;
                    if let Some(&leader) = part[..place].iter().rfind(leads) {
                        image[object as usize] = leader;
                        return Some(image);
                    }
                    image[object as usize] = object;
                }
            }
            None
        };
        std::iter::successors(Some(alone), next).map(move |image| finest.merged(&image))
    }

    /// The number of [`coarsenings`](Self::coarsenings): a product of two Bell numbers.
    pub fn count_coarsenings(&self, control: &Control) -> Result<BigUint> {
        self.mergeable().iter().map(|part| bell(part.len(), control)).product()
    }

    /// The distinct pairs of a source and a target, in order: a transitive digraph.
    pub fn arrow_types(&self) -> Vec<(u32, u32)> {
        let pairs = self.arrows().map(|arrow| (self.source(arrow), self.target(arrow)));
        pairs.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// The semigroupoid of the [`arrow_types`](Self::arrow_types), in which (x, y)(y, z) = (x, z)
    /// (Egri-Nagy and Nehaniv, §4.3).
    pub fn arrow_type_semigroupoid(&self, control: &Control) -> Result<Structure> {
        let pairs = self.arrow_types();
        let order = pairs.len();
        Table::check_order(order)?;
        control.check_memory(2 * order * order, format_args!("a table of order {order}"))?;
        let table = Table::from_fn(order, |a, b| {
            let ((x, y), (other, z)) = (pairs[a as usize], pairs[b as usize]);
            (y == other)
                .then(|| pairs.binary_search(&(x, z)).ok())
                .flatten()
                .map(|ab| ab as Element)
        })?;
        Structure::from_table(&table, control)
    }

    /// The arrows from `object` to itself.
    pub fn loops(&self, object: u32) -> Vec<Element> {
        self.arrows().filter(|&x| self.source(x) == object && self.target(x) == object).collect()
    }

    /// For each object, the semigroup of its [`loops`](Self::loops), if it has any. `structure` is
    /// the one that these types belong to.
    pub fn local_semigroups(
        &self,
        structure: &Structure,
        control: &Control,
    ) -> Result<Vec<Option<Structure>>> {
        let semigroup = structure.semigroup();
        let local = |object: u32| match self.loops(object) {
            loops if loops.is_empty() => Ok(None),
            loops if loops.len() == semigroup.order() => Ok(Some(structure.clone())),
            loops => Ok(Some(Subsemigroup::generated_by(semigroup, loops, control)?.structure)),
        };
        (0..self.objects() as u32).map(local).collect()
    }
}

/// The number of partitions of `n` points, by the Bell triangle: O(n²) additions.
fn bell(n: usize, control: &Control) -> Result<BigUint> {
    let mut row = vec![BigUint::from(1u8)];
    for last in 0..n {
        control.check()?;
        let mut sum = row[last].clone();
        for entry in &mut row {
            let next = &sum + &*entry;
            *entry = std::mem::replace(&mut sum, next);
        }
        row.push(sum);
    }
    Ok(row.swap_remove(0))
}
