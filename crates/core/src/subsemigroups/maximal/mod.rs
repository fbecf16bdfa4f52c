//! Maximal subsemigroups, found from Green's structure without a search of subsets.
//!
//! What a maximal subsemigroup lacks lies in one D-class, which holds a generator. It lacks all of
//! that class, or keeps some whole rows and columns of its egg-box, or keeps a coset of a maximal
//! subgroup in every H-class.

mod cosets;
mod lines;
mod subgroups;

use crate::green::Green;
use crate::{Control, Element, Error, Kind, Result, Semigroup, Structure};

/// Takes each maximal subsemigroup, as a way to list the elements that it lacks.
type Visit<'a> = dyn FnMut(&dyn Fn() -> Vec<Element>) -> Result<()> + 'a;

/// A D-class that holds a generator.
struct Class<'a> {
    semigroup: &'a Semigroup,
    green: &'a Green,
    d: u32,
    /// The letters that lie in other classes.
    outer_letters: Vec<usize>,
    /// Where words in those letters first reach the class. No subsemigroup of ours can lack these.
    entries: Vec<Element>,
    control: &'a Control,
}

impl Class<'_> {
    fn holds(&self, x: Element) -> bool {
        self.green.d_class(x) == self.d
    }
}

/// The number of maximal subsemigroups, among those that are proper and not empty. None is kept.
pub fn count_maximal_subsemigroups(structure: &Structure, control: &Control) -> Result<u64> {
    let mut count = 0u64;
    search(structure, control, &mut |_| {
        count += 1;
        match count.is_multiple_of(1 << 12) {
            true => control.report("maximal subsemigroups", count, None),
            false => Ok(()),
        }
    })?;
    Ok(count)
}

/// For each maximal subsemigroup, the elements that it lacks, in increasing order. The
/// subsemigroups come by size and then in dictionary order.
pub fn maximal_subsemigroups(
    structure: &Structure,
    control: &Control,
) -> Result<Vec<Vec<Element>>> {
    let (mut found, mut bytes) = (Vec::new(), 0);
    search(structure, control, &mut |list| {
        control.check()?;
        let mut lacking = list();
        bytes += 48 + 4 * lacking.capacity();
        if bytes > control.memory() {
            let most = found.len();
            return Err(Error::TooLarge(format!(
                "there are more than {most} maximal subsemigroups"
            )));
        }
        lacking.sort_unstable();
        found.push(lacking);
        Ok(())
    })?;
    found.sort_unstable_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
    Ok(found)
}

fn search(structure: &Structure, control: &Control, visit: &mut Visit) -> Result<()> {
    let semigroup = structure.semigroup();
    let green = semigroup.green_within(control)?;
    let of_letter: Vec<u32> = semigroup.generators().iter().map(|&a| green.d_class(a)).collect();
    let (mut is_entry, mut pacer) = (vec![false; semigroup.order()], control.pacer());
    for x in semigroup.elements() {
        pacer.step(of_letter.len())?;
        for (&xa, &own) in semigroup.right().row(x).iter().zip(&of_letter) {
            is_entry[xa as usize] |= ![own, green.d_class(x)].contains(&green.d_class(xa));
        }
    }
    let mut classes = of_letter.clone();
    classes.sort_unstable();
    classes.dedup();
    // The sink of a semigroupoid is not an element, and so cannot be left out.
    classes.retain(|&d| structure.kind() == Kind::Semigroup || d != green.minimal_ideal());
    for d in classes {
        pacer.step(of_letter.len())?;
        let members = green.members(d);
        let class = Class {
            semigroup,
            green,
            d,
            outer_letters: (0..of_letter.len()).filter(|&a| of_letter[a] != d).collect(),
            entries: members.iter().copied().filter(|&x| is_entry[x as usize]).collect(),
            control,
        };
        let mut can_keep_part = false;
        if members.len() > 1 && green.d_classes()[d as usize].is_regular() {
            let mut noting = |list: &dyn Fn() -> Vec<Element>| {
                can_keep_part = true;
                visit(list)
            };
            lines::search(&class, &mut noting)?;
            cosets::search(&class, &mut noting)?;
        }
        if !can_keep_part && class.entries.is_empty() && members.len() < structure.order() {
            visit(&|| members.to_vec())?;
        }
    }
    Ok(())
}
