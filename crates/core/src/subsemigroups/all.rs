//! The search for all subsemigroups.

use fixedbitset::FixedBitSet;

use crate::{Control, Element, Error, Result, Structure, Table};

/// Up to this order, products come from a table.
const TABULATED: usize = 4096;

/// Passes each non-empty subset that is closed under the defined products to `visit`, with its
/// elements in no special order.
///
/// Kuznetsov's Close-by-One reaches each subset once, and holds only the current one. Elements are
/// added from the top of the J-order down, so an attempt can be wasted only within one D-class.
pub fn for_each_subsemigroup(
    structure: &Structure,
    control: &Control,
    mut visit: impl FnMut(&[Element]) -> Result<()>,
) -> Result<()> {
    let mut search = Search::new(structure, control)?;
    let (mut pacer, mut next, mut found) = (control.pacer(), 0, 0u64);
    loop {
        if let Some(&x) = search.top_down.get(next) {
            next += 1;
            if search.is_member[x as usize] {
                continue;
            }
            pacer.step(1 + search.members.len())?;
            if search.add(x) {
                visit(&search.members)?;
                found += 1;
                if found.is_multiple_of(1 << 20) {
                    control.report("subsemigroups", found, None)?;
                }
                continue;
            }
        }
        let Some(last) = search.retract() else { return Ok(()) };
        next = search.places[last as usize] + 1;
    }
}

/// The number of non-empty subsemigroups, the whole included.
pub fn count_subsemigroups(structure: &Structure, control: &Control) -> Result<u64> {
    let mut count = 0;
    for_each_subsemigroup(structure, control, |_| {
        count += 1;
        Ok(())
    })?;
    Ok(count)
}

/// All non-empty subsemigroups, by size and then in dictionary order. Fails if there are more than
/// `most`, or than fit in memory.
pub fn list_subsemigroups(
    structure: &Structure,
    most: usize,
    control: &Control,
) -> Result<impl ExactSizeIterator<Item = Vec<Element>> + use<>> {
    let most = most.min(control.memory() / (96 + structure.order() / 8));
    let mut found = Vec::new();
    for_each_subsemigroup(structure, control, |members| {
        if found.len() == most {
            return Err(Error::TooLarge(format!("there are more than {most} subsemigroups")));
        }
        let mut set = FixedBitSet::with_capacity(structure.order());
        members.iter().for_each(|&x| set.insert(x as usize));
        found.push((members.len(), set));
        Ok(())
    })?;
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.ones().cmp(b.1.ones())));
    Ok(found.into_iter().map(|(_, set)| set.ones().map(|x| x as Element).collect()))
}

struct Search<'a> {
    structure: &'a Structure,
    table: Option<Table>,
    top_down: Vec<Element>,
    /// The place of each element in `top_down`.
    places: Vec<usize>,
    members: Vec<Element>,
    is_member: Vec<bool>,
    /// Each generator, and the number of members before it.
    generators: Vec<(Element, usize)>,
}

impl<'a> Search<'a> {
    fn new(structure: &'a Structure, control: &Control) -> Result<Search<'a>> {
        let (semigroup, order) = (structure.semigroup(), structure.order());
        let green = semigroup.green_within(control)?;
        let classes = semigroup.d_order(control)?.top_down().iter();
        let top_down: Vec<Element> = classes
            .flat_map(|&d| green.members(d))
            .copied()
            .filter(|&x| x < order as u32)
            .collect();
        let mut places = vec![0; order];
        top_down.iter().enumerate().for_each(|(place, &x)| places[x as usize] = place);
        Ok(Search {
            structure,
            table: (order <= TABULATED).then(|| structure.to_table_within(control)).transpose()?,
            top_down,
            places,
            members: Vec::new(),
            is_member: vec![false; order],
            generators: Vec::new(),
        })
    }

    /// Adds a generator. False, and stops halfway, if that brings in an element that precedes it.
    fn add(&mut self, added: Element) -> bool {
        let (old, first) = (self.members.len(), self.places[added as usize]);
        self.generators.push((added, old));
        self.members.push(added);
        self.is_member[added as usize] = true;
        if !(0..old).all(|at| self.include(added, self.members[at], first)) {
            return false;
        }
        let mut next = old;
        while let Some(&x) = self.members.get(next) {
            if !(0..self.generators.len()).all(|at| self.include(self.generators[at].0, x, first)) {
                return false;
            }
            next += 1;
        }
        true
    }

    /// Includes xy. False if it is new, and its place is before `first`.
    #[inline]
    fn include(&mut self, x: Element, y: Element, first: usize) -> bool {
        let product = match &self.table {
            Some(table) => table.get(x, y),
            None => self.structure.product(x, y),
        };
        let Some(new) = product.filter(|&xy| !self.is_member[xy as usize]) else { return true };
        self.is_member[new as usize] = true;
        self.members.push(new);
        self.places[new as usize] > first
    }

    /// Takes back the last generator.
    fn retract(&mut self) -> Option<Element> {
        let (generator, size) = self.generators.pop()?;
        self.members.drain(size..).for_each(|x| self.is_member[x as usize] = false);
        Some(generator)
    }
}
