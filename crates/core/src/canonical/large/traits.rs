//! What is known of each element before the search. None of it depends on the generators given.

use super::super::mix::mix;
use super::partition::{Partition, Vertex};
use super::powers::Powers;
use super::products::Products;
use crate::closure::Closure;
use crate::green::Green;
use crate::{Control, Element, Result, Semigroup, UnionFind};

/// Standing pivots may have this many products, or be four times as many as the essential classes.
const STANDING_PRODUCTS: u64 = 1 << 20;

/// The part that a D-class plays in the search. A class is *essential* if the elements strictly
/// above it do not generate it, so that every generating set meets it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tier {
    /// Essential, and one of many small ones: its elements are pivots from the start. This is how
    /// refinement sees a graph that the products of many generators encode.
    Standing,
    /// Essential: its elements become pivots when they are chosen.
    Essential { depth: u32 },
    /// Generated from above.
    Rest,
}

/// Elements come in this order within a tier. The numbers go into the first partition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Regularity {
    Idempotent = 0,
    Regular = 1,
    Irregular = 2,
}

pub(super) struct Traits<'a> {
    green: &'a Green,
    pub(super) powers: Powers,
    /// By D-class, the length of the longest chain that descends to it.
    depths: Vec<u32>,
    tiers: Vec<Tier>,
    /// By element, the size of its conjugacy class.
    conjugates: Vec<u32>,
    /// By element, the vertices of its R-class and its L-class.
    classes: Vec<[Vertex; 2]>,
    /// An element of each class that has a vertex of its own.
    members: Vec<Element>,
}

impl<'a> Traits<'a> {
    pub(super) fn new(products: &Products<'a>, control: &Control) -> Result<Self> {
        let semigroup = products.given;
        let green = semigroup.green_within(control)?;
        let depths = semigroup.d_order(control)?.depths();
        let tiers = tiers(semigroup, &depths, control)?;
        let mut vertices = [vec![None; green.r_count()], vec![None; green.l_count()]];
        let mut members = Vec::new();
        let classes_of = |x: Element| {
            let shape = green.shape(x);
            let sides = [(green.r_class(x), shape.columns), (green.l_class(x), shape.rows)];
            std::array::from_fn(|side| match sides[side] {
                (_, 1) if shape.h_order == 1 => x,
                (class, _) => *vertices[side][class as usize].get_or_insert_with(|| {
                    members.push(x);
                    (semigroup.order() + members.len() - 1) as Vertex
                }),
            })
        };
        let classes = semigroup.elements().map(classes_of).collect();
        let (powers, conjugates) =
            (Powers::new(products, control)?, conjugates(semigroup, control)?);
        Ok(Traits { green, powers, depths, tiers, conjugates, classes, members })
    }

    pub(super) fn order(&self) -> usize {
        self.classes.len()
    }

    /// The number of elements and of R- and L-classes with several elements.
    pub(super) fn vertices(&self) -> usize {
        self.classes.len() + self.members.len()
    }

    pub(super) fn tier(&self, x: Element) -> Tier {
        self.tiers[self.green.d_class(x) as usize]
    }

    pub(super) fn has_essential_tier(&self) -> bool {
        self.tiers.iter().any(|tier| matches!(tier, Tier::Essential { .. }))
    }

    pub(super) fn depth(&self, x: Element) -> u32 {
        self.depths[self.green.d_class(x) as usize]
    }

    pub(super) fn zero(&self) -> Option<Element> {
        let kernel = &self.green.d_classes()[self.green.minimal_ideal() as usize];
        (kernel.order() == 1).then_some(kernel.representative)
    }

    /// The vertices of the R-class and the L-class of `x`. A class of one element is that element.
    pub(super) fn classes(&self, x: Element) -> [Vertex; 2] {
        self.classes[x as usize]
    }

    /// An element of a class that is not itself an element.
    pub(super) fn member(&self, class: Vertex) -> Element {
        self.members[class as usize - self.classes.len()]
    }

    /// The order of the H-class of `x`, if that is a group.
    pub(super) fn group_order(&self, x: Element) -> Option<usize> {
        (self.powers.of(x).index == 1).then(|| self.green.shape(x).h_order as usize)
    }

    pub(super) fn regularity(&self, x: Element) -> Regularity {
        if self.powers.of(x).count() == 1 {
            Regularity::Idempotent
        } else if self.green.shape(x).is_regular() {
            Regularity::Regular
        } else {
            Regularity::Irregular
        }
    }

    pub(super) fn d_class(&self, x: Element) -> usize {
        self.green.d_class(x) as usize
    }

    pub(super) fn d_class_count(&self) -> usize {
        self.tiers.len()
    }

    pub(super) fn in_minimal_ideal(&self, x: Element) -> bool {
        self.green.d_class(x) == self.green.minimal_ideal()
    }

    pub(super) fn share_h_class(&self, x: Element, y: Element) -> bool {
        self.green.r_class(x) == self.green.r_class(y)
            && self.green.l_class(x) == self.green.l_class(y)
    }

    /// The partition by traits. Those on which the choice of a cell depends are not hashed, so
    /// that no collision can mix them.
    pub(super) fn first_partition(&self, hash_bits: u64) -> Partition {
        let mut partition = Partition::new(self.vertices());
        let n = self.classes.len() as Element;
        let zero = self.zero();
        for x in 0..n {
            let tier = match self.tier(x) {
                Tier::Standing => 1,
                Tier::Essential { depth } => 2 + u64::from(depth),
                Tier::Rest => 1 << 40,
            };
            partition
                .sign(x, tier << 3 | (self.regularity(x) as u64) << 1 | u64::from(zero == Some(x)));
        }
        for (class, &member) in (n..).zip(&self.members) {
            partition.sign(class, u64::MAX - u64::from(self.classes(member)[0] == class));
        }
        partition.split();

        let fold = |hash: u64, &number: &u32| mix(hash ^ u64::from(number));
        let class_hashes: Vec<u64> = (self.green.d_classes().iter().zip(&self.depths))
            .map(|(d, &depth)| [depth, d.rows, d.columns, d.h_order, d.idempotents])
            .map(|numbers| numbers.iter().fold(0, fold))
            .collect();
        for x in 0..n {
            let (powers, class) = (self.powers.of(x), self.green.d_class(x) as usize);
            let numbers = [powers.index, powers.period, self.conjugates[x as usize]];
            let hash = numbers.iter().fold(class_hashes[class], fold);
            partition.sign(x, hash & hash_bits);
        }
        partition.split();
        partition
    }
}

/// The size of each element's class under the least equivalence with uv ~ vu, which in a group is
/// conjugacy. Moving one generator at a time is enough. O(|A||S| α).
fn conjugates(semigroup: &Semigroup, control: &Control) -> Result<Vec<u32>> {
    let mut classes = UnionFind::new(semigroup.order());
    let mut pacer = control.pacer();
    for x in semigroup.elements() {
        pacer.step(semigroup.generators().len())?;
        for (&xa, &ax) in semigroup.right().row(x).iter().zip(semigroup.left().row(x)) {
            if xa != ax {
                classes.union(xa, ax);
            }
        }
    }
    Ok(semigroup.elements().map(|x| classes.size_of(x) as u32).collect())
}

/// The tier of each D-class. O(|A||S|).
fn tiers(semigroup: &Semigroup, depths: &[u32], control: &Control) -> Result<Vec<Tier>> {
    let (green, generators, mut pacer) =
        (semigroup.green(), semigroup.generators(), control.pacer());
    let class = |letter: usize| green.d_class(generators[letter]) as usize;
    let mut letters: Vec<usize> = (0..generators.len()).collect();
    letters.sort_by_key(|&letter| depths[class(letter)]);

    // Whatever lies strictly above a class is generated by the given generators that do.
    let (mut above, mut added) = (Closure::new(semigroup.order()), Vec::new());
    let mut essential = Vec::new();
    let deepest = letters.last().map(|&letter| depths[class(letter)]);
    for level in letters.chunk_by(|&a, &b| depths[class(a)] == depths[class(b)]) {
        let mut needed = level.to_vec();
        needed.retain(|&letter| !above.contains(generators[letter]));
        essential.extend(needed.iter().map(|&letter| class(letter)));
        for letter in needed {
            if Some(depths[class(letter)]) != deepest && !above.contains(generators[letter]) {
                added.push(letter);
                above.add(generators[letter], &mut pacer, |x, at, _| {
                    semigroup.right().target(x, added[at])
                })?;
            }
        }
    }

    let size = |class: usize| green.d_classes()[class].order() as u64;
    essential.sort_unstable_by_key(|&class| (size(class), class));
    essential.dedup();
    let count = essential.len() as u64;
    let allowance = (4 * count).max(STANDING_PRODUCTS / semigroup.order() as u64);
    let (mut tiers, mut total) = (vec![Tier::Rest; depths.len()], 0);
    for same_size in essential.chunk_by(|&a, &b| size(a) == size(b)) {
        total += size(same_size[0]) * same_size.len() as u64;
        for &class in same_size {
            let stands = size(class) <= count && total <= allowance;
            tiers[class] =
                if stands { Tier::Standing } else { Tier::Essential { depth: depths[class] } };
        }
    }
    Ok(tiers)
}
