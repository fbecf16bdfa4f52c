//! The search for congruences with few classes, which builds the quotient's graph edge by edge.
//!
//! It is the usual low-index backtrack, but where that traces the relations of a presentation, this
//! maps the Cayley graph onto the graph so far. Each element is mapped once on a path of the search.

use super::action::Action;
use super::extend::Step;
use super::{Congruence, NONE};
use crate::{Control, Pacer, Result};

/// Says that `owner`, once it has a value, gives it to `other`.
struct Link {
    owner: u32,
    other: u32,
    next: u32,
}

/// A variable whose values are tried in turn, and the state to go back to before each.
struct Decision {
    variable: u32,
    next_value: u32,
    classes: u32,
    trail: usize,
    links: usize,
}

/// The variables are the class of each element, and after them the target of each edge of the
/// quotient. The sink of a semigroupoid is class 0, which takes no other element.
pub(super) struct LowIndex<'a> {
    action: &'a Action<'a>,
    sinks: u32,
    most: u32,
    classes: u32,
    values: Vec<u32>,
    first_link: Vec<u32>,
    links: Vec<Link>,
    /// The variables that have values, in the order in which they got them.
    trail: Vec<u32>,
    decisions: Vec<Decision>,
}

impl<'a> LowIndex<'a> {
    /// `most` must be below the order.
    pub fn new(action: &'a Action<'a>, most: usize, control: &Control) -> Result<LowIndex<'a>> {
        let (graph, sinks) = (&action.graph, u32::from(action.sink.is_some()));
        let edges = graph.targets().len();
        let bytes = if edges < NONE as usize / 4 { 48 * edges } else { usize::MAX / 2 };
        control.check_memory(bytes, "the search for congruences of low index")?;
        let most = most as u32 + sinks;
        let variables = graph.order() + most as usize * graph.letters();
        let mut search = LowIndex {
            action,
            sinks,
            most,
            classes: sinks,
            values: vec![NONE; variables],
            first_link: vec![NONE; variables],
            links: Vec::new(),
            trail: Vec::new(),
            decisions: Vec::new(),
        };
        if let Some(sink) = action.sink {
            search.values[sink as usize] = 0;
            search.values[graph.order()..][..graph.letters()].fill(0);
        }
        search.decide();
        Ok(search)
    }

    /// The congruence that the last step found.
    pub fn congruence(&self) -> Congruence {
        Congruence::of_action(self.action, &self.values)
    }

    pub fn step(&mut self, pacer: &mut Pacer) -> Result<Step> {
        let Some(decision) = self.decisions.last_mut() else { return Ok(Step::Done) };
        self.trail.drain(decision.trail..).for_each(|it| self.values[it as usize] = NONE);
        for link in self.links.drain(decision.links..).rev() {
            self.first_link[link.owner as usize] = link.next;
        }
        let (variable, value, start) = (decision.variable, decision.next_value, decision.trail);
        if value > decision.classes || value == self.most {
            self.decisions.pop();
            return Ok(Step::Working);
        }
        decision.next_value += 1;
        self.classes = decision.classes.max(value + 1);
        let is_consistent = self.set(variable, value) && self.deduce(start);
        pacer.step((self.trail.len() - start) * self.action.graph.letters())?;
        Ok(if is_consistent && !self.decide() { Step::Found } else { Step::Working })
    }

    /// Opens a decision on the first edge that has no target, or else on a generator that has no
    /// class. With neither, every element has a class.
    fn decide(&mut self) -> bool {
        let graph = &self.action.graph;
        let last = self.decisions.last().map_or(0, |decision| decision.variable);
        let end = graph.order() as u32 + self.classes * graph.letters() as u32;
        let generators = self.action.structure.semigroup().generators().iter().copied();
        let mut variables = (last.max(graph.order() as u32)..end).chain(generators);
        let Some(variable) = variables.find(|&it| self.values[it as usize] == NONE) else {
            return false;
        };
        let (next_value, classes) = (self.sinks, self.classes);
        let (trail, links) = (self.trail.len(), self.links.len());
        self.decisions.push(Decision { variable, next_value, classes, trail, links });
        true
    }

    #[inline]
    fn set(&mut self, variable: u32, value: u32) -> bool {
        let old = &mut self.values[variable as usize];
        if *old != NONE {
            return *old == value;
        }
        *old = value;
        self.trail.push(variable);
        value >= self.sinks || variable as usize >= self.action.graph.order()
    }

    /// Draws all consequences of the trail from `next` on, and says whether they agree.
    fn deduce(&mut self, mut next: usize) -> bool {
        let graph = &self.action.graph;
        while let Some(&variable) = self.trail.get(next) {
            next += 1;
            let (value, mut at) =
                (self.values[variable as usize], self.first_link[variable as usize]);
            while let Some(&Link { other, next, .. }) = self.links.get(at as usize) {
                if !self.set(other, value) {
                    return false;
                }
                at = next;
            }
            if variable as usize >= graph.order() {
                continue;
            }
            let edges = graph.order() as u32 + value * graph.letters() as u32..;
            if !edges.zip(graph.row(variable)).all(|(edge, &product)| self.equate(edge, product)) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn equate(&mut self, x: u32, y: u32) -> bool {
        match (self.values[x as usize], self.values[y as usize]) {
            (NONE, NONE) => {
                for (owner, other) in [(x, y), (y, x)] {
                    let number = self.links.len() as u32;
                    let next = std::mem::replace(&mut self.first_link[owner as usize], number);
                    self.links.push(Link { owner, other, next });
                }
                true
            }
            (NONE, value) => self.set(x, value),
            (value, _) => self.set(y, value),
        }
    }
}
