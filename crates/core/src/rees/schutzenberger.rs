//! The group of an H-class.

use rustc_hash::FxHashMap;

use crate::closure::Closure;
use crate::green::Green;
use crate::{CayleyGraph, Control, Element, Result, Semigroup, Structure};

/// The group of the permutations of an H-class that are multiplications on the right.
///
/// If the H-class is a group, this is that group. All H-classes of a D-class have isomorphic ones.
#[derive(Clone, Debug)]
pub struct SchutzenbergerGroup {
    pub(super) group: Structure,
    /// The whole R-class, column after column, each in the order of the group's elements.
    pub(super) r_class: Vec<Element>,
    column: usize,
}

impl SchutzenbergerGroup {
    /// The group of the H-class of `x`, by Schreier's lemma on the columns of its R-class. It takes
    /// no products: O(|R| + |A|·columns + |H| log² |H|).
    pub fn at(semigroup: &Semigroup, x: Element, control: &Control) -> Result<SchutzenbergerGroup> {
        SchutzenbergerGroup::find(semigroup, semigroup.green_within(control)?, x, control)
    }

    /// As [`at`](Self::at), for a caller that holds Green's relations and sets no limit.
    pub fn of(semigroup: &Semigroup, green: &Green, x: Element) -> SchutzenbergerGroup {
        SchutzenbergerGroup::find(semigroup, green, x, &Control::default())
            .expect("the Schützenberger group acts regularly on its H-class")
    }

    pub(super) fn find(
        semigroup: &Semigroup,
        green: &Green,
        x: Element,
        control: &Control,
    ) -> Result<SchutzenbergerGroup> {
        let (right, origin) = (semigroup.right(), green.identity_of(x).unwrap_or(x));
        let mut members = vec![origin];
        members.extend(green.h_members(x).iter().filter(|&&y| y != origin));
        let (order, column) = (members.len(), green.column(x) as usize);
        let stays = |y: Element| green.r_class(y) == green.r_class(x);
        let place = |y: Element| stays(y).then(|| green.column(y) as usize);
        let r_class = spread(right, &members, column, green.shape(x).columns as usize, place);
        let values: FxHashMap<Element, Element> =
            r_class.iter().copied().zip((0..order as Element).cycle()).collect();

        let (mut closure, mut pacer) = (Closure::new(order), control.pacer());
        let mut permutations: Vec<Vec<Element>> = Vec::new();
        for cell in r_class.chunks_exact(order) {
            pacer.step(right.letters())?;
            for (letter, target) in right.row(cell[0]).iter().enumerate() {
                let value = values.get(target).copied();
                if let Some(g) = value.filter(|&g| g != 0 && !closure.contains(g)) {
                    let images = cell.iter().map(|&y| values[&right.target(y, letter)]);
                    permutations.push(images.collect());
                    closure.add(g, &mut pacer, |h, at, _| permutations[at][h as usize])?;
                }
            }
        }
        if permutations.is_empty() {
            permutations.push(vec![0]);
        }
        let targets = (0..order).flat_map(|g| permutations.iter().map(move |images| images[g]));
        let graph = CayleyGraph::new(permutations.len(), targets.collect())?;
        let group = Semigroup::from_right_graph_within(graph.row(0).to_vec(), graph, control)?;
        Ok(SchutzenbergerGroup { group: Structure::from_semigroup(group), r_class, column })
    }

    /// The group. Its identity is element 0.
    pub fn structure(&self) -> &Structure {
        &self.group
    }

    /// The group, by value.
    pub fn into_structure(self) -> Structure {
        self.group
    }

    /// The H-class: entry g is where g takes entry 0. If the H-class is a group, entry 0 is its
    /// idempotent and this is an isomorphism onto it.
    pub fn elements(&self) -> &[Element] {
        &self.r_class[self.column * self.group.order()..][..self.group.order()]
    }
}

/// Green's lemma: a generator that takes one element of a block to another block takes the whole
/// block there. Lists `count` blocks end to end, each in the order carried over from `block`, which
/// is number `start`. `place` gives the block of an element, if it lies in one.
pub(super) fn spread(
    graph: &CayleyGraph,
    block: &[Element],
    start: usize,
    count: usize,
    place: impl Fn(Element) -> Option<usize>,
) -> Vec<Element> {
    let len = block.len();
    let (mut blocks, mut is_filled) = (vec![0; len * count], vec![false; count]);
    blocks[start * len..][..len].copy_from_slice(block);
    is_filled[start] = true;
    let mut pending = vec![start];
    while let Some(from) = pending.pop() {
        for (letter, &target) in graph.row(blocks[from * len]).iter().enumerate() {
            if let Some(to) = place(target).filter(|&to| !is_filled[to]) {
                is_filled[to] = true;
                pending.push(to);
                for at in 0..len {
                    blocks[to * len + at] = graph.target(blocks[from * len + at], letter);
                }
            }
        }
    }
    blocks
}
