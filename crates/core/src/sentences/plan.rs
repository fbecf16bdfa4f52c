//! A sentence ready to evaluate: a tree of quantifiers over one list of shared subterms.
//!
//! A variable lives in a *slot*, whose number is how deep other quantifiers nest inside its own.
//! So the lowest slot that a value depends on is the one that changes most often.

use std::collections::BTreeSet;

use super::normal::{Node, Normal, Test};
use crate::identities::program::{Compiler, Step};

pub(super) struct Plan {
    /// The slots come first.
    pub steps: Vec<Step>,
    pub slots: usize,
    /// For each step, the lowest slot that it depends on, or `slots` if there is none.
    pub levels: Vec<usize>,
    pub root: Part,
    /// Whether it mentions the identity element, and whether the zero.
    pub constants: [bool; 2],
}

pub(super) enum Part {
    Literal(Literal),
    Junction { all: bool, parts: Vec<Part> },
    Iff(Box<[Part; 2]>),
    Loop(Box<Loop>),
}

pub(super) struct Literal {
    pub test: Test,
    pub sides: [usize; 2],
    pub positive: bool,
    /// The steps that the sides need, ascending and without the slots.
    pub needs: Vec<usize>,
}

pub(super) struct Loop {
    pub all: bool,
    pub slot: usize,
    pub variable: u32,
    pub body: Part,
    /// Whether only an idempotent can settle it.
    pub idempotent: bool,
    /// Its number among the loops.
    pub number: usize,
    /// The lowest slot that its truth depends on, or the number of slots.
    pub level: usize,
}

impl Plan {
    pub(super) fn of(normal: &Normal) -> Plan {
        let slots = normal.root.height();
        let slot_of = vec![0; normal.names.len()];
        let mut planner = Planner { compiler: Compiler::new(slots), slots, slot_of, loops: 0 };
        let (root, _) = planner.part(&normal.root);
        let (steps, mut levels) = (planner.compiler.steps, Vec::from_iter(0..slots));
        for step in &steps[slots..] {
            levels.push(step.operands().map(|operand| levels[operand]).min().unwrap_or(slots));
        }
        Plan { steps, slots, levels, root, constants: normal.constants }
    }
}

impl Part {
    pub(super) fn parts(&self) -> &[Part] {
        match self {
            Part::Literal(_) => &[],
            Part::Junction { parts, .. } => parts,
            Part::Iff(sides) => &sides[..],
            Part::Loop(each) => std::slice::from_ref(&each.body),
        }
    }
}

struct Planner {
    compiler: Compiler,
    slots: usize,
    slot_of: Vec<u32>,
    loops: usize,
}

impl Planner {
    /// Also gives a bit for each slot that the part depends on.
    fn part(&mut self, node: &Node) -> (Part, u128) {
        match node {
            Node::Literal { test, sides, positive } => {
                let mut free = 0;
                let sides = sides.each_ref().map(|side| {
                    self.compiler.term(&side.renamed(&mut |variable| {
                        free |= 1 << self.slot_of[variable as usize];
                        self.slot_of[variable as usize]
                    }))
                });
                let (mut needs, mut pending) = (BTreeSet::new(), sides.to_vec());
                while let Some(step) = pending.pop() {
                    if step >= self.slots && needs.insert(step) {
                        pending.extend(self.compiler.steps[step].operands());
                    }
                }
                let needs = needs.into_iter().collect();
                (Part::Literal(Literal { test: *test, sides, positive: *positive, needs }), free)
            }
            Node::Junction { all, parts } => {
                let (parts, sets): (_, Vec<u128>) = parts.iter().map(|it| self.part(it)).unzip();
                (Part::Junction { all: *all, parts }, sets.iter().fold(0, |all, set| all | set))
            }
            Node::Iff(sides) => {
                let [(left, one), (right, other)] = sides.each_ref().map(|side| self.part(side));
                (Part::Iff(Box::new([left, right])), one | other)
            }
            &Node::Quantified { all, variable, ref body } => {
                let slot = body.height();
                self.slot_of[variable as usize] = slot as u32;
                let (body, free) = self.part(body);
                let free = free & !(1 << slot);
                let is_guard = |part: &Part| match *part {
                    Part::Literal(Literal {
                        test: Test::Equal, sides: [a, b], positive, ..
                    }) => {
                        let square = self.compiler.steps[a.max(b)];
                        positive != all && a.min(b) == slot && square == Step::Product(slot, slot)
                    }
                    _ => false,
                };
                let idempotent = match &body {
                    Part::Junction { all: is_all, parts } if *is_all != all => {
                        parts.iter().any(is_guard)
                    }
                    other => is_guard(other),
                };
                let (number, level) = (self.loops, self.slots.min(free.trailing_zeros() as usize));
                self.loops += 1;
                let each = Loop { all, slot, variable, body, idempotent, number, level };
                (Part::Loop(Box::new(each)), free)
            }
        }
    }
}
