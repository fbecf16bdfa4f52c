//! One congruence.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashMap;

use super::action::{Action, close, relate};
use super::refine::coarsest;
use super::{NONE, Side};
use crate::elements::check_elements;
use crate::{CayleyGraph, Control, Element, Error, Kind, Result, Semigroup, Structure, UnionFind};

/// An equivalence that multiplication keeps, on one side or both.
///
/// Classes are numbered in the order of their least elements. Congruences sort from the finest to
/// the coarsest, so that each comes after all those inside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Congruence {
    side: Side,
    class_of: Vec<Element>,
    index: usize,
}

impl Congruence {
    /// From a label for each element. The labels may pass the order by one, as a sink does.
    pub(super) fn from_labels(side: Side, labels: impl ExactSizeIterator<Item = u32>) -> Self {
        let (mut numbers, mut index) = (vec![NONE; labels.len() + 1], 0);
        let number = |label: u32| {
            let number = &mut numbers[label as usize];
            if *number == NONE {
                (*number, index) = (index, index + 1);
            }
            *number
        };
        let class_of = labels.map(number).collect();
        Congruence { side, class_of, index: index as usize }
    }

    /// From a label for each vertex of an action.
    pub(super) fn of_action(action: &Action, labels: &[u32]) -> Congruence {
        Congruence::from_labels(action.side, labels[..action.structure.order()].iter().copied())
    }

    /// The least congruence.
    pub fn equality(structure: &Structure, side: Side) -> Congruence {
        Congruence::from_labels(side, structure.elements())
    }

    /// The greatest congruence, which in a semigroup has one class.
    pub fn greatest(structure: &Structure, side: Side, control: &Control) -> Result<Congruence> {
        Congruence::greatest_inside(structure, side, |_| (), control)
    }

    /// The least congruence that holds `pairs`. O(|A||S|α).
    ///
    /// In a semigroupoid it fails if no congruence holds them.
    pub fn generated_by(
        structure: &Structure,
        side: Side,
        pairs: &[[Element; 2]],
        control: &Control,
    ) -> Result<Congruence> {
        check_elements(structure.order(), pairs.as_flattened())?;
        let action = Action::new(structure, side, control)?;
        let least = close(&action.graph, pairs.iter().copied(), &mut control.pacer())?;
        if action.sink.is_some_and(|sink| least[sink as usize] != sink) {
            let message = "no congruence relates these arrows: a product that is defined for one \
                           would be undefined for another";
            return Err(Error::Invalid(message.to_owned()));
        }
        Ok(Congruence::of_action(&action, &least))
    }

    /// The greatest congruence in which related elements have one colour. O(|A||S| log |S|).
    pub fn greatest_inside<C: Ord>(
        structure: &Structure,
        side: Side,
        colour: impl Fn(Element) -> C,
        control: &Control,
    ) -> Result<Congruence> {
        let action = Action::new(structure, side, control)?;
        let colour = |x| (Some(x) != action.sink).then(|| colour(x));
        Ok(Congruence::of_action(&action, &coarsest(&action.graph, colour, &mut control.pacer())?))
    }

    /// The syntactic congruence of `subset`: the greatest for which it is a union of classes.
    pub fn syntactic(
        structure: &Structure,
        side: Side,
        subset: &[Element],
        control: &Control,
    ) -> Result<Congruence> {
        check_elements(structure.order(), subset)?;
        let mut is_inside = vec![false; structure.order()];
        subset.iter().for_each(|&x| is_inside[x as usize] = true);
        Congruence::greatest_inside(structure, side, |x| is_inside[x as usize], control)
    }

    /// The Rees congruence that makes one class of the ideal that `elements` generate on `side`.
    pub fn rees(
        structure: &Structure,
        side: Side,
        elements: &[Element],
        control: &Control,
    ) -> Result<Congruence> {
        need_semigroup(structure, "a Rees congruence")?;
        check_elements(structure.order(), elements)?;
        let action = Action::new(structure, side, control)?;
        let Some(&first) = elements.first() else {
            return Err(Error::Invalid("an ideal needs an element".to_owned()));
        };
        let members = elements.iter().chain(action.graph.row(first));
        let least = close(&action.graph, members.map(|&x| [first, x]), &mut control.pacer())?;
        Ok(Congruence::of_action(&action, &least))
    }

    /// The least congruence whose quotient is a group.
    pub fn least_group(structure: &Structure, control: &Control) -> Result<Congruence> {
        need_semigroup(structure, "the least group congruence")?;
        // A monoid is a group exactly when its identity lies in its minimal ideal.
        let semigroup = structure.semigroup();
        let green = semigroup.green_within(control)?;
        let e = green.idempotents_of(green.minimal_ideal())[0];
        let products = [semigroup.right().row(e), semigroup.left().row(e)];
        let pairs = products.iter().flat_map(|row| row.iter().zip(semigroup.generators()));
        let pairs: Vec<_> = pairs.map(|(&ea, &a)| [ea, a]).collect();
        Congruence::generated_by(structure, Side::TwoSided, &pairs, control)
    }

    /// The least congruence whose quotient is a semilattice.
    pub fn least_semilattice(structure: &Structure, control: &Control) -> Result<Congruence> {
        need_semigroup(structure, "the least semilattice congruence")?;
        let semigroup = structure.semigroup();
        let (right, left) = (semigroup.right(), semigroup.left());
        let pairs = semigroup.generators().iter().enumerate().flat_map(|(letter, &a)| {
            let commuted = right.row(a).iter().zip(left.row(a)).map(|(&ab, &ba)| [ab, ba]);
            commuted.chain([[a, right.target(a, letter)]])
        });
        let action = Action::new(structure, Side::TwoSided, control)?;
        Ok(Congruence::of_action(&action, &close(&action.graph, pairs, &mut control.pacer())?))
    }

    /// The side or sides for which it was made.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The number of classes.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The class of each element, which is the map onto the [`quotient`](Self::quotient).
    pub fn class_of(&self) -> &[Element] {
        &self.class_of
    }

    /// Whether x ~ y.
    pub fn relates(&self, x: Element, y: Element) -> bool {
        self.class_of[x as usize] == self.class_of[y as usize]
    }

    /// Whether it relates no two elements.
    pub fn is_equality(&self) -> bool {
        self.index == self.class_of.len()
    }

    /// The members of each class, in increasing order.
    pub fn classes(&self) -> Vec<Vec<Element>> {
        let mut classes = vec![Vec::new(); self.index];
        (0..).zip(&self.class_of).for_each(|(x, &class)| classes[class as usize].push(x));
        classes
    }

    /// The least element of each class.
    pub fn representatives(&self) -> Vec<Element> {
        let mut least = Vec::with_capacity(self.index);
        for (x, &class) in (0..).zip(&self.class_of) {
            least.extend((class as usize == least.len()).then_some(x));
        }
        least
    }

    /// The size of each class.
    pub fn class_sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.index];
        self.class_of.iter().for_each(|&class| sizes[class as usize] += 1);
        sizes
    }

    /// Each element that is not the least of its class, after that least one.
    pub(super) fn spanning_pairs(&self) -> Vec<[Element; 2]> {
        let least = self.representatives();
        let pairs = (0..).zip(&self.class_of).map(|(x, &class)| [least[class as usize], x]);
        pairs.filter(|[least, x]| least != x).collect()
    }

    /// Whether `other` relates all that this does.
    pub fn is_inside(&self, other: &Congruence) -> bool {
        let mut images = Vec::new();
        self.class_of.len() == other.class_of.len()
            && self.index >= other.index
            && self.class_of.iter().zip(&other.class_of).all(|(&class, &image)| {
                images.extend((class as usize == images.len()).then_some(image));
                images[class as usize] == image
            })
    }

    /// The intersection of two congruences of one structure. A left and a right one have none.
    pub fn meet(&self, other: &Congruence) -> Result<Congruence> {
        let side = self.shared_side(other)?;
        let mut numbers = FxHashMap::default();
        let labels = self.class_of.iter().zip(&other.class_of).map(|classes| {
            let next = numbers.len() as u32;
            *numbers.entry(classes).or_insert(next)
        });
        Ok(Congruence::from_labels(side, labels))
    }

    /// The least congruence that holds two of one structure. A left and a right one have none.
    pub fn join(&self, other: &Congruence) -> Result<Congruence> {
        let side = self.shared_side(other)?;
        let mut joined = UnionFind::new(self.index);
        for [x, y] in other.spanning_pairs() {
            joined.union(self.class_of[x as usize], self.class_of[y as usize]);
        }
        Ok(Congruence::from_labels(side, self.class_of.iter().map(|&class| joined.find(class))))
    }

    /// The kernel of the map onto the quotient, and from there onto its quotient by `next`.
    pub(super) fn followed_by(&self, next: &Congruence) -> Congruence {
        Congruence::from_labels(self.side, self.class_of.iter().map(|&x| next.class_of[x as usize]))
    }

    fn shared_side(&self, other: &Congruence) -> Result<Side> {
        let fault = match (self.side, other.side) {
            _ if self.class_of.len() != other.class_of.len() => "are of different structures",
            (Side::Left, Side::Right) | (Side::Right, Side::Left) => "are of opposite sides",
            (Side::TwoSided, side) | (side, _) => return Ok(side),
        };
        Err(Error::Invalid(format!("the congruences {fault}")))
    }

    /// The structure whose elements are the classes, on the images of the same generators.
    /// It fails unless this is a two-sided congruence of `structure`. O(|A||S|).
    pub fn quotient(&self, structure: &Structure, control: &Control) -> Result<Structure> {
        let invalid = || Error::Invalid("only a two-sided congruence has a quotient".to_owned());
        if structure.order() != self.class_of.len() {
            return Err(Error::Invalid("the congruence is of another structure".to_owned()));
        }
        let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
        let class = |&x: &Element| self.class_of.get(x as usize).map_or(self.index as u32, |&c| c);
        let mut least = self.representatives();
        least.extend(structure.order() as Element..semigroup.order() as Element);
        let mut image = |graph: &CayleyGraph| {
            let targets = least.iter().flat_map(|&x| graph.row(x)).map(class).collect();
            let image = CayleyGraph::from_valid_edges(graph.letters(), targets);
            for x in structure.elements() {
                pacer.step(graph.letters())?;
                if !graph.row(x).iter().map(class).eq(image.row(class(&x)).iter().copied()) {
                    return Err(invalid());
                }
            }
            Ok(image)
        };
        let (right, left) = (image(semigroup.right())?, image(semigroup.left())?);
        let generators = semigroup.generators().iter().map(class).collect();
        let quotient = Semigroup::from_graphs(generators, right, left, &mut pacer)?;
        Ok(Structure::from_sunk(structure.kind(), quotient))
    }

    /// A few pairs that generate it, of which none follows from those before.
    pub fn generating_pairs(
        &self,
        structure: &Structure,
        control: &Control,
    ) -> Result<Vec<[Element; 2]>> {
        if structure.order() != self.class_of.len() {
            return Err(Error::Invalid("the congruence is of another structure".to_owned()));
        }
        let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
        let (green, depths) =
            (semigroup.green_within(control)?, semigroup.d_order(control)?.depths());
        // A pair that lies high in the J-order has most consequences.
        let mut pairs = self.spanning_pairs();
        pairs.sort_by_key(|pair| {
            let [x, y] = pair.map(|x| depths[green.d_class(x) as usize]);
            (x.min(y), Reverse(x.max(y)))
        });
        let graph = Action::new(structure, self.side, control)?.graph;
        let (mut chosen, mut classes) = (Vec::new(), UnionFind::new(graph.order()));
        for pair in pairs {
            chosen.extend(relate(&graph, &mut classes, pair, &mut pacer)?.then_some(pair));
        }
        Ok(chosen)
    }
}

impl Ord for Congruence {
    fn cmp(&self, other: &Congruence) -> Ordering {
        (other.index.cmp(&self.index))
            .then_with(|| self.class_of.cmp(&other.class_of))
            .then_with(|| self.side.name().cmp(other.side.name()))
    }
}

impl PartialOrd for Congruence {
    fn partial_cmp(&self, other: &Congruence) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(super) fn need_semigroup(structure: &Structure, what: &str) -> Result<()> {
    match structure.kind() {
        Kind::Semigroup => Ok(()),
        Kind::Semigroupoid => {
            Err(Error::Invalid(format!("{what} needs a semigroup, and this is a semigroupoid")))
        }
    }
}
