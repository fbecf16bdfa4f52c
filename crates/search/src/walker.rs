//! A position in the search tree, and the moves up and down it.
//!
//! The tree is a function of the problem alone. Every constraint in it holds for all isomorphic
//! tables or for none, which is what lets [`symmetry`](crate::symmetry) keep one of each class.
//!
//! A cancelled walker may find a live node dead. Cancellation is never taken back, so whoever draws
//! a conclusion from a walk calls [`Walker::check`] after it.

use std::ops::{ControlFlow, Range};

use semicat_core::identities::Identity;
use semicat_core::sentences::Sentence;
use semicat_core::{Control, Error, Result, SmallTable, Structure};

use crate::bits::{Set, below, members, single};
use crate::clauses::Clause;
use crate::diagonal::Root;
use crate::grid::{BLANK, Cell, Deduction, Grid, Mark, SINK};
use crate::symmetry::{Choice, Comparison, Coset, Group};
use crate::words::{self, Equation, Instance};
use crate::{Found, Problem, Restriction, properties, typing};

/// Past this many cosets, a node keeps those of its parent and its children redo the work.
const MAX_COSETS: usize = 1 << 21;

/// Up to this order, all relabellings of a table can be tried in a small part of a second.
const QUICKLY_RELABELLED: usize = 9;

/// An identity with up to this many assignments is tested in milliseconds.
const QUICK_ASSIGNMENTS: u64 = 1 << 20;

/// Takes each class found, and may stop the search.
pub type Sink<'a> = dyn FnMut(&Found) -> ControlFlow<()> + 'a;

/// How the next cell is picked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branching {
    /// The diagonal, and then the cell with the fewest values.
    Fastest,
    /// Row after row, so that each class is found as its least table, and in increasing order.
    RowMajor,
}

/// How a class and its dual come to be found once.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Duality {
    /// Every table is its own dual.
    Trivial,
    /// The dual of an answer is an answer, so transposition is among the symmetries.
    Symmetry,
    /// It need not be, so each full table is asked.
    Tested,
}

/// What a node adds to the grid, and where its lists are.
#[derive(Clone, Default)]
struct Node {
    mark: Mark,
    cosets: Range<usize>,
    instances: Range<usize>,
    may_be_three_nilpotent: bool,
    /// The cells before this one in the sequence are known.
    first_blank: usize,
}

pub(crate) struct Walker<'a> {
    problem: &'a Problem,
    control: &'a Control,
    /// The same, if it must be watched within a node.
    watched: Option<&'a Control>,
    branching: Branching,
    duality: Duality,
    equations: Vec<Equation>,
    clauses: Vec<Clause>,
    /// Whether anything but associativity and the root narrows the grid.
    constrained: bool,
    sequence: Vec<Cell>,
    given: usize,
    relabellings: u64,
    group: Group,
    grid: Grid,
    choices: Vec<Choice>,
    cosets: Vec<Coset>,
    instances: Vec<Instance>,
    node: Node,
    ancestors: Vec<Node>,
    /// The nodes tried so far, a measure of work that is the same on every machine.
    pub work: u64,
}

impl<'a> Walker<'a> {
    pub fn new(problem: &'a Problem, branching: Branching, control: &'a Control) -> Walker<'a> {
        let (order, restriction) = (problem.size(), &problem.restriction);
        let equations: Vec<Equation> = (restriction.identities.iter())
            .filter_map(|identity| identity.as_words())
            .filter_map(|(left, right)| Equation::new(&left, &right, order))
            .collect();
        let clauses = Clause::all(&restriction.sentences, order);
        let mirrored = |equation: &Equation| {
            equation.mirrors(order).iter().flatten().any(|mirror| equations.contains(mirror))
        };
        let duality = if restriction.commutative {
            Duality::Trivial
        } else if problem.partial.is_none()
            && restriction.sentences.is_empty()
            && equations.len() == restriction.identities.len()
            && equations.iter().all(mirrored)
        {
            Duality::Symmetry
        } else {
            Duality::Tested
        };
        let mut sequence: Vec<Cell> =
            (0..order).flat_map(|a| (0..order).map(move |b| Cell::new(a, b))).collect();
        // A growing square lets symmetries be compared long before the table is full.
        sequence.sort_by_key(|cell| {
            let (a, b) = (cell.row(), cell.column());
            let shell = if branching == Branching::Fastest { (a.max(b), a.min(b)) } else { (0, 0) };
            (a != b, shell)
        });
        let choices = problem.partial.as_ref().map_or(Vec::new(), |partial| partial.choices());
        let undefined = problem.allows_undefined();
        let values = below(order) | if undefined { single(SINK) } else { 0 };
        Walker {
            problem,
            control,
            watched: (problem.order > QUICKLY_RELABELLED).then_some(control),
            branching,
            duality,
            constrained: undefined
                || restriction.regular
                || restriction.idempotents_commute
                || problem.partial.is_some()
                || !equations.is_empty()
                || !clauses.is_empty(),
            equations,
            clauses,
            sequence,
            given: choices.len(),
            relabellings: (1..=u64::from(order)).product(),
            group: Group::of(&Root::FREE, order),
            grid: Grid::new(order, values, restriction.commutative),
            choices,
            cosets: Vec::new(),
            instances: Vec::new(),
            node: Node::default(),
            ancestors: Vec::new(),
            work: 0,
        }
    }

    /// Fails if the walk was cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.control.check()
    }

    /// Why a move that was made before could not be made again.
    pub fn lost(&self) -> Error {
        let fault = || Error::FailedCheck("the search could not retrace its steps".to_owned());
        self.check().err().unwrap_or_else(fault)
    }

    /// Moves to `root`, and says whether anything may lie below it.
    pub fn start(&mut self, root: &Root) -> bool {
        let (order, restriction) = (self.problem.size(), &self.problem.restriction);
        self.work += 1;
        self.grid.undo(Mark::default());
        self.ancestors.clear();
        self.choices.truncate(self.given);
        self.instances = words::instances(&self.equations, &self.clauses, order);
        self.cosets.clear();
        self.cosets.push(Coset::whole(false));
        if self.duality == Duality::Symmetry {
            self.cosets.push(Coset::whole(true));
        }
        self.node = Node {
            cosets: 0..self.cosets.len(),
            instances: 0..self.instances.len(),
            may_be_three_nilpotent: restriction.skip_three_nilpotent,
            ..Node::default()
        };
        if self.fix(root).and_then(|()| self.deduce()).is_err() {
            return false;
        }
        self.group = Group::of(root, order);
        true
    }

    fn fix(&mut self, root: &Root) -> Deduction {
        let grid = &mut self.grid;
        for choice in &self.choices {
            grid.narrow(choice.cell, single(choice.value))?;
        }
        let mut idempotents = 0;
        for (x, square) in (0..grid.order()).zip(root.squares.into_iter().flatten()) {
            grid.narrow(Cell::new(x, x), single(square))?;
            idempotents += usize::from(square == x);
        }
        // A finite monoid with one idempotent is a group.
        grid.set_cancellative(root.identity.is_some() && idempotents == 1);
        if let Some(identity) = root.identity {
            properties::fix_lines(grid, identity, |x| x)?;
        }
        root.zero.map_or(Ok(()), |zero| properties::fix_lines(grid, zero, |_| zero))
    }

    /// The cell to fill next and its values, or `None` if the table is full.
    #[inline]
    pub fn branches(&mut self) -> Option<(Cell, Set)> {
        if self.grid.blank_count() == 0 {
            return None;
        }
        while self.grid.value(self.sequence[self.node.first_blank]) != BLANK {
            self.node.first_blank += 1;
        }
        let rest = &self.sequence[self.node.first_blank..];
        let mut cell = rest[0];
        if self.branching == Branching::Fastest && cell.row() != cell.column() {
            let mut fewest = u32::MAX;
            for &other in rest {
                let values = self.grid.domain(other).count_ones();
                if (2..fewest).contains(&values) {
                    (cell, fewest) = (other, values);
                    if values == 2 {
                        break;
                    }
                }
            }
        }
        Some((cell, self.grid.domain(cell)))
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The values chosen since the root.
    pub fn path(&self) -> impl ExactSizeIterator<Item = u8> {
        self.choices[self.given..].iter().map(|choice| choice.value)
    }

    /// Moves to a child and returns true, unless nothing lies below it.
    #[inline]
    pub fn descend(&mut self, cell: Cell, value: u8) -> bool {
        self.work += 1;
        self.node.mark = self.grid.mark();
        self.ancestors.push(self.node.clone());
        self.choices.push(Choice { cell, value });
        if self.constrained {
            let start = self.instances.len();
            self.instances.extend_from_within(self.node.instances.clone());
            self.node.instances = start..self.instances.len();
        }
        let alive = self.grid.narrow(cell, single(value)).and_then(|()| self.deduce()).is_ok()
            && (self.grid.blank_count() == 0 || self.advance_cosets());
        if !alive {
            self.ascend();
        }
        alive
    }

    #[inline]
    pub fn ascend(&mut self) {
        let Some(parent) = self.ancestors.pop() else { return };
        self.node = parent;
        self.grid.undo(self.node.mark);
        self.choices.pop();
        self.cosets.truncate(self.node.cosets.end);
        self.instances.truncate(self.node.instances.end);
    }

    #[inline]
    fn deduce(&mut self) -> Deduction {
        self.grid.propagate()?;
        while self.constrained {
            let mark = self.grid.mark();
            self.enforce_constraints()?;
            if !self.grid.changed_since(mark) {
                break;
            }
            self.grid.propagate()?;
        }
        if self.node.may_be_three_nilpotent {
            self.node.may_be_three_nilpotent = properties::avoid_three_nilpotent(&self.grid)?;
        }
        Ok(())
    }

    fn enforce_constraints(&mut self) -> Deduction {
        let (grid, restriction) = (&mut self.grid, &self.problem.restriction);
        if self.problem.allows_undefined() {
            typing::enforce(grid)?;
        }
        if self.problem.partial.is_some() {
            properties::enforce_unrooted(restriction, grid)?;
        }
        if restriction.idempotents_commute {
            properties::enforce_commuting_idempotents(grid)?;
        }
        if restriction.regular {
            properties::enforce_regular(grid)?;
        }
        let mut kept = self.node.instances.start;
        for at in self.node.instances.clone() {
            let mut instance = self.instances[at];
            if instance.enforce(&self.equations, &self.clauses, grid)? {
                self.instances[kept] = instance;
                kept += 1;
            }
        }
        self.instances.truncate(kept);
        self.node.instances.end = kept;
        Ok(())
    }

    /// Shrinks the list of symmetries, and says whether the node may still hold a first table.
    #[inline]
    fn advance_cosets(&mut self) -> bool {
        let Walker { group, grid, choices, cosets, .. } = self;
        let comparison =
            Comparison { group, grid, choices, given: self.given, control: self.watched };
        let start = cosets.len();
        for at in self.node.cosets.clone() {
            let coset = cosets[at];
            let mut keep = |coset| {
                if cosets.len() < MAX_COSETS {
                    cosets.push(coset);
                }
            };
            if coset.is_waiting(grid) {
                keep(coset);
            } else if comparison.advance(coset, &mut keep).is_break() {
                return false;
            }
        }
        if cosets.len() < MAX_COSETS {
            self.node.cosets = start..cosets.len();
        } else {
            cosets.truncate(start);
        }
        true
    }

    /// The class of the full table, if this is the place where it is found.
    pub fn found(&self) -> Option<Found<'_>> {
        let Walker { group, grid, choices, given, .. } = self;
        let comparison = Comparison { group, grid, choices, given: *given, control: self.watched };
        // What agrees with every choice is the table itself.
        let mut onto_itself = [0, 0];
        let mut count =
            |coset: Coset| onto_itself[usize::from(coset.dual)] += group.complete(coset).0;
        for &coset in &self.cosets[self.node.cosets.clone()] {
            comparison.advance(coset, &mut count).continue_value()?;
        }
        let (mut fits, mut dual_labels) = ([self.relabellings; 2], None);
        if self.duality != Duality::Symmetry {
            let Restriction { identities, sentences, .. } = &self.problem.restriction;
            let hold = |table| {
                identities.iter().all(|identity| self.holds(identity, &table))
                    && sentences.iter().all(|sentence| self.is_true(sentence, &table))
            };
            let laws = identities.len() + sentences.len();
            if self.equations.len() < laws && !hold(grid.to_table()) {
                return None;
            }
            if self.problem.partial.is_some() {
                fits[0] = self.fitting_relabellings(false).0;
                (fits[1], dual_labels) = self.fitting_relabellings(true);
            }
            if laws > 0 && !hold(grid.to_table().transposed()) {
                fits[1] = 0;
            }
            if self.duality == Duality::Tested && fits[1] > 0 {
                comparison.advance(Coset::whole(true), &mut count).continue_value()?;
            }
            // These tests may have been cut short.
            self.check().ok()?;
        }
        let aut_order = onto_itself[0];
        let self_dual = self.duality == Duality::Trivial || onto_itself[1] > 0;
        let labelled = [fits[0] / aut_order, if self_dual { 0 } else { fits[1] / aut_order }];
        Some(Found { grid, aut_order, self_dual, labelled, dual_labels })
    }

    /// False once cancelled.
    fn holds(&self, identity: &Identity, table: &SmallTable) -> bool {
        let assignments = (table.order() as u64).saturating_pow(identity.variables().len() as u32);
        if assignments <= QUICK_ASSIGNMENTS || identity.is_inequality() {
            return identity.holds_in_small(table);
        }
        let structure = Structure::from_small(*table);
        matches!(structure.and_then(|it| identity.counterexample(&it, self.control)), Ok(None))
    }

    /// False once cancelled.
    fn is_true(&self, sentence: &Sentence, table: &SmallTable) -> bool {
        if sentence.is_quick() {
            return sentence.holds_in_small(table);
        }
        Structure::from_small(*table).and_then(|it| sentence.holds(&it, self.control)) == Ok(true)
    }

    /// How many relabellings of the full table, or of its dual, have the given cells, and one.
    fn fitting_relabellings(&self, dual: bool) -> (u64, Option<[u8; 16]>) {
        let Walker { group, grid, given, .. } = self;
        let comparison = Comparison {
            group,
            grid,
            choices: &self.choices[..*given],
            given: *given,
            control: self.watched,
        };
        let (mut count, mut example) = (0, None);
        let _ = comparison.advance(Coset::whole(dual), &mut |coset| {
            let (size, member) = group.complete(coset);
            count += size;
            example.get_or_insert_with(|| member.labelling());
        });
        (count, example)
    }

    /// Visits all that lies below this node. If it is stopped, it stays where it was stopped.
    pub fn explore(&mut self, sink: &mut Sink) -> Result<ControlFlow<()>> {
        let Some((cell, values)) = self.branches() else {
            return Ok(self.found().map_or(ControlFlow::Continue(()), |found| sink(&found)));
        };
        self.check()?;
        for value in members(values) {
            if self.descend(cell, value) {
                if self.explore(sink)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                self.ascend();
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
