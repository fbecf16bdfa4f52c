//! Two-sided ideals, Rees quotients and principal factors.
//!
//! An ideal is a non-empty set of D-classes that holds every class below one of its own, so all the
//! work is on the order of the D-classes. In a semigroupoid only defined products count.

mod count;

pub use count::count_ideals;
use fixedbitset::FixedBitSet;

use crate::subsemigroups::Section;
use crate::{Control, Element, Error, Kind, Result, Structure};

/// A non-empty two-sided ideal. Its methods take the structure in which it was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ideal {
    order: usize,
    /// The numbers of its D-classes.
    classes: FixedBitSet,
}

impl Ideal {
    fn new(structure: &Structure, classes: FixedBitSet) -> Ideal {
        let shapes = structure.semigroup().green().d_classes();
        Ideal { order: classes.ones().map(|d| shapes[d].order()).sum(), classes }
    }

    /// The number of its elements.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Whether `other` holds all of it.
    pub fn lies_in(&self, other: &Ideal) -> bool {
        self.classes.is_subset(&other.classes)
    }

    /// Its elements, in increasing order.
    pub fn elements(&self, structure: &Structure) -> Vec<Element> {
        self.sift(structure, true)
    }

    /// The fewest elements that generate it as an ideal: one from each of its maximal D-classes.
    pub fn generators(&self, structure: &Structure, control: &Control) -> Result<Vec<Element>> {
        let (semigroup, mut maximal) = (structure.semigroup(), self.classes.clone());
        let order = semigroup.d_order(control)?;
        for d in self.classes.ones() {
            order.steps(d as u32).iter().for_each(|&lower| maximal.remove(lower as usize));
        }
        Ok(maximal.ones().map(|d| semigroup.green().d_classes()[d].representative).collect())
    }

    /// The semigroup with this ideal collapsed to a zero.
    pub fn rees_quotient(&self, structure: &Structure, control: &Control) -> Result<Factor> {
        Factor::of(structure, self.sift(structure, false), true, control)
    }

    fn sift(&self, structure: &Structure, inside: bool) -> Vec<Element> {
        let green = structure.semigroup().green();
        structure
            .elements()
            .filter(|&x| self.classes[green.d_class(x) as usize] == inside)
            .collect()
    }

    fn sorted(mut ideals: Vec<Ideal>) -> Vec<Ideal> {
        let by_classes = |a: &Ideal, b: &Ideal| a.classes.ones().cmp(b.classes.ones());
        ideals.sort_unstable_by(|a, b| a.order.cmp(&b.order).then_with(|| by_classes(a, b)));
        ideals
    }
}

/// A Rees quotient or a principal factor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factor {
    /// The semigroup. If it has an element more than `elements`, that is its zero, and comes last.
    pub structure: Structure,
    /// What each of its other elements is in the parent.
    pub elements: Vec<Element>,
}

impl Factor {
    fn of(
        parent: &Structure,
        elements: Vec<Element>,
        with_zero: bool,
        control: &Control,
    ) -> Result<Factor> {
        if parent.kind() != Kind::Semigroup {
            let cause = "Rees quotients and principal factors are for semigroups, and this has \
                         undefined products";
            return Err(Error::Invalid(cause.to_owned()));
        }
        let section = Section::of(parent.semigroup(), &elements, with_zero, control)?;
        Ok(Factor { structure: Structure::from_semigroup(section.semigroup), elements })
    }
}

/// The ideal that `x` generates, modulo the elements that do not generate it. That is the D-class
/// of `x` with a zero, or with none if it is the minimal ideal.
pub fn principal_factor(structure: &Structure, x: Element, control: &Control) -> Result<Factor> {
    crate::elements::check_elements(structure.order(), &[x])?;
    let green = structure.semigroup().green_within(control)?;
    let mut elements = green.members(green.d_class(x)).to_vec();
    elements.sort_unstable();
    Factor::of(structure, elements, green.d_class(x) != green.minimal_ideal(), control)
}

/// The D-classes, each after those below it, and without the sink of a semigroupoid.
fn bottom_up(structure: &Structure, control: &Control) -> Result<Vec<usize>> {
    let classes = structure.semigroup().d_order(control)?.top_down().iter().rev();
    let sinks = usize::from(structure.kind() == Kind::Semigroupoid);
    Ok(classes.skip(sinks).map(|&d| d as usize).collect())
}

/// For each D-class, itself and those below it. That of a sink is empty.
fn down_sets(structure: &Structure, control: &Control) -> Result<Vec<FixedBitSet>> {
    let (order, mut pacer) = (structure.semigroup().d_order(control)?, control.pacer());
    let count = order.top_down().len();
    control.check_memory(count * count / 4, format_args!("the order of {count} D-classes"))?;
    let mut below = vec![FixedBitSet::with_capacity(count); count];
    for d in bottom_up(structure, control)? {
        let mut own = std::mem::take(&mut below[d]);
        own.insert(d);
        for &lower in order.steps(d as u32) {
            pacer.step(1 + count / 64)?;
            own.union_with(&below[lower as usize]);
        }
        below[d] = own;
    }
    Ok(below)
}

/// The ideals that one element generates, by size.
pub fn principal_ideals(structure: &Structure, control: &Control) -> Result<Vec<Ideal>> {
    let real = down_sets(structure, control)?.into_iter().filter(|classes| !classes.is_clear());
    Ok(Ideal::sorted(real.map(|classes| Ideal::new(structure, classes)).collect()))
}

/// All ideals, by size. Fails if there are more than `most`, or than fit in memory.
///
/// Each comes from a smaller one by adding its last class, in time linear in the D-order.
pub fn list_ideals(structure: &Structure, most: usize, control: &Control) -> Result<Vec<Ideal>> {
    let (order, mut pacer) = (structure.semigroup().d_order(control)?, control.pacer());
    let (classes, count) = (bottom_up(structure, control)?, order.top_down().len());
    let most = most.min(control.memory() / (128 + count / 4));
    let sink = order.top_down().last().filter(|_| structure.kind() == Kind::Semigroupoid);
    let (mut found, mut pending) = (Vec::new(), vec![(FixedBitSet::with_capacity(count), 0)]);
    while let Some((held, first)) = pending.pop() {
        pacer.step(count)?;
        let is_held = |lower: &u32| held[*lower as usize] || Some(lower) == sink;
        for (place, &d) in classes.iter().enumerate().skip(first) {
            if order.steps(d as u32).iter().all(is_held) {
                if found.len() == most {
                    return Err(Error::TooLarge(format!("there are more than {most} ideals")));
                }
                let mut larger = held.clone();
                larger.insert(d);
                found.push(Ideal::new(structure, larger.clone()));
                pending.push((larger, place + 1));
            }
        }
    }
    Ok(Ideal::sorted(found))
}
