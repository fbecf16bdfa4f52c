//! Green's relations, from the Cayley graphs (Froidure and Pin, *Algorithms for computing finite
//! semigroups*, §4).

mod blocks;
mod components;
mod egg_box;
mod order;
mod survey;

use std::sync::OnceLock;

pub use blocks::{Block, blocks};
pub(crate) use components::Components;
pub use egg_box::EggBox;
pub use order::DOrder;

use crate::{Element, Pacer, Result, Semigroup};

/// The shape of one D-class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DClass {
    /// Its element with the least word, which lies in row 0 and column 0.
    pub representative: Element,
    /// The number of its R-classes.
    pub rows: u32,
    /// The number of its L-classes.
    pub columns: u32,
    /// The order of each of its H-classes.
    pub h_order: u32,
    /// The number of its idempotents.
    pub idempotents: u32,
    first_idempotent: u32,
    first_h_class: u32,
}

impl DClass {
    /// The number of its elements.
    pub fn order(&self) -> usize {
        self.rows as usize * self.columns as usize * self.h_order as usize
    }

    /// Whether it holds an idempotent.
    pub fn is_regular(&self) -> bool {
        self.idempotents > 0
    }
}

/// The R-, L-, H- and D-classes of a semigroup, and its idempotents. D and J agree.
///
/// Classes of each kind are numbered from 0. D-classes come in the order of their least words;
/// [`d_order`](Self::d_order) sorts them from the top down.
#[derive(Clone, Debug)]
pub struct Green {
    r: Vec<u32>,
    l: Vec<u32>,
    /// For each R-class, its D-class and its row there.
    rows: Vec<(u32, u32)>,
    /// For each L-class, its column in its D-class.
    columns: Vec<u32>,
    d_classes: Vec<DClass>,
    h_count: usize,
    idempotents: Vec<Element>,
    minimal_ideal: u32,
    /// The elements, sorted by H-class.
    members: OnceLock<(Vec<u32>, Vec<Element>)>,
}

impl Green {
    /// Finds the classes in O(|A||S|), and each idempotent by a few products.
    /// [`Semigroup::green`] does so once, and keeps the result.
    pub fn new(semigroup: &Semigroup) -> Green {
        Pacer::unstopped(|pacer| Green::paced(semigroup, pacer))
    }

    pub(crate) fn paced(semigroup: &Semigroup, pacer: &mut Pacer) -> Result<Green> {
        const WORTH_A_THREAD: usize = 1 << 14;
        let right = || Components::of_cayley_graph(semigroup.right(), semigroup.left(), pacer);
        let left = || Components::of_cayley_graph(semigroup.left(), semigroup.right(), pacer);
        let (r, l) = match semigroup.order() {
            ..WORTH_A_THREAD => (right(), left()),
            order if is_group(semigroup) => {
                (Ok(Components::single(order)), Ok(Components::single(order)))
            }
            _ => rayon::join(right, left),
        };
        survey::survey(semigroup, r?, l?, pacer)
    }

    /// The number of the R-class of `x`.
    #[inline]
    pub fn r_class(&self, x: Element) -> u32 {
        self.r[x as usize]
    }

    /// The number of the L-class of `x`.
    #[inline]
    pub fn l_class(&self, x: Element) -> u32 {
        self.l[x as usize]
    }

    /// The number of the D-class of `x`, which indexes [`d_classes`](Self::d_classes).
    #[inline]
    pub fn d_class(&self, x: Element) -> u32 {
        self.rows[self.r_class(x) as usize].0
    }

    /// The number of the H-class of `x`. Those of one D-class are consecutive, row after row.
    #[inline]
    pub fn h_class(&self, x: Element) -> u32 {
        let class = self.shape(x);
        class.first_h_class + self.row(x) * class.columns + self.column(x)
    }

    /// The row of `x` in the egg-box of its D-class.
    #[inline]
    pub fn row(&self, x: Element) -> u32 {
        self.rows[self.r_class(x) as usize].1
    }

    /// The column of `x` in the egg-box of its D-class.
    #[inline]
    pub fn column(&self, x: Element) -> u32 {
        self.columns[self.l_class(x) as usize]
    }

    /// The shape of the D-class of `x`.
    #[inline]
    pub fn shape(&self, x: Element) -> &DClass {
        &self.d_classes[self.d_class(x) as usize]
    }

    /// The number of R-classes.
    pub fn r_count(&self) -> usize {
        self.rows.len()
    }

    /// The number of L-classes.
    pub fn l_count(&self) -> usize {
        self.columns.len()
    }

    /// The number of H-classes.
    pub fn h_count(&self) -> usize {
        self.h_count
    }

    /// The D-classes, by number.
    pub fn d_classes(&self) -> &[DClass] {
        &self.d_classes
    }

    /// The number of the D-class that is the minimal ideal.
    pub fn minimal_ideal(&self) -> u32 {
        self.minimal_ideal
    }

    /// All idempotents, in the order of their H-classes.
    pub fn idempotents(&self) -> &[Element] {
        &self.idempotents
    }

    /// The idempotents of D-class `d`, row after row.
    pub fn idempotents_of(&self, d: u32) -> &[Element] {
        let class = &self.d_classes[d as usize];
        &self.idempotents[class.first_idempotent as usize..][..class.idempotents as usize]
    }

    /// The idempotent in the H-class of `x`, if that is a group.
    pub fn identity_of(&self, x: Element) -> Option<Element> {
        self.egg_box(self.d_class(x)).idempotent(self.row(x), self.column(x))
    }

    /// Whether xx = x.
    pub fn is_idempotent(&self, x: Element) -> bool {
        self.identity_of(x) == Some(x)
    }

    /// D-class `d` as a grid of H-classes.
    pub fn egg_box(&self, d: u32) -> EggBox<'_> {
        EggBox::new(self, d)
    }

    /// The elements of the H-class of `x`, in increasing order.
    pub fn h_members(&self, x: Element) -> &[Element] {
        self.egg_box(self.d_class(x)).cell(self.row(x), self.column(x))
    }

    /// The partial order on the D-classes of `semigroup`, from which `self` was made. O(|A||S|).
    /// [`Semigroup::d_order`] keeps the result.
    pub fn d_order(&self, semigroup: &Semigroup) -> DOrder {
        Pacer::unstopped(|pacer| DOrder::new(semigroup, self, pacer))
    }

    /// The elements of D-class `d`, H-class after H-class. The first call sorts all elements.
    pub fn members(&self, d: u32) -> &[Element] {
        let (starts, sorted) = self.members.get_or_init(|| {
            let mut starts = Vec::with_capacity(self.d_classes.len());
            let mut next = Vec::with_capacity(self.h_count);
            let mut start = 0;
            for class in &self.d_classes {
                starts.push(start);
                next.extend((0..class.rows * class.columns).map(|h| start + h * class.h_order));
                start += class.order() as u32;
            }
            let mut sorted = vec![0; self.r.len()];
            for x in 0..self.r.len() as Element {
                let place = &mut next[self.h_class(x) as usize];
                sorted[*place as usize] = x;
                *place += 1;
            }
            (starts, sorted)
        });
        &sorted[starts[d as usize] as usize..][..self.d_classes[d as usize].order()]
    }
}

/// Whether a power of each generator is the identity.
fn is_group(semigroup: &Semigroup) -> bool {
    let generators = semigroup.generators();
    let is_identity = |e: Element| {
        semigroup.right().row(e) == generators && semigroup.left().row(e) == generators
    };
    generators.iter().all(|&a| is_identity(semigroup.omega(a)))
}
