//! Smallest generating sets of large structures.
//!
//! The factors of an element lie in its J-class or above it. So each J-class needs its own number
//! of generators, whichever were chosen above it, and the rank is their sum. For each class the
//! search runs upwards from a lower bound (Gray, *The minimal number of generators of a finite
//! semigroup*, 2014, has the exact figure for a class with nothing above it).

mod bounds;
mod class;

use bounds::Sources;
use class::Closure;
pub(super) use class::{Entries, JClass};
use rustc_hash::FxHashMap;

use super::Random;
use crate::green::Green;
use crate::{Control, Element, Error, Result, Structure};

/// `None` if the budget runs out first.
pub(super) fn smallest_generating_set(
    structure: &Structure,
    green: &Green,
    control: &Control,
) -> Result<Option<Vec<Element>>> {
    let semigroup = structure.semigroup();
    let entries = Entries::new(semigroup, green);
    let budget = control.budgeted();
    let mut generators = Vec::new();
    for d in entries.classes_with_letters() {
        let shape = &green.d_classes()[d as usize];
        if shape.representative as usize == structure.order() {
            continue;
        }
        if !shape.is_regular() || shape.order() == 1 {
            // Elements above the class carry any member to any other.
            generators.extend(entries.of(d).is_empty().then_some(shape.representative));
            continue;
        }
        match generators_of(&JClass::new(semigroup, green, &entries, d), &budget) {
            Ok(chosen) => generators.extend(chosen),
            Err(Error::OutOfTime) => return control.check().map(|()| None),
            Err(error) => return Err(error),
        }
    }
    generators.sort_unstable();
    Ok(Some(generators))
}

fn generators_of(class: &JClass, control: &Control) -> Result<Vec<Element>> {
    let inherited = class.inherited();
    if class.is_all(&inherited) {
        return Ok(Vec::new());
    }
    let mut given: Vec<Element> = class.letters().map(|(_, a)| a).collect();
    given.sort_unstable();
    given.dedup();
    let (rows, columns) = (Sources::of_rows(class)?, Sources::of_columns(class)?);
    let mut least = rows.lines.len().max(columns.lines.len()).max(1);
    if least < given.len() {
        least = least.max(bounds::by_cycles(class));
    }
    if least < given.len() {
        least = bounds::by_characters(class, least, control)?;
    }
    let seen = FxHashMap::default();
    let mut search = Search { class, control, rows, columns, seen, random: Random::default() };
    for size in least..given.len() {
        for _ in 0..64 + 16 * size {
            if let Some(chosen) = search.guess(inherited.clone(), size)? {
                return Ok(chosen);
            }
        }
        if let Some(chosen) = search.exhaust(&inherited, size)? {
            return Ok(chosen);
        }
    }
    Ok(given)
}

struct Search<'a> {
    class: &'a JClass<'a>,
    control: &'a Control,
    rows: Sources,
    columns: Sources,
    /// Closures that cannot be completed, and with how many more elements.
    seen: FxHashMap<Vec<u64>, usize>,
    random: Random,
}

impl Search<'_> {
    /// `size` lines in random order, among them one of each source.
    fn random_lines(&mut self, side: fn(&Self) -> &Sources, size: usize) -> Vec<u32> {
        let mut lines = Vec::with_capacity(size);
        for place in 0..size {
            lines.push(match side(self).lines.get(place).map(Vec::len) {
                Some(choices) => {
                    let choice = self.random.below(choices);
                    side(self).lines[place][choice]
                }
                None => {
                    let choices = side(self).of.len();
                    self.random.below(choices) as u32
                }
            });
            lines.swap(place, self.random.below(place + 1));
        }
        lines
    }

    fn guess(&mut self, mut closure: Closure, size: usize) -> Result<Option<Vec<Element>>> {
        let rows = self.random_lines(|search| &search.rows, size);
        let mut columns = self.random_lines(|search| &search.columns, size);
        let egg_box = self.class.green.egg_box(self.class.d);
        for row in rows {
            // An element that already follows would be wasted, so look a little for another.
            let mut pick = (0, egg_box.cell(row, columns[0])[0]);
            for _ in 0..16 {
                let place = self.random.below(columns.len());
                let cell = egg_box.cell(row, columns[place]);
                pick = (place, cell[self.random.below(cell.len())]);
                if !self.class.has(&closure, pick.1) {
                    break;
                }
            }
            columns.swap_remove(pick.0);
            self.class.extend(&mut closure, pick.1, self.control)?;
        }
        Ok(self.class.is_all(&closure).then_some(closure.chosen))
    }

    /// Tries every way of adding `size` more elements.
    fn exhaust(&mut self, closure: &Closure, size: usize) -> Result<Option<Vec<Element>>> {
        let (class, chosen) = (self.class, &closure.chosen);
        if class.is_all(closure) {
            return Ok(Some(chosen.clone()));
        }
        if size == 0
            || self.rows.missed_by(chosen.iter().map(|&x| class.green.row(x))) > size
            || self.columns.missed_by(chosen.iter().map(|&x| class.green.column(x))) > size
            || self.seen.get(&closure.bits).is_some_and(|&tried| tried >= size)
        {
            return Ok(None);
        }
        for &x in class.members.iter().filter(|&&x| !class.has(closure, x)) {
            let mut larger = closure.clone();
            class.extend(&mut larger, x, self.control)?;
            if let Some(chosen) = self.exhaust(&larger, size - 1)? {
                return Ok(Some(chosen));
            }
        }
        if self.seen.len() * (8 * closure.bits.len() + 64) < self.control.memory() / 8 {
            self.seen.insert(closure.bits.clone(), size);
        }
        Ok(None)
    }
}
