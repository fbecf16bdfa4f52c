//! The short way through a presentation that is already a confluent rewriting system.
//!
//! Todd-Coxeter traces every relation at every element. Here each edge takes one rewrite.

use semicat_core::description::Presentation;
use semicat_core::{CayleyGraph, Control, Result, Semigroup};

/// The presented monoid, if the relations, directed by the shortlex order, are confluent and leave
/// finitely many words irreducible.
pub(super) fn solve(presentation: &Presentation, control: &Control) -> Result<Option<Semigroup>> {
    let letters = presentation.generators.len();
    let mut rules: Vec<[&[u32]; 2]> = Vec::new();
    for (u, v) in presentation.relations.iter().filter(|(u, v)| u != v) {
        rules.push(if (u.len(), u) > (v.len(), v) { [u, v] } else { [v, u] });
    }
    let Some(matcher) = Matcher::new(&rules, letters, control.memory() / 16) else {
        return Ok(None);
    };
    let limit = crate::working_limit(control, 32 + 20 * letters);
    let Some(count) = matcher.irreducible_words().filter(|&count| count <= limit) else {
        return Ok(None);
    };
    // Each irreducible word, in shortlex order: its prefix, and the matcher's state after it.
    let mut words = vec![(0u32, 0u32)];
    let mut targets: Vec<u32> = Vec::with_capacity(count * letters);
    let mut pacer = control.pacer();
    for word in 0..count {
        if word.is_multiple_of(1 << 14) {
            control.report("rewriting", word as u64, Some(count as u64))?;
        }
        for &state in matcher.row(words[word].1) {
            let target = if let Some(rule) = matcher.rule[state as usize] {
                let [larger, smaller] = rules[rule as usize];
                pacer.step(larger.len())?;
                let stem = larger[1..].iter().fold(word as u32, |u, _| words[u as usize].0);
                // These edges spell smaller words, so they are known.
                smaller.iter().fold(stem, |u, &a| targets[u as usize * letters + a as usize])
            } else {
                words.push((word as u32, state));
                words.len() as u32 - 1
            };
            targets.push(target);
        }
    }
    super::verified(&CayleyGraph::new(letters, targets)?, presentation, control)
}

/// Aho and Corasick's automaton (1975) for the rules' left sides.
struct Matcher {
    letters: usize,
    next: Vec<u32>,
    /// For each state, a rule whose left side ends there.
    rule: Vec<Option<u32>>,
}

impl Matcher {
    /// `None` if it would have more than `max_edges` edges.
    fn new(rules: &[[&[u32]; 2]], letters: usize, max_edges: usize) -> Option<Matcher> {
        let (mut next, mut rule) = (vec![0u32; letters], vec![None]);
        for (number, [larger, _]) in (0..).zip(rules) {
            let mut state = 0;
            for &letter in *larger {
                let edge = state * letters + letter as usize;
                if next[edge] == 0 {
                    if next.len() > max_edges {
                        return None;
                    }
                    next[edge] = rule.len() as u32;
                    next.resize(next.len() + letters, 0);
                    rule.push(None);
                }
                state = next[edge] as usize;
            }
            rule[state] = Some(number);
        }
        // Each state, shallowest first, with the state of its longest proper suffix.
        let mut queue = std::collections::VecDeque::from([(0, 0)]);
        while let Some((state, suffix)) = queue.pop_front() {
            rule[state] = rule[state].or(rule[suffix]);
            for letter in 0..letters {
                let fallback = if state == 0 { 0 } else { next[suffix * letters + letter] };
                match next[state * letters + letter] {
                    0 => next[state * letters + letter] = fallback,
                    child => queue.push_back((child as usize, fallback as usize)),
                }
            }
        }
        Some(Matcher { letters, next, rule })
    }

    fn row(&self, state: u32) -> &[u32] {
        &self.next[state as usize * self.letters..][..self.letters]
    }

    /// The number of paths that meet no rule, or `None` if a cycle makes it infinite.
    fn irreducible_words(&self) -> Option<usize> {
        let successors =
            |state| self.row(state).iter().filter(|&&next| self.rule[next as usize].is_none());
        let mut edges_in = vec![0u32; self.rule.len()];
        let mut stack = vec![0];
        while let Some(state) = stack.pop() {
            for &next in successors(state) {
                if next == 0 {
                    return None;
                }
                edges_in[next as usize] += 1;
                stack.extend((edges_in[next as usize] == 1).then_some(next));
            }
        }
        let mut paths = vec![0usize; self.rule.len()];
        (paths[0], stack) = (1, vec![0]);
        while let Some(state) = stack.pop() {
            for &next in successors(state) {
                paths[next as usize] = paths[next as usize].checked_add(paths[state as usize])?;
                edges_in[next as usize] -= 1;
                stack.extend((edges_in[next as usize] == 0).then_some(next));
            }
        }
        let total = paths.into_iter().try_fold(0usize, usize::checked_add);
        total.filter(|_| edges_in.iter().all(|&left| left == 0))
    }
}
