//! Homomorphisms of semigroups and semigroupoids (Egri-Nagy and Nehaniv, §4.1).
//!
//! The search branches on the images of generators only, and follows the source's right Cayley
//! graph to find the other images and test the relations. With k generators it takes at worst
//! O(|T|ᵏ · k|S|) products in the target T.
//!
//! A homomorphism keeps Green's relations. That rejects an image long before the generators that
//! witness the relation have images of their own.

mod plan;
mod search;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use plan::Stage;
use rayon::prelude::*;
use search::{Problem, Search};

use crate::elements::OmegaPowers;
use crate::{Control, Element, Result, Structure};

/// What is asked of a map besides φ(xy) = φ(x)φ(y) wherever xy is defined. The default asks
/// for nothing more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditions {
    /// Where xy is undefined, so is φ(x)φ(y).
    pub strict: bool,
    /// No two elements share an image.
    pub injective: bool,
    /// Every element of the target is an image.
    pub surjective: bool,
}

impl Conditions {
    /// The image is a copy of the source.
    pub const EMBEDDING: Conditions =
        Conditions { strict: true, injective: true, surjective: false };

    /// The target is the source modulo a congruence.
    pub const QUOTIENT: Conditions =
        Conditions { strict: true, injective: false, surjective: true };
}

/// The homomorphisms from one source, prepared once for any number of targets.
#[derive(Clone, Debug)]
pub struct Homomorphisms {
    order: usize,
    stages: Vec<Stage>,
    /// The index and period of each stage's generator, if it has a square.
    powers: Vec<Option<(usize, usize)>>,
    /// For each element, the first to get an image in its R-class, its L-class and its D-class.
    leaders: Vec<[Element; 3]>,
}

impl Homomorphisms {
    /// Prepares the search. O(|A||S|).
    pub fn new(source: &Structure, control: &Control) -> Result<Homomorphisms> {
        let stages = plan::stages(source, control)?;
        source.semigroup().green_within(control)?;
        let mut powers = OmegaPowers::new(source.semigroup());
        let shape = |&Stage { generator: a, .. }: &Stage| {
            source.product(a, a).map(|_| powers.index_and_period(a))
        };
        Ok(Homomorphisms {
            order: source.order(),
            powers: stages.iter().map(shape).collect(),
            leaders: plan::leaders(source, &stages),
            stages,
        })
    }

    /// Elements whose images determine a homomorphism.
    pub fn generators(&self) -> impl Iterator<Item = Element> {
        self.stages.iter().map(|stage| stage.generator)
    }

    /// Passes each homomorphism to `visit`, as the image of every element, until it breaks. They
    /// come in lexicographic order of the images of the [generators](Self::generators).
    pub fn for_each(
        &self,
        target: &Structure,
        conditions: Conditions,
        control: &Control,
        mut visit: impl FnMut(&[Element]) -> ControlFlow<()>,
    ) -> Result<()> {
        match Problem::new(self, target, conditions, control)? {
            Some(problem) => Search::new(&problem).run(problem.roots(), &mut visit).map(drop),
            None => Ok(()),
        }
    }

    /// The first homomorphism, if there is one.
    pub fn first(
        &self,
        target: &Structure,
        conditions: Conditions,
        control: &Control,
    ) -> Result<Option<Vec<Element>>> {
        let mut first = None;
        self.for_each(target, conditions, control, |images| {
            first = Some(images.to_vec());
            ControlFlow::Break(())
        })?;
        Ok(first)
    }

    /// The number of homomorphisms, found on all threads.
    pub fn count(
        &self,
        target: &Structure,
        conditions: Conditions,
        control: &Control,
    ) -> Result<u64> {
        let Some(problem) = Problem::new(self, target, conditions, control)? else { return Ok(0) };
        let (roots, done) = (problem.roots(), AtomicU64::new(0));
        let count_from = |search: &mut Search, root: &[Element]| {
            let mut count = 0;
            let _ = search.run(root, &mut |_| {
                count += 1;
                ControlFlow::Continue(())
            })?;
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            control.report("counting homomorphisms", done, Some(roots.len() as u64)).map(|()| count)
        };
        roots.par_chunks(1).map_init(|| Search::new(&problem), count_from).sum()
    }
}

/// Whether `big` holds a copy of `small`: the image of a strict injective homomorphism.
///
/// To try many targets, keep one [`Homomorphisms`] instead.
pub fn embeds(small: &Structure, big: &Structure, control: &Control) -> Result<bool> {
    Ok(small.order() <= big.order()
        && Homomorphisms::new(small, control)?
            .first(big, Conditions::EMBEDDING, control)?
            .is_some())
}

/// Whether a strict homomorphism maps `source` onto `quotient`.
pub fn has_quotient(source: &Structure, quotient: &Structure, control: &Control) -> Result<bool> {
    Ok(source.order() >= quotient.order()
        && Homomorphisms::new(source, control)?
            .first(quotient, Conditions::QUOTIENT, control)?
            .is_some())
}
