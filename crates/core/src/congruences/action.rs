//! The multiplications that a congruence must survive, as one graph.

use rustc_hash::FxHashSet;

use super::{NONE, Side};
use crate::green::Components;
use crate::{CayleyGraph, Control, Element, Kind, Pacer, Result, Structure, UnionFind};

/// A structure, acted on by its generators from one side or both.
pub(super) struct Action<'a> {
    pub structure: &'a Structure,
    pub side: Side,
    pub graph: CayleyGraph,
    /// That of a semigroupoid, which must stay alone in its class.
    pub sink: Option<Element>,
}

impl<'a> Action<'a> {
    pub fn new(structure: &'a Structure, side: Side, control: &Control) -> Result<Action<'a>> {
        let semigroup = structure.semigroup();
        let graphs = match side {
            Side::Left => vec![semigroup.left()],
            Side::TwoSided if !semigroup.is_commutative() => {
                vec![semigroup.right(), semigroup.left()]
            }
            _ => vec![semigroup.right()],
        };
        let (generators, mut seen) = (semigroup.generators(), FxHashSet::default());
        let distinct: Vec<usize> =
            (0..generators.len()).filter(|&a| seen.insert(generators[a])).collect();
        let letters = distinct.len() * graphs.len();
        // The searches copy the graph, and read it backwards.
        control.check_memory(20 * letters * semigroup.order(), "the search for congruences")?;
        let mut targets = Vec::with_capacity(letters * semigroup.order());
        let mut pacer = control.pacer();
        for x in semigroup.elements() {
            pacer.step(letters)?;
            for &a in &distinct {
                targets.extend(graphs.iter().map(|graph| graph.target(x, a)));
            }
        }
        let sink = (structure.kind() == Kind::Semigroupoid).then_some(structure.order() as Element);
        Ok(Action { structure, side, graph: CayleyGraph::from_valid_edges(letters, targets), sink })
    }
}

/// Coarsens a congruence so that it holds a pair, and says whether that was new.
///
/// Only a pair that merges two classes is multiplied out, so all calls take O(edges · α) together.
pub(super) fn relate(
    graph: &CayleyGraph,
    classes: &mut UnionFind,
    [x, y]: [Element; 2],
    pacer: &mut Pacer,
) -> Result<bool> {
    pacer.step(1)?;
    if !classes.union(x, y) {
        return Ok(false);
    }
    let mut pending = vec![(x, y)];
    while let Some((x, y)) = pending.pop() {
        pacer.step(graph.letters())?;
        let images = graph.row(x).iter().copied().zip(graph.row(y).iter().copied());
        pending.extend(images.filter(|&(xa, ya)| xa != ya && classes.union(xa, ya)));
    }
    Ok(true)
}

/// For each vertex, the least one in its class of the congruence that `pairs` generate.
pub(super) fn close(
    graph: &CayleyGraph,
    pairs: impl IntoIterator<Item = [Element; 2]>,
    pacer: &mut Pacer,
) -> Result<Vec<Element>> {
    let mut classes = UnionFind::new(graph.order());
    for pair in pairs {
        relate(graph, &mut classes, pair, pacer)?;
    }
    pacer.step(graph.order())?;
    let mut least = vec![NONE; graph.order()];
    let least_of = |x: Element| {
        let least = &mut least[classes.find(x) as usize];
        *least = x.min(*least);
        *least
    };
    Ok((0..graph.order() as Element).map(least_of).collect())
}

/// One pair from each strongly connected component of the action on the pairs that a congruence
/// relates, given as a class for each vertex. The pairs of a component generate one congruence.
///
/// Linear in the number of those pairs, in time and in memory.
pub(super) fn pairs_up_to_translation(
    graph: &CayleyGraph,
    class_of: &[u32],
    control: &Control,
) -> Result<Vec<[Element; 2]>> {
    let mut classes = vec![Vec::new(); graph.order()];
    // The number of the pair x < y is `first[y] + rank[x]`. Number 0 stands for every pair (x, x).
    let (mut rank, mut first, mut count) = (Vec::new(), Vec::new(), 1usize);
    for (y, &class) in (0..).zip(class_of) {
        let class: &mut Vec<Element> = &mut classes[class as usize];
        rank.push(class.len());
        first.push(count);
        count += class.len();
        class.push(y);
    }
    let bytes = match count < NONE as usize {
        true => count.saturating_mul(4 * graph.letters() + 16),
        false => usize::MAX / 2,
    };
    control.check_memory(bytes, format_args!("comparing {} pairs of elements", count - 1))?;
    let pairs = || {
        (0..).zip(class_of).flat_map(|(y, &class): (Element, &u32)| {
            classes[class as usize][..rank[y as usize]].iter().map(move |&x| [x, y])
        })
    };
    let number = |(&x, &y): (&Element, &Element)| match x == y {
        true => 0,
        false => (first[x.max(y) as usize] + rank[x.min(y) as usize]) as u32,
    };
    let mut targets = Vec::with_capacity(count * graph.letters());
    targets.resize(graph.letters(), 0);
    let mut pacer = control.pacer();
    for [x, y] in pairs() {
        pacer.step(graph.letters())?;
        targets.extend(graph.row(x).iter().zip(graph.row(y)).map(number));
    }
    let components = Components::new(&CayleyGraph::from_valid_edges(graph.letters(), targets));
    let mut is_new = vec![true; components.sizes.len()];
    let firsts = pairs()
        .zip(&components.of[1..])
        .filter(|&(_, &component)| std::mem::take(&mut is_new[component as usize]));
    Ok(firsts.map(|(pair, _)| pair).collect())
}
