//! Lower bounds on the number of generators that a regular J-class needs.

use super::JClass;
use crate::green::Components;
use crate::rees::SchutzenbergerGroup;
use crate::{CayleyGraph, Control, Element, Result};

/// The rows, or the columns, of a J-class that need a generator of their own.
///
/// The row of a product is the row of its first factor in the class, moved by outer letters. So
/// each strong component of that action which nothing else leads to must hold a generator.
pub(super) struct Sources {
    /// For each line, the source that holds it.
    pub of: Vec<Option<usize>>,
    /// The lines of each source.
    pub lines: Vec<Vec<u32>>,
}

impl Sources {
    pub fn of_rows(class: &JClass) -> Result<Sources> {
        let egg_box = class.green.egg_box(class.d);
        let rows: Vec<Element> = (0..egg_box.shape().rows).map(|i| egg_box.cell(i, 0)[0]).collect();
        Sources::new(class, class.semigroup.left(), &rows, |x| class.green.row(x))
    }

    pub fn of_columns(class: &JClass) -> Result<Sources> {
        let egg_box = class.green.egg_box(class.d);
        let columns: Vec<Element> =
            (0..egg_box.shape().columns).map(|j| egg_box.cell(0, j)[0]).collect();
        Sources::new(class, class.semigroup.right(), &columns, |x| class.green.column(x))
    }

    fn new(
        class: &JClass,
        graph: &CayleyGraph,
        representatives: &[Element],
        line_of: impl Fn(Element) -> u32,
    ) -> Result<Sources> {
        let mut edges = Vec::new();
        for (line, &x) in (0..).zip(representatives) {
            let images = class.outer.iter().map(|&letter| graph.target(x, letter));
            edges.extend(images.map(|y| if class.holds(y) { line_of(y) } else { line }));
            edges.push(line);
        }
        let action = CayleyGraph::new(class.outer.len() + 1, edges)?;
        let components = Components::new(&action);
        let component = |line: u32| components.of[line as usize] as usize;
        let mut is_reached = vec![false; components.sizes.len()];
        class.inherited().found.iter().for_each(|&x| is_reached[component(line_of(x))] = true);
        for line in 0..representatives.len() as u32 {
            for &next in action.row(line) {
                is_reached[component(next)] |= component(next) != component(line);
            }
        }
        let mut numbers = vec![None; is_reached.len()];
        let mut sources = Sources { of: Vec::new(), lines: Vec::new() };
        for line in 0..representatives.len() as u32 {
            let source = (!is_reached[component(line)])
                .then(|| *numbers[component(line)].get_or_insert(sources.lines.len()));
            if let Some(source) = source {
                sources.lines.resize(sources.lines.len().max(source + 1), Vec::new());
                sources.lines[source].push(line);
            }
            sources.of.push(source);
        }
        Ok(sources)
    }

    /// The number of sources that hold none of these lines.
    pub fn missed_by(&self, lines: impl Iterator<Item = u32>) -> usize {
        let mut is_missed = vec![true; self.lines.len()];
        lines
            .filter_map(|line| self.of[line as usize])
            .for_each(|source| is_missed[source] = false);
        is_missed.into_iter().filter(|&missed| missed).count()
    }
}

/// One more than the rows, for a Brandt semigroup over a group that is not abelian, if what lies
/// above gives it no help. With one generator a row, they form one cycle and give a cyclic group.
pub(super) fn by_cycles(class: &JClass) -> usize {
    let (semigroup, shape) = (class.semigroup, class.green.egg_box(class.d).shape());
    let moves = |e: Element, letter: usize| {
        let products = [semigroup.right(), semigroup.left()].map(|graph| graph.target(e, letter));
        products.iter().any(|&x| x != e && class.holds(x))
    };
    let is_helped = |&e: &Element| class.outer.iter().any(|&letter| moves(e, letter));
    let is_abelian = || match shape.order() == semigroup.order() {
        true => semigroup.is_commutative(),
        false => {
            let group = SchutzenbergerGroup::of(semigroup, class.green, shape.representative);
            group.structure().semigroup().is_commutative()
        }
    };
    let applies = (shape.rows, shape.columns) == (shape.idempotents, shape.idempotents)
        && !class.green.idempotents_of(class.d).iter().any(is_helped)
        && !is_abelian();
    if applies { shape.rows as usize + 1 } else { 0 }
}

/// The largest dimension, over the primes p, of the space of maps from the class to Z/pZ that
/// turn products into sums and give weight 0 to everything above.
///
/// Such a map is fixed by its values on the class's generators, so there are at least that many.
/// For a p-group this is its rank, by Burnside's basis theorem.
pub(super) fn by_characters(class: &JClass, known: usize, control: &Control) -> Result<usize> {
    let mut bound = known;
    // A prime that does not divide the order of the group gives no more than any other.
    let mut rest = class.green.d_classes()[class.d as usize].h_order.max(2);
    let mut prime = 2;
    while rest > 1 {
        if u64::from(prime).pow(2) > rest.into() {
            prime = rest;
        }
        if rest.is_multiple_of(prime) {
            bound = bound.max(character_dimension(class, prime.into(), bound, control)?);
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        prime += 1;
    }
    Ok(bound)
}

/// Starts with a map for each letter of the class, and spends one on each relation that fails.
/// Gives up once no more than `known` are left.
fn character_dimension(class: &JClass, p: u64, known: usize, control: &Control) -> Result<usize> {
    let (semigroup, right) = (class.semigroup, class.semigroup.right());
    let inner: Vec<usize> = class.letters().map(|(letter, _)| letter).collect();
    if inner.len() * class.places() > control.memory() / 8 {
        return Ok(known);
    }
    // Each map holds a value for each place, then for each letter, then a zero for all else.
    let (letter_slot, zero) = (class.places(), class.places() + right.letters());
    let slot = |x: Element| class.place(x).unwrap_or(zero);
    let mut maps: Vec<Vec<u32>> = vec![vec![0; zero + 1]; inner.len()];
    maps.iter_mut().zip(&inner).for_each(|(map, letter)| map[letter_slot + letter] = 1);
    for &x in semigroup.shortlex().iter().filter(|&&x| class.holds(x)) {
        let (prefix, letter) = semigroup.split_last(x);
        let (x, prefix) = (slot(x), prefix.map_or(zero, slot));
        for map in &mut maps {
            map[x] = ((u64::from(map[prefix]) + u64::from(map[letter_slot + letter])) % p) as u32;
        }
    }
    let factors = std::iter::once(None).chain(semigroup.elements().map(Some));
    for (done, x) in factors.enumerate() {
        if done % 1024 == 0 {
            control.check()?;
        }
        let products = x.map_or(semigroup.generators(), |x| right.row(x));
        for (letter, &xa) in products.iter().enumerate() {
            let Some(xa) = class.place(xa) else { continue };
            let x = x.map_or(zero, slot);
            let defect = |map: &[u32]| {
                (u64::from(map[x]) + u64::from(map[letter_slot + letter]) + p - u64::from(map[xa]))
                    % p
            };
            let Some(failing) = maps.iter().position(|map| defect(map) != 0) else { continue };
            let pivot = maps.swap_remove(failing);
            if maps.len() <= known {
                return Ok(known);
            }
            let scale = defect(&pivot);
            for map in maps.iter_mut().filter(|map| defect(map) != 0) {
                let weight = p - defect(map);
                for (value, &other) in map.iter_mut().zip(&pivot) {
                    *value =
                        ((u64::from(*value) * scale % p + u64::from(other) * weight) % p) as u32;
                }
            }
        }
    }
    Ok(maps.len())
}
