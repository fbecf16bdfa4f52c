//! The search that extends a congruence from the bottom layer upwards.
//!
//! A congruence on an ideal extends to the next layer in two ways. Either the whole layer maps into
//! the classes that exist, or it stays apart, with a congruence of its own. Equality is always one,
//! so the search has no dead end, and meets each congruence once.

use std::ops::Range;

use super::joins::Joins;
use super::layers::Layers;
use crate::{Pacer, Result};

/// What one step of a search came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Found,
    Working,
    Done,
}

/// Which congruences are wanted.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    None,
    /// Those with at most this many classes.
    Index(usize),
    /// Those whose quotient has no ideal among the runs of layers but itself and single classes.
    /// In a semigroup, the maximal congruences are among them.
    OneStep,
}

/// How far the choices for one layer have gone.
#[derive(Default)]
struct Choice {
    /// The number of classes in the layers below.
    classes_below: usize,
    /// The next of those to map into. After them come equality and then the joins.
    next: usize,
    joins: Joins,
}

/// A depth-first search with a stack of its own, since layers may be very many.
pub(super) struct Extensions<'a> {
    layers: &'a Layers,
    bound: Bound,
    /// The least point in the class of each point, in the layers that are settled.
    pub class_of: Vec<u32>,
    /// The least point of each class.
    pub classes: Vec<u32>,
    choices: Vec<Choice>,
    span: Range<usize>,
    level: usize,
    is_done: bool,
}

impl<'a> Extensions<'a> {
    /// The search for the congruences on the layers before `end`.
    pub fn new(layers: &'a Layers, bound: Bound, end: usize) -> Extensions<'a> {
        let mut search = Extensions {
            layers,
            bound,
            class_of: vec![0; layers.graph.order()],
            classes: Vec::new(),
            choices: layers.layers.iter().map(|_| Choice::default()).collect(),
            span: 0..0,
            level: 0,
            is_done: false,
        };
        search.restart(0..end, &[0][..layers.sinks as usize]);
        search
    }

    /// The classes of the points before the end of the span.
    pub fn settled(&self) -> &[u32] {
        let next = self.layers.layers.get(self.span.end);
        &self.class_of[..next.map_or(self.class_of.len(), |layer| layer.points.start as usize)]
    }

    /// Goes on to extend, over `span`, what another search [`settled`](Self::settled) before it.
    pub fn restart(&mut self, span: Range<usize>, settled: &[u32]) {
        self.class_of[..settled.len()].copy_from_slice(settled);
        self.classes.clear();
        let points = self.layers.sinks..settled.len() as u32;
        self.classes.extend(points.filter(|&x| settled[x as usize] == x));
        if !span.is_empty() {
            self.enter(span.start);
        }
        (self.span, self.is_done) = (span, false);
    }

    #[inline]
    fn enter(&mut self, level: usize) {
        self.level = level;
        let choice = &mut self.choices[level];
        (choice.classes_below, choice.next) = (self.classes.len(), 0);
    }

    /// Moves to the next congruence, if there is one.
    #[inline]
    pub fn advance(&mut self, pacer: &mut Pacer) -> Result<bool> {
        loop {
            match self.step(pacer)? {
                Step::Working => {}
                step => return Ok(step == Step::Found),
            }
        }
    }

    #[inline]
    pub fn step(&mut self, pacer: &mut Pacer) -> Result<Step> {
        self.step_where(|_| true, pacer)
    }

    /// A step that goes on only if the classes of the points so far are `wanted`. What is not
    /// wanted must stay so when it is coarsened or extended.
    #[inline]
    pub fn step_where(
        &mut self,
        wanted: impl FnOnce(&[u32]) -> bool,
        pacer: &mut Pacer,
    ) -> Result<Step> {
        if self.is_done {
            return Ok(Step::Done);
        }
        if self.span.is_empty() {
            self.is_done = true;
            return Ok(Step::Found);
        }
        if !self.choose(pacer)? {
            self.is_done = self.level == self.span.start;
            self.level = self.level.saturating_sub(1);
        } else if !wanted(&self.class_of[..self.layers.layers[self.level].points.end as usize]) {
            let choice = &mut self.choices[self.level];
            if choice.next > choice.classes_below {
                choice.joins.skip_coarser();
            }
        } else if matches!(self.bound, Bound::Index(most) if self.classes.len() > most) {
            // A coarser join may still fit.
        } else if self.level + 1 == self.span.end {
            return Ok(Step::Found);
        } else {
            self.enter(self.level + 1);
        }
        Ok(Step::Working)
    }

    /// Makes the next choice for the current layer, if there is one.
    #[inline]
    fn choose(&mut self, pacer: &mut Pacer) -> Result<bool> {
        let (layer, choice) = (&self.layers.layers[self.level], &mut self.choices[self.level]);
        let (points, below) = (&layer.points, choice.classes_below);
        self.classes.truncate(below);
        pacer.step(points.len() + below.saturating_sub(choice.next) + layer.inner.len())?;
        while let Some(&y) = self.classes.get(choice.next) {
            choice.next += 1;
            if self.layers.maps_down(points, y, &mut self.class_of) {
                return Ok(true);
            }
        }
        let may_grow = match self.bound {
            Bound::None => true,
            Bound::Index(most) => below < most,
            Bound::OneStep => below < 2,
        };
        if !may_grow {
            return Ok(false);
        }
        if choice.next == below {
            choice.next += 1;
            choice.joins.start(&layer.inner, points.len(), &self.class_of);
            points.clone().for_each(|x| self.class_of[x as usize] = x);
            self.classes.extend(points.clone());
            return Ok(true);
        }
        let Some(least) = choice.joins.next(&layer.inner, pacer)? else { return Ok(false) };
        for (x, &least) in points.clone().zip(least) {
            self.class_of[x as usize] = points.start + least;
            if points.start + least == x {
                self.classes.push(x);
            }
        }
        Ok(true)
    }
}
