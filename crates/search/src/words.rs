//! Word identities as constraints on a grid.

use semicat_core::Word;

use crate::bits::{has, single};
use crate::clauses::Clause;
use crate::grid::{BLANK, Cell, Contradiction, Deduction, Grid, SINK};

/// An identity with more instances than this is tested on full tables only.
pub(crate) const MAX_INSTANCES: u64 = 1 << 16;

/// Two words that must be equal, in variables numbered by first occurrence.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Equation {
    sides: [Vec<u8>; 2],
    variables: u32,
}

impl Equation {
    /// `None` if a word is empty, or there are too many instances at this order.
    pub fn new(left: &Word, right: &Word, order: u8) -> Option<Equation> {
        let mut seen = Vec::new();
        let mut rename = |letter: &u32| {
            let known = seen.iter().position(|other| other == letter);
            known.unwrap_or_else(|| {
                seen.push(*letter);
                seen.len() - 1
            }) as u8
        };
        let sides = [left, right].map(|word| word.iter().map(&mut rename).collect::<Vec<u8>>());
        let variables = seen.len() as u32;
        let instances = u64::from(order.max(2)).checked_pow(variables)?;
        (instances <= MAX_INSTANCES && sides.iter().all(|side| !side.is_empty()))
            .then_some(Equation { sides, variables })
    }

    /// The two ways to write the equation that holds in the dual.
    pub fn mirrors(&self, order: u8) -> [Option<Equation>; 2] {
        let [left, right] =
            self.sides.each_ref().map(|side| side.iter().rev().map(|&x| x.into()).collect());
        [Equation::new(&left, &right, order), Equation::new(&right, &left, order)]
    }
}

/// An equation or a clause, with a value for each variable, that is not yet known to hold.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    /// Four bits a variable.
    values: u64,
    /// Its number among the equations, and then the clauses.
    law: u32,
    /// Nothing new follows while both these cells are blank.
    awaited: [Cell; 2],
}

/// Every instance of the equations and the clauses.
pub(crate) fn instances(equations: &[Equation], clauses: &[Clause], order: u8) -> Vec<Instance> {
    let order = u64::from(order);
    let mut all = Vec::new();
    let counts = equations.iter().map(|it| &it.variables);
    for (law, variables) in (0..).zip(counts.chain(clauses.iter().map(|it| &it.variables))) {
        all.extend((0..order.pow(*variables)).map(|number| Instance {
            values: (0..*variables).map(|x| (number / order.pow(x) % order) << (4 * x)).sum(),
            law,
            awaited: [Cell::new(SINK, SINK); 2],
        }));
    }
    all
}

/// How far a word can be multiplied out.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    Value(u8),
    /// Its value is that of this blank cell.
    LastCell(Cell),
    Blocked(Cell),
}

impl Instance {
    pub fn reach(&self, word: &[u8], grid: &Grid) -> Reach {
        let value = |variable: u8| (self.values >> (4 * variable)) as u8 & 15;
        let mut product = value(word[0]);
        for (at, &variable) in word.iter().enumerate().skip(1) {
            let cell = Cell::new(product, value(variable));
            product = grid.value(cell);
            if product == BLANK {
                return if at + 1 == word.len() {
                    Reach::LastCell(cell)
                } else {
                    Reach::Blocked(cell)
                };
            }
        }
        Reach::Value(product)
    }

    /// Narrows the grid by this instance, and says whether it remains to be watched.
    #[inline]
    pub fn enforce(
        &mut self,
        equations: &[Equation],
        clauses: &[Clause],
        grid: &mut Grid,
    ) -> Deduction<bool> {
        use Reach::{Blocked, LastCell, Value};
        if self.awaited.iter().all(|&cell| grid.value(cell) == BLANK) {
            return Ok(true);
        }
        let Some(Equation { sides: [left, right], .. }) = equations.get(self.law as usize) else {
            let awaited = clauses[self.law as usize - equations.len()].enforce(self, grid)?;
            return Ok(awaited.inspect(|&cells| self.awaited = cells).is_some());
        };
        self.awaited = match (self.reach(left, grid), self.reach(right, grid)) {
            // In a semigroupoid the sides need agree only where both are defined.
            (Value(SINK), _) | (_, Value(SINK)) => return Ok(false),
            (Value(x), Value(y)) => return if x == y { Ok(false) } else { Err(Contradiction) },
            (Value(x), LastCell(cell)) | (LastCell(cell), Value(x)) => {
                return grid.narrow(cell, single(x) | single(SINK)).map(|()| false);
            }
            (LastCell(one), LastCell(other)) => {
                if !has(grid.domain(one) | grid.domain(other), SINK) {
                    grid.equate(one, other)?;
                }
                [one, other]
            }
            (Blocked(cell), _) | (_, Blocked(cell)) => [cell; 2],
        };
        Ok(true)
    }
}
