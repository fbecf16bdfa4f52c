//! Automata with choices and empty moves, and the subset construction (Rabin and Scott, 1959).

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use semicat_core::{CayleyGraph, Control, Error, Result};

use super::Dfa;
use super::minimise::minimise;

#[derive(Default)]
struct State {
    empty_moves: Vec<u32>,
    /// Pairs of a letter and a target.
    moves: Vec<(u32, u32)>,
}

pub(crate) struct Nfa {
    letters: usize,
    states: Vec<State>,
    edges: usize,
}

impl Nfa {
    pub(crate) fn new(letters: usize) -> Nfa {
        Nfa { letters, states: Vec::new(), edges: 0 }
    }

    pub(crate) fn add_state(&mut self) -> u32 {
        self.states.push(State::default());
        self.states.len() as u32 - 1
    }

    pub(crate) fn add_edge(&mut self, from: u32, letter: Option<u32>, to: u32) {
        let state = &mut self.states[from as usize];
        match letter {
            Some(letter) => state.moves.push((letter, to)),
            None => state.empty_moves.push(to),
        }
        self.edges += 1;
    }

    /// Adds paths from `from` to `to` that spell the language of `dfa`.
    pub(crate) fn add_paths(&mut self, from: u32, dfa: &Dfa, to: u32) {
        let first = self.states.len() as u32;
        for state in 0..dfa.states() as u32 {
            let copy = self.add_state();
            let row = dfa.transitions.row(state);
            if dfa.is_accepting(state) {
                self.add_edge(copy, None, to);
            } else if row.iter().all(|&target| target == state) {
                continue;
            }
            (0..).zip(row).for_each(|(a, &target)| self.add_edge(copy, Some(a), first + target));
        }
        self.add_edge(from, None, first);
    }

    /// Fails if the automaton has outgrown the limit on elements or on memory.
    pub(crate) fn check_size(&self, control: &Control) -> Result<()> {
        let limit = crate::working_limit(control, 512);
        if self.states.len() > limit.saturating_mul(4) || self.edges > control.memory() / 128 {
            return Err(Error::TooManyElements { limit: control.max_elements(512) });
        }
        control.check()
    }

    /// The minimal automaton of the paths from `start` to `end`.
    pub(crate) fn minimal(&self, start: u32, end: u32, control: &Control) -> Result<Dfa> {
        // A subset's entry in the map, and its edges here and in the minimisation.
        let overhead = 128 + 16 * self.letters;
        let limit = crate::working_limit(control, overhead);
        let mut is_reached = vec![false; self.states.len()];
        let mut seeds = vec![start];
        self.close(&mut seeds, end, &mut is_reached);
        let first: Rc<[u32]> = seeds.into();
        let mut numbers = FxHashMap::from_iter([(first.clone(), 0u32)]);
        let mut queue = VecDeque::from([first]);
        let (mut targets, mut accepting, mut bytes) = (Vec::new(), Vec::new(), 0);
        let mut successors = vec![Vec::new(); self.letters];
        let mut pacer = control.pacer();
        while let Some(subset) = queue.pop_front() {
            if accepting.len().is_multiple_of(1024) {
                control.report("determinising", numbers.len() as u64, None)?;
            }
            if numbers.len() > limit || bytes > control.memory() {
                let limit = numbers.len().min(control.max_elements(overhead));
                return Err(Error::TooManyElements { limit });
            }
            accepting.push(subset.binary_search(&end).is_ok());
            for &(letter, target) in subset.iter().flat_map(|&q| &self.states[q as usize].moves) {
                successors[letter as usize].push(target);
            }
            for successor in &mut successors {
                self.close(successor, end, &mut is_reached);
                pacer.step(1 + successor.len())?;
                targets.push(numbers.get(&successor[..]).copied().unwrap_or_else(|| {
                    let (new, number) = (Rc::<[u32]>::from(&successor[..]), numbers.len() as u32);
                    bytes += overhead + size_of_val(&*new);
                    numbers.insert(new.clone(), number);
                    queue.push_back(new);
                    number
                }));
                successor.clear();
            }
        }
        drop(numbers);
        minimise(&CayleyGraph::new(self.letters, targets)?, &accepting, control)
    }

    /// Follows empty moves, then sorts the states that matter: `end`, and those that read a letter.
    fn close(&self, states: &mut Vec<u32>, end: u32, is_reached: &mut [bool]) {
        let mut is_new = |state: &u32| !std::mem::replace(&mut is_reached[*state as usize], true);
        states.retain(&mut is_new);
        for next in 0.. {
            let Some(&state) = states.get(next) else { break };
            states.extend(
                self.states[state as usize].empty_moves.iter().copied().filter(&mut is_new),
            );
        }
        states.iter().for_each(|&state| is_reached[state as usize] = false);
        states.retain(|&state| state == end || !self.states[state as usize].moves.is_empty());
        states.sort_unstable();
    }
}
