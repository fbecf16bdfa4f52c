//! The depth-first search for the least leaf. Nothing here affects which leaf that is.

use std::cmp::Ordering;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::node::{Mark, Node};
use super::numbering::Numbering;
use super::orbits::Orbits;
use super::symmetry::{Leaf, Matcher};
use super::target::Target;
use crate::canonical::Moves;
use crate::{Element, Error, Kind, Result};

/// Automorphisms met away from the best path are kept while all take no more pairs than this.
const SPARE_MOVES: usize = 1 << 22;

/// The children that a scout tries at a node after its first has strayed.
const SCOUT_RETRIES: usize = 8;

/// A node looks for more of its stabiliser after this many children, and each time that doubles.
const CHILDREN_BEFORE_SIFTING: usize = 8;

/// About how many permutations can be composed in the time that a child takes.
const COMPOSITIONS_PER_CHILD: usize = 64;

pub(super) struct Outcome {
    pub(super) numbering: Numbering,
    pub(super) aut_order: BigUint,
    pub(super) automorphisms: Vec<Moves>,
}

struct Best {
    leaf: Leaf,
    numbering: Option<Numbering>,
    /// The orbit of its path under the stabiliser of its last ancestor to be finished.
    aut_order: BigUint,
}

/// A node on the current path.
struct Frame {
    mark: Mark,
    target: Target,
    /// Whether its trace is already less than the best leaf's. If not, the two agree so far.
    leads: bool,
    untried: Vec<Element>,
    tried: Vec<Element>,
    orbits: Option<Orbits>,
    /// The number of automorphisms known when it was entered.
    automorphisms: usize,
    /// For each way in which a child's trace has ended, the last such child.
    lookalikes: FxHashMap<Option<u64>, Element>,
}

struct Search<'a> {
    node: Node<'a>,
    kind: Kind,
    stack: Vec<Frame>,
    best: Option<Best>,
    improvements: usize,
    /// The pairs of lookalikes met since a scout last succeeded.
    unmatched: usize,
    matcher: Matcher,
    automorphisms: Vec<Moves>,
}

pub(super) fn run(root: Node, kind: Kind) -> Result<Outcome> {
    let mut search = Search {
        node: root,
        kind,
        stack: Vec::new(),
        best: None,
        improvements: 0,
        unmatched: 0,
        matcher: Matcher::default(),
        automorphisms: Vec::new(),
    };
    search.enter(true)?;
    while let Some(frame) = search.stack.last() {
        search.node.rewind(frame.mark);
        match search.next_child()? {
            Some(child) => search.visit(child)?,
            None => search.leave(),
        }
    }
    let no_leaf = || Error::FailedCheck("the search reached no leaf".to_owned());
    let Best { leaf, numbering, aut_order } = search.best.ok_or_else(no_leaf)?;
    search.node.end_search();
    let numbering = match numbering {
        Some(numbering) => numbering,
        None => Numbering::new(&search.node, &leaf.arrangement, kind)?,
    };
    Ok(Outcome { numbering, aut_order, automorphisms: search.automorphisms })
}

impl Search<'_> {
    /// Takes in the current node, which is no worse than the best leaf so far.
    fn enter(&mut self, leads: bool) -> Result<()> {
        if self.node.is_leaf() {
            return self.offer_leaf(leads);
        }
        // A frame lists its children, which takes at most a quarter of what a relation does.
        self.node.make_room(self.stack.len() / 4)?;
        let target = self.node.target()?;
        let mut untried = self.node.partition.cell(target.colour).to_vec();
        let first = match &self.best {
            Some(best) if !leads => best.leaf.counterpart(&self.node, target.colour),
            _ => self.promising_child(&target, &untried)?,
        };
        untried.retain(|&x| x != first);
        untried.push(first);
        self.stack.push(Frame {
            mark: self.node.mark(),
            target,
            leads,
            untried,
            tried: Vec::new(),
            orbits: None,
            automorphisms: self.automorphisms.len(),
            lookalikes: FxHashMap::default(),
        });
        Ok(())
    }

    /// The child with the least trace among a sample. A poor first child wastes its whole subtree,
    /// at every level, so the sample grows each time that has happened.
    fn promising_child(&mut self, target: &Target, cell: &[Element]) -> Result<Element> {
        let (mark, start) = (self.node.mark(), self.node.trace.len());
        let mut least: Option<(Vec<u64>, Element)> = None;
        if self.improvements > 1 && cell.len() > 1 {
            for &x in cell.iter().step_by(cell.len().div_ceil(self.improvements)) {
                let bound = least.as_ref().map(|(trace, _)| &trace[..]);
                let mut race = Race::new(bound.unwrap_or(&[]), bound.is_none());
                if self.node.choose(target, x, &mut |trace| race.step(&trace[start..]))?
                    && race.leads
                {
                    least = Some((self.node.trace[start..].to_vec(), x));
                }
                self.node.rewind(mark);
            }
        }
        Ok(least.map_or(cell[0], |(_, x)| x))
    }

    fn offer_leaf(&mut self, leads: bool) -> Result<()> {
        let mut numbering = None;
        if let Some(best) = &mut self.best
            && !leads
            && best.leaf.trace.len() == self.node.trace.len()
        {
            let ours = Numbering::new(&self.node, self.node.partition.arrangement(), self.kind)?;
            let theirs = match &best.numbering {
                Some(numbering) => numbering,
                None => best.numbering.insert(Numbering::new(
                    &self.node,
                    &best.leaf.arrangement,
                    self.kind,
                )?),
            };
            if ours.certificate() >= theirs.certificate() {
                return Ok(());
            }
            numbering = Some(ours);
        }
        self.best = Some(Best { leaf: Leaf::at(&self.node), numbering, aut_order: 1u8.into() });
        self.improvements += 1;
        self.stack.iter_mut().for_each(|frame| frame.leads = false);
        Ok(())
    }

    /// A child of the top node that is not known to be symmetric to one already tried.
    fn next_child(&mut self) -> Result<Option<Element>> {
        let (node, automorphisms) = (&self.node, &self.automorphisms);
        let Some(frame) = self.stack.last_mut() else { return Ok(None) };
        let tried = frame.tried.len();
        if tried > 0 && !frame.untried.is_empty() && !automorphisms.is_empty() {
            let new = || Orbits::new(node, frame.target.colour, &frame.tried);
            let orbits = frame.orbits.get_or_insert_with(new);
            orbits.absorb(node, automorphisms);
            let is_due = tried >= CHILDREN_BEFORE_SIFTING && tried.is_power_of_two();
            if is_due && frame.untried.len() > tried && !node.path.is_empty() {
                orbits.sift(node, automorphisms, tried * COMPOSITIONS_PER_CHILD)?;
            }
        }
        while let Some(child) = frame.untried.pop() {
            if frame.orbits.as_mut().is_none_or(|orbits| orbits.claim(child)) {
                frame.tried.push(child);
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    fn visit(&mut self, child: Element) -> Result<()> {
        let depth = self.node.path.len();
        let frame = &mut self.stack[depth];
        let best = self.best.as_ref().map(|best| &best.leaf);
        let mut race = Race::new(best.map_or(&[], |leaf| &leaf.trace), frame.leads);
        let in_race = self.node.choose(&frame.target, child, &mut |trace| race.step(trace))?;
        let leads = race.leads;

        if let Some(best) = best
            && in_race
            && !leads
            && let Some(automorphism) = self.matcher.automorphism(best, &self.node)
        {
            // The branch that we took off the best path mirrors one that is finished.
            let shared = best.path.iter().zip(&self.node.path).take_while(|(a, b)| a == b).count();
            self.stack.truncate(shared + 1);
            self.automorphisms.push(automorphism);
            return Ok(());
        }

        let on_best_path = |x: Element| {
            best.is_some_and(|leaf| {
                leaf.path.starts_with(&self.node.path[..depth]) && leaf.path.get(depth) == Some(&x)
            })
        };
        let lookalike = frame.lookalikes.insert(self.node.trace.last().copied(), child);
        if let Some(other) = lookalike.filter(|&other| !leads && !on_best_path(other)) {
            self.unmatched += 1;
            if self.unmatched.is_power_of_two() {
                if let Some(automorphism) = self.scout(other, child)? {
                    self.automorphisms.push(automorphism);
                    self.unmatched = 0;
                    return Ok(());
                }
                if in_race {
                    let frame = &self.stack[depth];
                    self.node.rewind(frame.mark);
                    self.node.choose(&frame.target, child, &mut |_| true)?;
                }
            }
        }
        if in_race { self.enter(leads) } else { Ok(()) }
    }

    /// Looks for an automorphism between two children of the top node, along one path below each.
    /// Without this, a subtree that never reaches the best leaf would show none of its symmetry.
    fn scout(&mut self, from: Element, to: Element) -> Result<Option<Moves>> {
        let (node, Some(frame)) = (&mut self.node, self.stack.last()) else { return Ok(None) };
        node.rewind(frame.mark);
        node.choose(&frame.target, from, &mut |_| true)?;
        while !node.is_leaf() {
            let target = node.target()?;
            node.choose(&target, node.partition.cell(target.colour)[0], &mut |_| true)?;
        }
        let leaf = Leaf::at(node);
        let mut agrees = |trace: &[u64]| leaf.trace.get(trace.len() - 1) == trace.last();
        node.rewind(frame.mark);
        let mut on_course = node.choose(&frame.target, to, &mut agrees)?;
        while on_course {
            let automorphism = self.matcher.automorphism(&leaf, node);
            if automorphism.is_some() || node.is_leaf() {
                return Ok(automorphism);
            }
            let (target, mark) = (node.target()?, node.mark());
            let mut children = vec![leaf.counterpart(node, target.colour)];
            children.extend(node.partition.cell(target.colour).iter().take(SCOUT_RETRIES));
            for child in children {
                node.rewind(mark);
                on_course = node.choose(&target, child, &mut agrees)?;
                if on_course {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Finishes the top node. If it is above the best leaf, every child symmetric to the best one
    /// has now been shown to be, so the orbit-stabiliser theorem gives its stabiliser's order.
    fn leave(&mut self) {
        let best_child = self.best.as_ref().and_then(|best| {
            let rest = best.leaf.path.strip_prefix(&self.node.path[..])?;
            rest.first().copied()
        });
        let Some(frame) = self.stack.pop() else { return };
        match (best_child, &mut self.best) {
            (Some(child), Some(best)) if frame.tried.len() > 1 || frame.orbits.is_some() => {
                let new = || Orbits::new(&self.node, frame.target.colour, &[]);
                let mut orbits = frame.orbits.unwrap_or_else(new);
                orbits.absorb(&self.node, &self.automorphisms);
                best.aut_order *= orbits.size_of(child);
            }
            (None, _) if self.automorphisms.iter().map(Vec::len).sum::<usize>() > SPARE_MOVES => {
                self.automorphisms.truncate(frame.automorphisms);
            }
            _ => {}
        }
    }
}

/// Compares a growing trace with a fixed one.
struct Race<'a> {
    rival: &'a [u64],
    leads: bool,
}

impl<'a> Race<'a> {
    fn new(rival: &'a [u64], leads: bool) -> Race<'a> {
        Race { rival, leads }
    }

    /// Takes the trace with one more entry, and says whether it can still be least.
    fn step(&mut self, trace: &[u64]) -> bool {
        if self.leads {
            return true;
        }
        let order = trace.last().cmp(&self.rival.get(trace.len() - 1));
        self.leads = order == Ordering::Less;
        order != Ordering::Greater
    }
}
