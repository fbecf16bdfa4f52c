//! The cost and the output of a search, from a sample of its tree.
//!
//! This is Knuth's estimator (*Estimating the efficiency of backtrack programs*, 1975), which weighs
//! what it meets by the inverse of the chance of meeting it. Single random paths would nearly always
//! end in a dead end here, so each step cuts the subtree at hand into pieces and follows a few.

use std::time::Instant;

use semicat_core::{Control, Result};

use crate::plan::follow;
use crate::split::split;
use crate::walker::Walker;
use crate::{Found, Plan};

/// The nodes spent on each step, and the pieces followed from it.
const STEP: f64 = 120.0;
const FOLLOWED: usize = 4;

/// The stems sampled before the tree is believed to be small.
const LEAST_SAMPLES: f64 = 1000.0;

/// Past this many nodes below one stem only one piece is followed, so that a sample always ends.
const STEM_EFFORT: u64 = 200_000;

/// A prediction for all units of a plan. It is right on average, but more often low than high.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Estimate {
    /// The nodes of the tree.
    pub nodes: f64,
    /// The time on one core of this machine, the caller's work on each class included.
    pub seconds: f64,
    /// The sum of what the caller returned for each class.
    pub output: f64,
    /// The standard error of `nodes`, as a fraction of it.
    pub relative_error: f64,
}

impl Plan {
    /// Samples up to about `effort` nodes, of which a core tries some millions a second. `weigh` should do
    /// to each class what the real run will, and return what it adds to the output.
    pub fn estimate(
        &self,
        effort: u64,
        weigh: &mut dyn FnMut(&Found) -> u64,
        control: &Control,
    ) -> Result<Estimate> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut stems: Vec<_> = self.stems.iter().collect();
        random.shuffle(&mut stems);
        let mut sampler = Sampler { random, weigh, sum: Estimate::default(), thrift_from: 0 };
        let mut walker = self.walker(control);
        let (mut samples, mut squares) = (0.0, 0.0);
        for stem in stems.iter().cycle() {
            let before = sampler.sum.nodes;
            self.go_to(stem, &mut walker)?;
            sampler.thrift_from = walker.work + STEM_EFFORT.min(effort / 16);
            sampler.sample(&mut walker, 1.0)?;
            samples += 1.0;
            squares += (sampler.sum.nodes - before) * (sampler.sum.nodes - before);
            // A small search is not worth a sample that takes nearly as long.
            let whole = sampler.sum.nodes * stems.len() as f64 / samples;
            if walker.work >= effort
                || samples >= LEAST_SAMPLES && walker.work as f64 >= whole / 4.0
            {
                break;
            }
        }
        walker.check()?;
        let Estimate { nodes, seconds, output, .. } = sampler.sum;
        if samples == 0.0 {
            return Ok(Estimate::default());
        }
        let scale = stems.len() as f64 / samples;
        Ok(Estimate {
            nodes: nodes * scale,
            seconds: seconds * scale,
            output: output * scale,
            relative_error: (squares - nodes * nodes / samples).max(0.0).sqrt() / nodes.max(1.0),
        })
    }
}

struct Sampler<'a> {
    random: fastrand::Rng,
    weigh: &'a mut dyn FnMut(&Found) -> u64,
    sum: Estimate,
    /// The walker's work from which only one piece is followed.
    thrift_from: u64,
}

impl Sampler<'_> {
    fn sample(&mut self, walker: &mut Walker, weight: f64) -> Result<()> {
        walker.check()?;
        let depth = walker.path().len();
        let mut open: Vec<Vec<u8>> = Vec::new();
        let (start, mut at_leaves) = (Instant::now(), 0.0);
        let cut = split(walker, STEP, &mut |walker: &mut Walker| {
            if walker.branches().is_some() {
                open.push(walker.path().skip(depth).collect());
            } else {
                let start = Instant::now();
                let output = walker.found().map_or(0, |found| (self.weigh)(&found));
                self.sum.output += weight * output as f64;
                at_leaves += start.elapsed().as_secs_f64();
            }
            Ok(())
        })?;
        let above_leaves = start.elapsed().as_secs_f64() - at_leaves;
        let not_repeated = cut.nodes as f64 / cut.spent.max(1) as f64;
        self.sum.seconds += weight * (at_leaves + above_leaves * not_repeated);
        self.sum.nodes += weight * cut.nodes as f64;

        let followed = if walker.work < self.thrift_from { FOLLOWED } else { 1 }.min(open.len());
        self.random.shuffle(&mut open);
        for path in &open[..followed] {
            follow(walker, path)?;
            self.sample(walker, weight * open.len() as f64 / followed as f64)?;
            path.iter().for_each(|_| walker.ascend());
        }
        Ok(())
    }
}
