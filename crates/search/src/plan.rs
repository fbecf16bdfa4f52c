//! A search cut into units that can be run in any order, on any thread or machine.
//!
//! The top of the tree is cut into *stems*, which are dealt to the units in turn. A large search
//! also deals each stem to several units, which cut it again, all alike, and take turns at its
//! pieces. That evens out the stems that prove huge, and only those few units repeat the cutting.

use std::ops::ControlFlow;

use rayon::prelude::*;
use semicat_core::{Control, Error, Result};

use crate::diagonal::{self, Root};
use crate::split::{self, Pieces};
use crate::walker::{Branching, Sink, Walker};
use crate::{Problem, Tally};

/// Changes whenever the same stems would come to hold other tables.
const VERSION: u32 = 1;

/// The nodes spent on the cut, which every shard repeats: milliseconds at first, and a second or two
/// for a search that proves to have [`HUGE`] nodes or more.
const FIRST_CUT: f64 = 40_000.0;
const FINE_CUT: f64 = 4_000_000.0;
const HUGE: f64 = 200_000_000.0;

/// A search of this many nodes is large, and each of its stems is then dealt to [`SLICES`] units.
const LARGE: f64 = 16_000_000.0;
const SLICES: usize = 8;

/// A node of the tree: a root, and the values chosen below it.
#[derive(Clone, Debug)]
pub(crate) struct Stem {
    root: usize,
    path: Box<[u8]>,
}

/// The units of a search. They depend on the problem alone.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    roots: Vec<Root>,
    pub(crate) stems: Vec<Stem>,
    slices: usize,
    slice_budget: u32,
    units: u32,
}

impl Plan {
    /// Checks the problem and cuts its search.
    pub fn new(problem: &Problem, control: &Control) -> Result<Plan> {
        problem.validate()?;
        let mut plan = Plan {
            problem: problem.clone(),
            roots: diagonal::roots(problem, control)?,
            stems: Vec::new(),
            slices: 1,
            slice_budget: 0,
            units: 1,
        };
        let mut nodes = 0.0;
        // From order 9 on, a sample of a coarse cut can fall short by hundreds of times.
        let first_cut = if problem.order >= 9 { 10.0 * FIRST_CUT } else { FIRST_CUT };
        for budget in [first_cut, FINE_CUT] {
            plan.stems = plan.cut(budget, control)?;
            // No search below order 8 is large.
            if problem.order >= 8 {
                nodes = plan.estimate(budget as u64 / 2, &mut |_| 0, control)?.nodes;
            }
            if nodes < HUGE {
                break;
            }
        }
        let mut units = 256.0;
        if nodes >= LARGE {
            plan.slices = SLICES;
            plan.slice_budget = (nodes / plan.stems.len() as f64 / 256.0).clamp(200.0, 1e4) as u32;
            units = (nodes / 250_000.0).clamp(2048.0, 65_536.0);
        }
        plan.units = (units as usize).min(plan.stems.len() * plan.slices).max(1) as u32;
        Ok(plan)
    }

    fn cut(&self, budget: f64, control: &Control) -> Result<Vec<Stem>> {
        let mut walker = self.walker(control);
        let mut cutter = Cutter { root: 0, stems: Vec::new() };
        let promises = self.roots.iter().map(Root::promise).enumerate().collect();
        split::share(promises, budget, |root, budget| {
            control.check()?;
            cutter.root = root;
            match walker.start(&self.roots[root]) {
                true => Ok(split::split(&mut walker, budget, &mut cutter)?.spent),
                false => Ok(0),
            }
        })?;
        control.check().map(|()| cutter.stems)
    }

    /// What is searched for.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The number of units, which are numbered from 0.
    pub fn units(&self) -> u32 {
        self.units
    }

    /// A text that is the same for two plans of one problem only if their units are.
    pub fn fingerprint(&self) -> String {
        // FNV-1a, which no release of a library can change.
        let mut hash = 0xcbf2_9ce4_8422_2325_u64;
        let mut feed = |bytes: &[u8]| {
            for &byte in bytes {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        };
        for number in [self.slices as u32, self.slice_budget, self.units] {
            feed(&number.to_le_bytes());
        }
        for stem in &self.stems {
            let root = &self.roots[stem.root];
            feed(&root.squares.unwrap_or_default());
            feed(&[root.identity, root.zero].map(|mark| mark.unwrap_or(u8::MAX)));
            feed(&stem.path);
            feed(&[u8::MAX]);
        }
        format!("v{VERSION}-{hash:016x}")
    }

    pub(crate) fn walker<'a>(&'a self, control: &'a Control) -> Walker<'a> {
        Walker::new(&self.problem, Branching::Fastest, control)
    }

    /// Moves the walker to a stem, from wherever it is.
    pub(crate) fn go_to(&self, stem: &Stem, walker: &mut Walker) -> Result<()> {
        if walker.start(&self.roots[stem.root]) {
            follow(walker, &stem.path)
        } else {
            Err(walker.lost())
        }
    }

    /// Hands each class of one unit to `sink`, always in the same order, and says whether the sink
    /// stopped it. It runs on the calling thread and holds nothing that it found.
    pub fn run(&self, unit: u32, sink: &mut Sink, control: &Control) -> Result<ControlFlow<()>> {
        if unit >= self.units {
            return Err(Error::Invalid(format!("the plan has only {} units", self.units)));
        }
        let mut walker = self.walker(control);
        let mut stopped = false;
        for turn in (unit as usize..self.stems.len() * self.slices).step_by(self.units as usize) {
            self.go_to(&self.stems[turn / self.slices], &mut walker)?;
            let mut piece = turn;
            let outcome =
                split::split(&mut walker, self.slice_budget.into(), &mut |walker: &mut Walker| {
                    piece += 1;
                    stopped = piece % self.slices == 0 && walker.explore(sink)?.is_break();
                    if stopped { Err(Error::Cancelled) } else { Ok(()) }
                });
            if stopped {
                return Ok(ControlFlow::Break(()));
            }
            outcome?;
            walker.check()?;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The counts of one unit.
    pub fn count_unit(&self, unit: u32, control: &Control) -> Result<Tally> {
        let mut tally = Tally::default();
        let mut add = |found: &crate::Found| {
            tally += found.tally(true, true);
            ControlFlow::Continue(())
        };
        self.run(unit, &mut add, control).map(drop)?;
        Ok(tally)
    }

    /// The counts of all units, on the current thread pool.
    pub fn count(&self, control: &Control) -> Result<Tally> {
        (0..self.units).into_par_iter().map(|unit| self.count_unit(unit, control)).sum()
    }
}

/// Makes these choices, which were made from here before.
pub(crate) fn follow(walker: &mut Walker, path: &[u8]) -> Result<()> {
    let mut step =
        |&value: &u8| walker.branches().is_some_and(|(cell, _)| walker.descend(cell, value));
    if path.iter().all(&mut step) { Ok(()) } else { Err(walker.lost()) }
}

struct Cutter {
    root: usize,
    stems: Vec<Stem>,
}

impl Pieces for Cutter {
    fn piece(&mut self, walker: &mut Walker) -> Result<()> {
        self.stems.push(Stem { root: self.root, path: walker.path().collect() });
        walker.check()
    }

    fn exhausted(&mut self, walker: &Walker, count: usize) {
        if count > 0 {
            self.stems.truncate(self.stems.len() - count);
            self.stems.push(Stem { root: self.root, path: walker.path().collect() });
        }
    }
}
