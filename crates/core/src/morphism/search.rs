//! Backtracking over the images of generators.

use std::collections::hash_map::Entry;
use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::plan::{self, Product, Stage};
use super::{Conditions, Homomorphisms};
use crate::{Control, Element, Result, SmallTable, Structure, Table};

/// Products in the target, by the quickest means worth setting up.
enum Products<'a> {
    Small(&'a SmallTable),
    Table(Table),
    Graphs(&'a Structure),
}

impl Products<'_> {
    #[inline]
    fn get(&self, x: Element, y: Element) -> Option<Element> {
        match self {
            Products::Small(table) => table.get(x, y),
            Products::Table(table) => table.get(x, y),
            Products::Graphs(structure) => structure.product(x, y),
        }
    }

    /// By repeated squaring. The exponent is at least 1.
    fn power(&self, x: Element, exponent: usize) -> Option<Element> {
        (0..exponent.ilog2()).rev().try_fold(x, |power, bit| {
            let square = self.get(power, power)?;
            if exponent >> bit & 1 == 1 { self.get(x, square) } else { Some(square) }
        })
    }
}

/// One search, as its threads share it.
pub(super) struct Problem<'a> {
    stages: &'a [Stage],
    source_order: usize,
    target_order: usize,
    products: Products<'a>,
    leaders: &'a [[Element; 3]],
    /// Those of the target. Empty for a small one, where finding them costs more than it saves.
    classes: Vec<[u32; 3]>,
    strict: bool,
    /// How many elements may take an image that another has.
    spare: usize,
    /// The images worth trying at each stage.
    candidates: Vec<Arc<[Element]>>,
    /// For a surjection, whether each element is no product, and so must be a generator's image.
    is_needed: Vec<bool>,
    control: &'a Control,
}

impl<'a> Problem<'a> {
    /// `None` if the orders alone rule out every map.
    pub fn new(
        from: &'a Homomorphisms,
        target: &'a Structure,
        conditions: Conditions,
        control: &'a Control,
    ) -> Result<Option<Problem<'a>>> {
        let (source_order, target_order) = (from.order, target.order());
        if (conditions.injective && source_order > target_order)
            || (conditions.surjective && source_order < target_order)
        {
            return Ok(None);
        }
        let products = match target.as_small() {
            Some(table) => Products::Small(table),
            None if is_worth_a_table(target, control) => {
                Products::Table(target.to_table_within(control)?)
            }
            None => Products::Graphs(target),
        };
        let mut is_needed = Vec::new();
        let mut spare = usize::MAX;
        if conditions.surjective {
            spare = source_order - target_order;
            is_needed = vec![true; target_order + 1];
            is_needed[target_order] = false;
            target
                .semigroup()
                .right()
                .targets()
                .iter()
                .for_each(|&x| is_needed[x as usize] = false);
        }
        let (candidates, classes) = match products {
            Products::Small(_) => {
                (vec![target.elements().collect(); from.stages.len()], Vec::new())
            }
            _ => (by_powers(from, target, &products, control)?, plan::classes(target)),
        };
        Ok(Some(Problem {
            stages: &from.stages,
            source_order,
            target_order,
            products,
            leaders: &from.leaders,
            classes,
            strict: conditions.strict,
            spare: if conditions.injective { 0 } else { spare },
            candidates,
            is_needed,
            control,
        }))
    }

    /// The images to try for the first generator.
    pub fn roots(&self) -> &[Element] {
        &self.candidates[0]
    }
}

/// Whether products in `target` are slow enough, and its table small enough, to write it out.
fn is_worth_a_table(target: &Structure, control: &Control) -> bool {
    const ALWAYS: usize = 4096;
    const LONG_WORD: usize = 256;
    let (semigroup, order) = (target.semigroup(), target.order());
    let is_deep = |&last: &Element| semigroup.letters_backwards(last).nth(LONG_WORD).is_some();
    let fits = order <= Table::MAX_ORDER && order * order <= control.memory() / 8;
    semigroup.held_table().is_none()
        && fits
        && (order <= ALWAYS || semigroup.shortlex().last().is_some_and(is_deep))
}

/// For each generator, the elements that satisfy the relation among its powers.
fn by_powers(
    from: &Homomorphisms,
    target: &Structure,
    products: &Products,
    control: &Control,
) -> Result<Vec<Arc<[Element]>>> {
    let mut lists: FxHashMap<_, Arc<[Element]>> = FxHashMap::default();
    for &shape in &from.powers {
        let Entry::Vacant(place) = lists.entry(shape) else { continue };
        let mut list = Vec::new();
        for x in target.elements() {
            control.check()?;
            let repeats = |(index, period)| {
                products.get(x, x).is_some()
                    && products.power(x, index) == products.power(x, index + period)
            };
            list.extend(shape.is_none_or(repeats).then_some(x));
        }
        place.insert(list.into());
    }
    Ok(from.powers.iter().map(|shape| Arc::clone(&lists[shape])).collect())
}

/// A partial map, and what is needed to undo it.
pub(super) struct Search<'a> {
    problem: &'a Problem<'a>,
    images: Vec<Element>,
    preimages: Vec<u32>,
    trail: Vec<Element>,
    repeats: usize,
    missing: usize,
    work: usize,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Search {
            problem,
            images: vec![0; problem.source_order],
            preimages: vec![0; problem.target_order],
            trail: Vec::with_capacity(problem.source_order),
            repeats: 0,
            missing: problem.is_needed.iter().filter(|&&needed| needed).count(),
            work: 0,
        }
    }

    /// Visits the homomorphisms that take the first generator to one of `roots`.
    pub fn run(
        &mut self,
        roots: &[Element],
        visit: &mut dyn FnMut(&[Element]) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let problem = self.problem;
        // For each stage, the candidates left and the length of the trail before it.
        let mut stack = Vec::with_capacity(problem.stages.len());
        stack.push((roots.iter(), 0));
        while let Some((candidates, mark)) = stack.last_mut() {
            self.undo(*mark);
            let Some(&image) = candidates.next() else {
                stack.pop();
                continue;
            };
            self.work += 1;
            if self.work > 1 << 12 {
                self.work = 0;
                problem.control.check()?;
            }
            if self.extend(stack.len() - 1, image) {
                match problem.candidates.get(stack.len()) {
                    Some(next) => stack.push((next.iter(), self.trail.len())),
                    None if visit(&self.images).is_break() => return Ok(ControlFlow::Break(())),
                    None => {}
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn extend(&mut self, stage: usize, image: Element) -> bool {
        let Problem { stages, products, strict, .. } = self.problem;
        self.assign(stages[stage].generator, image)
            && self.missing < stages.len() - stage
            && stages[stage].steps.iter().all(|step| {
                self.work += 1;
                let [x, a] = [step.element, step.generator].map(|x| self.images[x as usize]);
                match step.product {
                    Product::New(xa) => {
                        products.get(x, a).is_some_and(|image| self.assign(xa, image))
                    }
                    Product::Old(xa) => products.get(x, a) == Some(self.images[xa as usize]),
                    Product::Undefined => !strict || products.get(x, a).is_none(),
                }
            })
    }

    #[inline]
    fn is_needed(&self, image: Element) -> bool {
        self.problem.is_needed.get(image as usize) == Some(&true)
    }

    #[inline]
    fn assign(&mut self, x: Element, image: Element) -> bool {
        self.images[x as usize] = image;
        self.trail.push(image);
        let is_repeat = self.preimages[image as usize] > 0;
        self.preimages[image as usize] += 1;
        self.repeats += usize::from(is_repeat);
        self.missing -= usize::from(!is_repeat && self.is_needed(image));
        self.repeats <= self.problem.spare && self.keeps_classes(x, image)
    }

    #[inline]
    fn keeps_classes(&self, x: Element, image: Element) -> bool {
        let Problem { leaders, classes, .. } = self.problem;
        classes.get(image as usize).is_none_or(|own| {
            leaders[x as usize].iter().enumerate().all(|(relation, &leader)| {
                classes[self.images[leader as usize] as usize][relation] == own[relation]
            })
        })
    }

    #[inline]
    fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some(image) = self.trail.pop()
        {
            self.preimages[image as usize] -= 1;
            let was_repeat = self.preimages[image as usize] > 0;
            self.repeats -= usize::from(was_repeat);
            self.missing += usize::from(!was_repeat && self.is_needed(image));
        }
    }
}
