//! A plan as flat code for [`lanes`](super::lanes).
//!
//! The innermost variables, here called *axes*, vary across the 64 lanes of a block, and the rest
//! are looped over. A truth is a word with a bit for each lane. By De Morgan's laws every junction
//! is a conjunction and every quantifier existential, so each instruction on truths clears bits in
//! one word, and the rest of a conjunction is skipped once none is left.

use super::normal::{Ideal, Test};
use super::plan::{Literal, Part, Plan};
use crate::identities::program::Step;

/// The most blocks, and the most words, that code can use.
pub(super) const REGISTERS: usize = 64;

/// The places of the maps on elements. Each ideal has two, for the bytes of its set of elements.
pub(super) const OMEGA: u8 = 6;
pub(super) const OMEGA_MINUS_ONE: u8 = 7;

/// Where a truth goes.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub word: u8,
    pub negated: bool,
    /// The instruction to go on from if no bit of the word is left.
    pub exit: u16,
}

/// How the lanes of a finished conjunction are joined.
#[derive(Clone, Copy)]
pub(super) enum Join {
    None,
    /// Within each run of eight lanes, along which axis 0 varies.
    Bytes,
    /// All of them, for the outermost axis.
    Whole,
}

/// A conjunction that ends is read from the word after its target's, which is then filled again.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Constant {
        block: u8,
        which: u8,
    },
    Product {
        block: u8,
        left: u8,
        right: u8,
    },
    Map {
        block: u8,
        map: u8,
        of: u8,
    },
    Equal {
        left: u8,
        right: u8,
        target: Target,
    },
    Same {
        map: u8,
        left: u8,
        right: u8,
        target: Target,
    },
    Within {
        map: u8,
        left: u8,
        right: u8,
        target: Target,
    },
    End {
        join: Join,
        target: Target,
    },
    /// Compares the two words after the target's.
    Iff {
        target: Target,
    },
    First {
        block: u8,
    },
    Next {
        block: u8,
        start: u16,
        target: Target,
    },
}

pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    pub axes: usize,
    /// At least the number of blocks and of words that it uses.
    pub registers: usize,
    pub constants: [bool; 2],
    pub uses_omega: bool,
    /// Whether it needs the one-sided ideals, and whether the two-sided ones too.
    pub uses_ideals: [bool; 2],
}

impl Code {
    /// With two axes it serves tables up to order 8. `None` if the plan is too large.
    pub(super) fn of(plan: &Plan, axes: usize) -> Option<Code> {
        let code = Code {
            instructions: Vec::new(),
            axes,
            registers: plan.steps.len(),
            constants: plan.constants,
            uses_omega: false,
            uses_ideals: [false; 2],
        };
        if code.registers > REGISTERS {
            return None;
        }
        let mut writer = Writer { plan, code, ready: 0 };
        writer.conjunction(&plan.root, false, 0);
        let code = writer.code;
        (code.registers <= REGISTERS && code.instructions.len() < 1 << 16).then_some(code)
    }
}

struct Writer<'a> {
    plan: &'a Plan,
    code: Code,
    /// A bit for each step that is sure to have its value here.
    ready: u64,
}

impl Writer<'_> {
    fn push(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    fn compute(&mut self, at: usize) {
        if self.ready >> at & 1 == 1 {
            return;
        }
        self.ready |= 1 << at;
        let block = at as u8;
        let instruction = match self.plan.steps[at] {
            Step::Variable => return,
            Step::One => Instruction::Constant { block, which: 0 },
            Step::Zero => Instruction::Constant { block, which: 1 },
            Step::Product(x, y) => Instruction::Product { block, left: x as u8, right: y as u8 },
            Step::Omega(x) => Instruction::Map { block, map: OMEGA, of: x as u8 },
            Step::OmegaMinusOne(x) => Instruction::Map { block, map: OMEGA_MINUS_ONE, of: x as u8 },
        };
        self.code.uses_omega |= matches!(instruction, Instruction::Map { .. });
        self.push(instruction);
    }

    /// Computes the steps of `part` that do not change while `slot` is looped over.
    fn hoist(&mut self, part: &Part, slot: usize) {
        if let Part::Literal(literal) = part {
            let mut changing = (self.code.axes..=slot).fold(0u64, |set, slot| set | 1 << slot);
            for &at in &literal.needs {
                match self.plan.steps[at].operands().any(|operand| changing >> operand & 1 == 1) {
                    true => changing |= 1 << at,
                    false => self.compute(at),
                }
            }
        }
        part.parts().iter().for_each(|part| self.hoist(part, slot));
    }

    /// Leaves the truth of `part` in `word`.
    fn conjunction(&mut self, part: &Part, negated: bool, word: usize) {
        self.within(word, |writer| writer.conjunct(part, negated, word));
    }

    /// Makes the code that `write` gives for `word` leave early, to the instruction after it.
    fn within(&mut self, word: usize, write: impl FnOnce(&mut Self)) {
        use Instruction::{End, Equal, Iff, Next, Same, Within};
        self.code.registers = self.code.registers.max(word + 1);
        let (start, ready) = (self.code.instructions.len(), self.ready);
        write(self);
        self.ready = ready;
        let end = self.code.instructions.len() as u16;
        for instruction in &mut self.code.instructions[start..] {
            if let Equal { target, .. }
            | Same { target, .. }
            | Within { target, .. }
            | End { target, .. }
            | Iff { target }
            | Next { target, .. } = instruction
                && usize::from(target.word) == word
            {
                target.exit = end;
            }
        }
    }

    /// Clears the bits of `word` for the lanes in which `part` is false.
    fn conjunct(&mut self, part: &Part, negated: bool, word: usize) {
        let target = |negated| Target { word: word as u8, negated, exit: 0 };
        match part {
            Part::Literal(literal) => self.literal(literal, target(negated == literal.positive)),
            Part::Junction { all, parts } if *all != negated => {
                parts.iter().for_each(|part| self.conjunct(part, negated, word));
            }
            Part::Junction { .. } => {
                self.conjunction(part, !negated, word + 1);
                self.push(Instruction::End { join: Join::None, target: target(true) });
            }
            Part::Iff(sides) => {
                self.conjunction(&sides[0], false, word + 1);
                self.conjunction(&sides[1], false, word + 2);
                self.push(Instruction::Iff { target: target(negated) });
            }
            Part::Loop(each) if each.slot < self.code.axes => {
                self.conjunction(&each.body, each.all, word + 1);
                let join = if each.slot + 1 < self.code.axes { Join::Bytes } else { Join::Whole };
                self.push(Instruction::End { join, target: target(negated != each.all) });
            }
            Part::Loop(each) => {
                self.hoist(&each.body, each.slot);
                let block = each.slot as u8;
                self.push(Instruction::First { block });
                let start = self.code.instructions.len() as u16;
                self.conjunction(&each.body, each.all, word + 1);
                self.push(Instruction::Next { block, start, target: target(negated != each.all) });
            }
        }
    }

    fn literal(&mut self, literal: &Literal, target: Target) {
        literal.needs.iter().for_each(|&at| self.compute(at));
        let [left, right] = literal.sides.map(|side| side as u8);
        let (Test::Same(ideal) | Test::Within(ideal)) = literal.test else {
            return self.push(Instruction::Equal { left, right, target });
        };
        self.code.uses_ideals = [true, self.code.uses_ideals[1] || ideal == Ideal::TwoSided];
        let compare = |byte: u8, target| {
            let map = 2 * ideal as u8 + byte;
            match literal.test {
                Test::Same(_) => Instruction::Same { map, left, right, target },
                _ => Instruction::Within { map, left, right, target },
            }
        };
        if self.code.axes == 2 {
            return self.push(compare(0, target));
        }
        let word = usize::from(target.word) + 1;
        let inner = Target { word: word as u8, negated: false, exit: 0 };
        self.within(word, |writer| (0..2).for_each(|byte| writer.push(compare(byte, inner))));
        self.push(Instruction::End { join: Join::None, target });
    }
}
