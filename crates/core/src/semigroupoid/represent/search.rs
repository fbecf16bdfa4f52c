//! The search for a faithful action with at most so many states.
//!
//! While two arrows act alike, some new state must tell them apart. Its orbit is a quotient of the
//! right Cayley graph, and those are listed as in Sims' low-index search (*Computation with
//! finitely presented groups*), except that an edge may also lead to an earlier orbit.

use super::action::{Action, Kernel, NONE, Typed};
use crate::Preimages;
use crate::invariants::Random;
use crate::{Control, Element, Error, Result};

pub(super) struct Search<'a> {
    pub typed: Typed<'a>,
    /// Under each letter, on the right.
    pub preimages: &'a [Preimages],
    pub limit: usize,
    /// The steps left. At none, the search fails as if its time had run out.
    pub allowance: &'a mut u64,
    pub control: &'a Control,
    pub action: Action,
    /// If set, images are tried in a random order, a new state first one time in so many.
    pub shuffle: Option<(&'a mut Random, usize)>,
}

#[derive(Clone, Copy)]
enum Fact {
    Image(Element),
    Edge(u32, usize),
}

/// What is known of the orbit of `root`, whose new states are those from `root` on.
struct Orbit<'a> {
    root: u32,
    pair: Option<[Element; 2]>,
    kernel: &'a Kernel,
    /// Where each arrow takes the root.
    images: Vec<u32>,
    /// For each new state, the arrows that take the root there.
    arrivals: Vec<Vec<Element>>,
    /// For each class of the kernel and each state, how many more arrows may agree on it. Empty if
    /// the states yet to come could tell any number apart.
    room: Vec<i64>,
    trail: Vec<Fact>,
}

/// An edge to be chosen, the turns left among its images, and the sizes to go back to.
struct Choice {
    edge: usize,
    turns: std::ops::Range<usize>,
    /// The turn of a new state, and the old state that has turn 0.
    new_turn: usize,
    offset: usize,
    facts: usize,
    states: usize,
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Result<()> {
        let before = *self.allowance;
        *self.allowance = before.checked_sub(steps as u64).ok_or(Error::OutOfTime)?;
        if (before ^ *self.allowance) >> 12 != 0 { self.control.check() } else { Ok(()) }
    }

    /// The most arrows that this many more states can tell apart.
    fn capacity(&self, states: usize) -> usize {
        self.limit.saturating_pow(states.min(64) as u32)
    }

    /// Adds orbits to the action until it is faithful, or restores it and returns false.
    pub fn complete(&mut self, kernel: &Kernel) -> Result<bool> {
        let Typed { semigroup, types } = self.typed;
        self.spend(semigroup.order() + 64)?;
        let mut is_empty = vec![true; types.objects()];
        self.action.objects.iter().for_each(|&object| is_empty[object as usize] = false);
        let root = self.action.states();
        let largest = kernel.sizes.iter().max().map_or(0, |&size| size as usize);
        if root + is_empty.iter().filter(|&&empty| empty).count() > self.limit
            || largest > self.capacity(self.limit - root)
        {
            return Ok(false);
        }
        let pair = kernel.hard_pair(semigroup);
        let sources = pair.map(|[s, _]| s).into_iter().map(|s| types.source(s));
        let empty =
            types.arrows().map(|x| types.source(x)).filter(|&object| is_empty[object as usize]);
        let Some(object) = sources.chain(empty).next() else { return Ok(true) };

        let room = self.capacity(self.limit - root - 1);
        // Counting the room only prunes, so it can be done without.
        let counters = kernel.sizes.len() * self.limit;
        let counts_room = room < largest && counters <= self.control.memory() / 64;
        let mut orbit = Orbit {
            root: root as u32,
            pair,
            kernel,
            images: vec![NONE; types.arrows().len()],
            arrivals: vec![Vec::new(); self.limit - root],
            room: if counts_room { vec![room as i64; counters] } else { Vec::new() },
            trail: Vec::new(),
        };
        self.action.resize(root + 1, object);
        let letters = self.action.letters;
        let mut choices = Vec::from_iter(self.next_choice(&orbit, root * letters));
        while let Some(choice) = choices.last_mut() {
            self.undo(&mut orbit, choice.facts);
            self.action.resize(choice.states, NONE);
            let (state, letter) = ((choice.edge / letters) as u32, choice.edge % letters);
            let target = self.typed.ends(letter).map_or(NONE, |(_, target)| target);
            let fits = |&image: &u32| {
                self.action.objects.get(image as usize).is_none_or(|&object| object == target)
            };
            let Choice { new_turn, offset, states, .. } = *choice;
            let image =
                |turn: usize| if turn == new_turn { states } else { (turn + offset) % states };
            let allowed = choice.turns.by_ref().map(image).filter(|&image| image < self.limit);
            let Some(image) = allowed.map(|image| image as u32).find(fits) else {
                choices.pop();
                continue;
            };
            self.action.resize(choice.states.max(image as usize + 1), target);
            self.set_edge(&mut orbit, state, letter, image);
            let is_consistent = self.propagate(&mut orbit, choice.facts);
            self.spend((orbit.trail.len() - choice.facts) * letters)?;
            if !is_consistent {
                continue;
            }
            if let Some(next) = self.next_choice(&orbit, choice.edge) {
                choices.push(next);
            } else if self.complete(&self.refine(&orbit))? {
                return Ok(true);
            }
        }
        self.action.resize(root, NONE);
        Ok(false)
    }

    fn next_choice(&mut self, orbit: &Orbit, from: usize) -> Option<Choice> {
        let Action { letters, objects, edges } = &self.action;
        let is_open = |&edge: &usize| {
            edges[edge] == NONE && self.typed.applies(edge % letters, objects[edge / letters])
        };
        let edge = (from..edges.len()).find(is_open)?;
        let states = objects.len();
        let (is_new_first, offset) = match &mut self.shuffle {
            Some((random, odds)) => (random.below(*odds) == 0, random.below(states)),
            None => (false, 0),
        };
        let new_turn = if is_new_first { 0 } else { states };
        Some(Choice {
            edge,
            turns: 0..states + 1,
            new_turn,
            offset,
            facts: orbit.trail.len(),
            states,
        })
    }

    fn refine(&self, orbit: &Orbit) -> Kernel {
        let mut kernel = orbit.kernel.refined(&orbit.images);
        for state in orbit.root + 1..self.action.states() as u32 {
            if !kernel.is_trivial() {
                kernel = kernel.refined(&self.action.orbit(self.typed.semigroup, state));
            }
        }
        kernel
    }

    fn set_edge(&mut self, orbit: &mut Orbit, state: u32, letter: usize, image: u32) {
        self.action.edges[state as usize * self.action.letters + letter] = image;
        orbit.trail.push(Fact::Edge(state, letter));
    }

    fn set_image(&self, orbit: &mut Orbit, x: Element, state: u32) -> bool {
        if orbit.images[x as usize] != NONE {
            return orbit.images[x as usize] == state;
        }
        orbit.images[x as usize] = state;
        orbit.trail.push(Fact::Image(x));
        if let Some(new) = state.checked_sub(orbit.root) {
            orbit.arrivals[new as usize].push(x);
        }
        let place = orbit.kernel.class_of[x as usize] as usize * self.limit + state as usize;
        let has_room = orbit.room.get_mut(place).is_none_or(|room| {
            *room -= 1;
            *room >= 0
        });
        let is_blind = |[s, t]: [Element; 2]| {
            orbit.images[s as usize] == state && orbit.images[t as usize] == state
        };
        has_room && !orbit.pair.is_some_and(is_blind)
    }

    /// Follows up the facts from `next` on: the image of xa is that of x, moved by a.
    fn propagate(&mut self, orbit: &mut Orbit, mut next: usize) -> bool {
        let semigroup = self.typed.semigroup;
        while let Some(&fact) = orbit.trail.get(next) {
            next += 1;
            match fact {
                Fact::Edge(state, letter) => {
                    let (image, new) =
                        (self.action.image(state, letter), (state - orbit.root) as usize);
                    if new == 0 && !self.set_image(orbit, semigroup.generators()[letter], image) {
                        return false;
                    }
                    for at in 0..orbit.arrivals[new].len() {
                        let xa = semigroup.right().target(orbit.arrivals[new][at], letter);
                        if !self.set_image(orbit, xa, image) {
                            return false;
                        }
                    }
                }
                Fact::Image(x) => {
                    let state = orbit.images[x as usize];
                    for (letter, &xa) in semigroup.right().row(x).iter().enumerate() {
                        let known = orbit.images.get(xa as usize).copied();
                        match (self.action.image(state, letter), known) {
                            (_, None) | (NONE, Some(NONE)) => {}
                            (NONE, Some(image)) => self.set_edge(orbit, state, letter, image),
                            (image, _) if self.set_image(orbit, xa, image) => {}
                            _ => return false,
                        }
                        for &w in self.preimages[letter].of(x) {
                            let before = orbit.images[w as usize];
                            if before != NONE && self.action.image(before, letter) == NONE {
                                self.set_edge(orbit, before, letter, state);
                            }
                        }
                    }
                }
            }
        }
        true
    }

    fn undo(&mut self, orbit: &mut Orbit, facts: usize) {
        for fact in orbit.trail.drain(facts..).rev() {
            match fact {
                Fact::Edge(state, letter) => {
                    self.action.edges[state as usize * self.action.letters + letter] = NONE
                }
                Fact::Image(x) => {
                    let state = std::mem::replace(&mut orbit.images[x as usize], NONE);
                    if let Some(new) = state.checked_sub(orbit.root) {
                        orbit.arrivals[new as usize].pop();
                    }
                    let place =
                        orbit.kernel.class_of[x as usize] as usize * self.limit + state as usize;
                    orbit.room.get_mut(place).into_iter().for_each(|room| *room += 1);
                }
            }
        }
    }
}
