//! The universal part of sentences, as clauses that constrain a grid by unit propagation.

use semicat_core::sentences::{Sentence, WordLiteral};

use crate::bits::{Set, has, single};
use crate::grid::{Cell, Contradiction, Deduction, Grid};
use crate::words::{Instance, MAX_INSTANCES, Reach};

/// Every node copies the open instances, so past this many in all, the rest do not prune.
const MAX_TOTAL: u64 = 4 * MAX_INSTANCES;

/// Pairs of words, of which one must be equal or unequal as it says. It is for semigroups only.
#[derive(PartialEq, Eq)]
pub(crate) struct Clause {
    literals: Vec<([Vec<u8>; 2], bool)>,
    pub variables: u32,
}

impl Clause {
    /// Those clauses of the sentences that have few enough instances at this order.
    pub fn all(sentences: &[Sentence], order: u8) -> Vec<Clause> {
        let mut clauses: Vec<Clause> =
            sentences.iter().flat_map(Sentence::clauses).map(|it| Clause::new(&it)).collect();
        clauses.sort_by_key(|clause| clause.variables);
        clauses.dedup();
        let mut total = 0;
        clauses.retain(|clause| {
            let instances = u64::from(order.max(2)).saturating_pow(clause.variables);
            total = instances.saturating_add(total);
            instances <= MAX_INSTANCES && total <= MAX_TOTAL
        });
        clauses
    }

    fn new(literals: &[WordLiteral]) -> Clause {
        let mut seen = Vec::new();
        let mut rename = |letter: &u32| {
            let known = seen.iter().position(|other| other == letter);
            known.unwrap_or_else(|| {
                seen.push(*letter);
                seen.len() - 1
            }) as u8
        };
        let literal = |literal: &WordLiteral| {
            let sides = literal.sides.each_ref().map(|word| word.iter().map(&mut rename).collect());
            (sides, literal.equal)
        };
        let literals = literals.iter().map(literal).collect();
        Clause { literals, variables: seen.len() as u32 }
    }

    /// Narrows the grid by one instance. Gives two blank cells, before either of which nothing more
    /// need be done, or `None` if the instance is now sure to hold.
    pub fn enforce(&self, instance: &Instance, grid: &mut Grid) -> Deduction<Option<[Cell; 2]>> {
        let mut rest = None;
        for ([left, right], equal) in &self.literals {
            let open = match state(
                instance.reach(left, grid),
                instance.reach(right, grid),
                *equal,
                grid,
            ) {
                State::Settled(true) => return Ok(None),
                State::Settled(false) => continue,
                State::Open(open) => open,
            };
            rest = Some(match (rest, open) {
                (None, _) => open,
                (Some(Open::Among(cell, some)), Open::Among(same, more)) if cell == same => {
                    Open::Among(cell, some | more)
                }
                (Some(first), _) => Open::Awaiting([first.cell(), open.cell()]),
            });
        }
        match rest.ok_or(Contradiction)? {
            Open::Among(cell, values) => grid.narrow(cell, values).map(|()| None),
            Open::Equal([one, other]) => grid.equate(one, other).map(|()| Some([one, other])),
            Open::Awaiting(cells) => Ok(Some(cells)),
        }
    }
}

enum State {
    Settled(bool),
    Open(Open),
}

/// What it takes for a literal, or one of several, to hold.
#[derive(Clone, Copy)]
enum Open {
    Among(Cell, Set),
    Equal([Cell; 2]),
    Awaiting([Cell; 2]),
}

impl Open {
    fn cell(self) -> Cell {
        let (Open::Among(cell, _) | Open::Equal([cell, _]) | Open::Awaiting([cell, _])) = self;
        cell
    }
}

fn state(left: Reach, right: Reach, equal: bool, grid: &Grid) -> State {
    use Reach::{Blocked, LastCell, Value};
    State::Open(match (left, right) {
        (Value(x), Value(y)) => return State::Settled((x == y) == equal),
        (Value(x), LastCell(cell)) | (LastCell(cell), Value(x)) => {
            if !has(grid.domain(cell), x) {
                return State::Settled(!equal);
            }
            Open::Among(cell, if equal { single(x) } else { !single(x) })
        }
        (LastCell(one), LastCell(other)) if one == other => return State::Settled(equal),
        (LastCell(one), LastCell(other)) if equal => Open::Equal([one, other]),
        (LastCell(one), LastCell(other)) => Open::Awaiting([one, other]),
        (Blocked(cell), _) | (_, Blocked(cell)) => Open::Awaiting([cell; 2]),
    })
}
