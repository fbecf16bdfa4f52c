//! Evaluation in a semigroup of any size, one assignment at a time.
//!
//! A subterm or an inner quantifier is computed when first needed, and again only once a variable
//! that it depends on has changed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::normal::{Ideal, Test};
use super::plan::{Literal, Loop, Part, Plan};
use super::{General, Verdict};
use crate::elements::{OmegaPowers, identity_element, zero_element};
use crate::identities::program::Step;
use crate::{Control, Element, Pacer, Result, Semigroup, Structure};

pub(super) fn holds(sentence: &General, structure: &Structure, control: &Control) -> Result<bool> {
    match Search::new(&sentence.plan, structure.semigroup(), control) {
        Ok(mut search) => search.truth(&sentence.plan.root),
        Err(_) => Ok(false),
    }
}

pub(super) fn verdict(
    General { plan, normal, names, .. }: &General,
    structure: &Structure,
    control: &Control,
) -> Result<Verdict> {
    let mut search = match Search::new(plan, structure.semigroup(), control) {
        Ok(search) => search,
        Err(missing) => return Ok(missing),
    };
    let (holds, mut values) = (search.truth(&plan.root)?, BTreeMap::new());
    search.explain(&plan.root, holds, &mut values)?;
    if normal.outermost.0 != holds {
        // The deciding part lacks the rest, so any value will do.
        for &variable in &normal.outermost.1 {
            values.entry(variable).or_insert_with(|| structure.semigroup().omega(0));
        }
    }
    let mut assignment: Vec<(String, Element)> = Vec::new();
    for (variable, value) in values {
        let mut name = names[normal.names[variable as usize] as usize].clone();
        while assignment.iter().any(|(taken, _)| *taken == name) {
            name.push('\'');
        }
        assignment.push((name, value));
    }
    Ok(if holds { Verdict::Holds(assignment) } else { Verdict::Fails(assignment) })
}

struct Search<'a> {
    plan: &'a Plan,
    semigroup: &'a Semigroup,
    control: &'a Control,
    pacer: Pacer<'a>,
    powers: OmegaPowers<'a>,
    constants: [Element; 2],
    /// How many assignments have been made.
    clock: u64,
    /// When each slot was last assigned. One more, for what depends on none, never is.
    assigned: Vec<u64>,
    /// The value of each step, and when its level had been assigned as it was computed.
    values: Vec<(Element, u64)>,
    /// The same for each loop, whose value is the element that settled it.
    loops: Vec<(Option<Element>, u64)>,
    /// For a kind of ideal and a class, a bit for each element of the ideal that it generates.
    ideals: FxHashMap<(u8, u32), Vec<u64>>,
}

impl<'a> Search<'a> {
    /// Fails if the semigroup lacks a constant.
    fn new(
        plan: &'a Plan,
        semigroup: &'a Semigroup,
        control: &'a Control,
    ) -> Result<Search<'a>, Verdict> {
        let [uses_one, uses_zero] = plan.constants;
        let one = if uses_one { identity_element(semigroup) } else { Some(0) };
        let zero = if uses_zero { zero_element(semigroup) } else { Some(0) };
        Ok(Search {
            plan,
            semigroup,
            control,
            pacer: control.pacer(),
            powers: OmegaPowers::new(semigroup),
            constants: [one.ok_or(Verdict::NoIdentity)?, zero.ok_or(Verdict::NoZero)?],
            clock: 1,
            assigned: vec![1; plan.slots + 1],
            values: vec![(0, 0); plan.steps.len()],
            loops: Vec::new(),
            ideals: FxHashMap::default(),
        })
    }

    fn assign(&mut self, slot: usize, value: Element) -> Result<()> {
        self.clock += 1;
        (self.values[slot].0, self.assigned[slot]) = (value, self.clock);
        match self.clock.is_multiple_of(1 << 16) {
            true => self.control.report("trying assignments", self.clock, None),
            false => Ok(()),
        }
    }

    fn truth(&mut self, part: &Part) -> Result<bool> {
        match part {
            Part::Literal(literal) => self.literal(literal),
            Part::Junction { all, parts } => {
                for part in parts {
                    if self.truth(part)? != *all {
                        return Ok(!all);
                    }
                }
                Ok(*all)
            }
            Part::Iff(sides) => Ok(self.truth(&sides[0])? == self.truth(&sides[1])?),
            Part::Loop(each) => Ok(self.settled_by(each)?.is_some() != each.all),
        }
    }

    /// The first counterexample to a universal quantifier, or witness to an existential one.
    fn settled_by(&mut self, each: &Loop) -> Result<Option<Element>> {
        self.loops.resize(self.loops.len().max(each.number + 1), (None, 0));
        let now = self.assigned[each.level];
        if self.loops[each.number].1 != now {
            let (semigroup, mut found) = (self.semigroup, None);
            let idempotents = match each.idempotent {
                true => Some(semigroup.green_within(self.control)?.idempotents()),
                false => None,
            };
            for place in 0..idempotents.map_or(semigroup.order(), <[Element]>::len) {
                let value = idempotents.map_or(place as Element, |range| range[place]);
                self.assign(each.slot, value)?;
                if self.truth(&each.body)? != each.all {
                    found = Some(value);
                    break;
                }
            }
            self.loops[each.number] = (found, now);
        }
        Ok(self.loops[each.number].0)
    }

    /// Notes the values that make `part` have the truth that it has, as far as single values do.
    fn explain(
        &mut self,
        part: &Part,
        truth: bool,
        values: &mut BTreeMap<u32, Element>,
    ) -> Result<()> {
        match part {
            Part::Junction { all, parts } => {
                for part in parts {
                    if *all == truth || self.truth(part)? == truth {
                        self.explain(part, truth, values)?;
                        if *all != truth {
                            break;
                        }
                    }
                }
            }
            Part::Loop(each) if each.all != truth => {
                if let Some(value) = self.settled_by(each)? {
                    self.assign(each.slot, value)?;
                    values.insert(each.variable, value);
                    self.explain(&each.body, truth, values)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn literal(&mut self, Literal { test, sides, positive, needs }: &Literal) -> Result<bool> {
        self.pacer.step(1 + needs.len())?;
        for &at in needs {
            let now = self.assigned[self.plan.levels[at]];
            if self.values[at].1 != now {
                let value = |step: usize| self.values[step].0;
                let value = match self.plan.steps[at] {
                    Step::Variable => continue,
                    Step::One => self.constants[0],
                    Step::Zero => self.constants[1],
                    Step::Product(x, y) => self.semigroup.product(value(x), value(y)),
                    Step::Omega(x) => self.powers.omega(value(x)),
                    Step::OmegaMinusOne(x) => self.powers.omega_minus_one(value(x)),
                };
                self.values[at] = (value, now);
            }
        }
        let [x, y] = sides.map(|side| self.values[side].0);
        let holds = match *test {
            Test::Equal => x == y,
            Test::Same(ideal) => self.class(ideal, x)? == self.class(ideal, y)?,
            Test::Within(ideal) => self.is_within(ideal, x, y)?,
        };
        Ok(holds == *positive)
    }

    fn class(&self, ideal: Ideal, x: Element) -> Result<u32> {
        let green = self.semigroup.green_within(self.control)?;
        Ok(match ideal {
            Ideal::Right => green.r_class(x),
            Ideal::Left => green.l_class(x),
            Ideal::TwoSided => green.d_class(x),
        })
    }

    /// O(|A||S|) for the first y of each class, while their ideals fit in memory.
    fn is_within(&mut self, ideal: Ideal, x: Element, y: Element) -> Result<bool> {
        let has = |set: &[u64], x: Element| set[x as usize / 64] >> (x % 64) & 1 == 1;
        let key = (ideal as u8, self.class(ideal, y)?);
        if let Some(set) = self.ideals.get(&key) {
            return Ok(has(set, x));
        }
        let (right, left) = (self.semigroup.right(), self.semigroup.left());
        let graphs = match ideal {
            Ideal::Right => &[right][..],
            Ideal::Left => &[left],
            Ideal::TwoSided => &[right, left],
        };
        let (mut set, mut pending) = (vec![0; self.semigroup.order().div_ceil(64)], vec![y]);
        set[y as usize / 64] |= 1 << (y % 64);
        while let Some(upper) = pending.pop() {
            self.pacer.step(right.letters())?;
            for &lower in graphs.iter().flat_map(|graph| graph.row(upper)) {
                if !has(&set, lower) {
                    set[lower as usize / 64] |= 1 << (lower % 64);
                    pending.push(lower);
                }
            }
        }
        if self.ideals.len() * size_of_val(&set[..]) > self.control.memory() / 8 {
            self.ideals.clear();
        }
        Ok(has(self.ideals.entry(key).or_insert(set), x))
    }
}
