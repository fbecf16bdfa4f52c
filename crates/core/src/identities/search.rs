//! The search for a counterexample in a structure of any size.
//!
//! Variables are assigned one by one, and each subterm is computed as soon as its variables are
//! known. Two partial assignments that agree on every value still needed have the same future, so
//! only the first is followed: `x_1 x_2 ... x_k = 0` takes O(k|S|²) steps, not |S|^k.

use rustc_hash::FxHashSet;

use super::program::{Program, Step};
use super::syntax::Relation;
use super::{Counterexample, Identity, Scope};
use crate::elements::{OmegaPowers, identity_element, zero_element};
use crate::{Control, Element, Kind, Result, SmallTable, Structure};

pub(super) fn holds_in_small(identity: &Identity, table: &SmallTable) -> bool {
    let scope = Scope::default();
    let failure = Structure::from_small(*table)
        .and_then(|structure| counterexample(identity, &structure, scope, &Control::default()));
    failure == Ok(None)
}

pub(super) fn counterexample(
    identity: &Identity,
    structure: &Structure,
    scope: Scope,
    control: &Control,
) -> Result<Option<Counterexample>> {
    let (program, semigroup) = (&identity.program, structure.semigroup());
    let mut values = vec![0; program.steps.len()];
    // A semigroupoid that is not a semigroup has neither constant, whatever its sink may be.
    let total = Some(semigroup).filter(|_| structure.kind() == Kind::Semigroup);
    for (value, step) in values.iter_mut().zip(&program.steps) {
        let (constant, missing) = match step {
            Step::One => (total.and_then(identity_element), Counterexample::NoIdentity),
            Step::Zero => (total.and_then(zero_element), Counterexample::NoZero),
            _ => continue,
        };
        let Some(constant) = constant else { return Ok(Some(missing)) };
        *value = constant;
    }
    let mut powers = OmegaPowers::new(semigroup);
    let range = scope.range.map_or_else(|| structure.elements().collect(), <[Element]>::to_vec);
    let mut one_for_each_idempotent = Vec::new();
    if (0..program.variables).any(|variable| only_under_omega(program, variable)) {
        let mut seen = FxHashSet::default();
        for &x in &range {
            control.check()?;
            one_for_each_idempotent.extend(seen.insert(powers.omega(x)).then_some(x));
        }
    }
    let stages = stages(program, &range, &one_for_each_idempotent);
    let mut search = Search {
        identity,
        structure,
        scope,
        control,
        powers,
        values,
        seen: vec![FxHashSet::default(); stages.len()],
        room: control.memory() / 8,
        stages: &stages,
        tried: 0,
    };
    search.enter(0)
}

fn only_under_omega(program: &Program, variable: usize) -> bool {
    let mut uses = program.steps.iter().filter(|step| step.operands().any(|x| x == variable));
    !program.sides.contains(&variable) && uses.all(|&step| step == Step::Omega(variable))
}

/// What happens once the first so many variables have values.
struct Stage<'a> {
    /// The steps that can now be computed.
    steps: Vec<usize>,
    /// The steps whose values are needed later, unless all variables so far are among them.
    needed: Option<Vec<usize>>,
    /// The values to try for the next variable.
    range: &'a [Element],
}

fn stages<'a>(program: &Program, all: &'a [Element], under_omega: &'a [Element]) -> Vec<Stage<'a>> {
    let steps = 0..program.steps.len();
    let mut known_at: Vec<usize> = (1..=program.variables).collect();
    let mut needed_until = vec![0; steps.len()];
    for step in &program.steps[program.variables..] {
        let stage = step.operands().map(|x| known_at[x]).max().unwrap_or(0);
        known_at.push(stage);
        step.operands().for_each(|x| needed_until[x] = needed_until[x].max(stage));
    }
    program.sides.iter().for_each(|&side| needed_until[side] = program.variables);
    let stage = |stage: usize| {
        let is_needed = |x: &usize| known_at[*x] <= stage && stage < needed_until[*x];
        let forgets = stage < program.variables && !(0..stage).all(|x| is_needed(&x));
        Stage {
            steps: steps.clone().filter(|&x| known_at[x] == stage).collect(),
            needed: forgets.then(|| steps.clone().filter(is_needed).collect()),
            range: if only_under_omega(program, stage) { under_omega } else { all },
        }
    };
    (0..=program.variables).map(stage).collect()
}

struct Search<'a> {
    identity: &'a Identity,
    structure: &'a Structure,
    scope: Scope<'a>,
    control: &'a Control,
    powers: OmegaPowers<'a>,
    stages: &'a [Stage<'a>],
    values: Vec<Element>,
    /// For each stage, the lists of needed values already followed.
    seen: Vec<FxHashSet<Vec<Element>>>,
    /// The bytes by which `seen` may still grow.
    room: usize,
    tried: u64,
}

impl Search<'_> {
    fn enter(&mut self, assigned: usize) -> Result<Option<Counterexample>> {
        self.tried += 1;
        if self.tried.is_multiple_of(1 << 14) {
            self.control.report("trying assignments", self.tried, None)?;
        }
        let (program, stage) = (&self.identity.program, &self.stages[assigned]);
        let (semigroup, values) = (self.structure.semigroup(), &mut self.values);
        for &at in &stage.steps {
            values[at] = match program.steps[at] {
                Step::Variable | Step::One | Step::Zero => continue,
                Step::Product(x, y) => semigroup.product(values[x], values[y]),
                Step::Omega(x) => self.powers.omega(values[x]),
                Step::OmegaMinusOne(x) => self.powers.omega_minus_one(values[x]),
            };
        }
        if assigned == program.variables {
            return Ok(self.failure());
        }
        if let Some(needed) = &stage.needed {
            let key: Vec<Element> = needed.iter().map(|&at| values[at]).collect();
            if self.seen[assigned].contains(&key) {
                return Ok(None);
            }
            if let Some(room) = self.room.checked_sub(64 + size_of_val(&key[..])) {
                self.room = room;
                self.seen[assigned].insert(key);
            }
        }
        for &value in stage.range {
            self.values[assigned] = value;
            if let Some(found) = self.enter(assigned + 1)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn failure(&self) -> Option<Counterexample> {
        let program = &self.identity.program;
        let at_most = |x, y| self.scope.order.is_some_and(|at_most| at_most(x, y));
        self.identity.relations.iter().enumerate().find_map(|(side, relation)| {
            let [left, right] = [side, side + 1].map(|side| self.values[program.sides[side]]);
            let holds = left == right
                || left.max(right) as usize >= self.structure.order()
                || (*relation == Relation::AtMost && at_most(left, right))
                || (*relation == Relation::AtLeast && at_most(right, left));
            (!holds).then(|| {
                let assignment = self.values[..program.variables].to_vec();
                Counterexample::Values { assignment, side, left, right }
            })
        })
    }
}
