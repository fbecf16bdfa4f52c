//! Whether formulas over variables with finitely many values can all hold.

/// The values that the variables may still take, a bit for each. A variable has whole words.
#[derive(Clone)]
pub(super) struct Domains(pub Vec<u64>);

/// A two-valued formula, with negations only inside its literals.
pub(super) enum Formula {
    /// A variable's first word in the [`Domains`], and the values at which the formula holds.
    Literal(usize, Vec<u64>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// Packs one bit for each value of a variable.
pub(super) fn words(bits: impl Iterator<Item = bool>) -> Vec<u64> {
    let mut words = Vec::new();
    for (place, bit) in bits.enumerate() {
        words.resize(place / 64 + 1, 0);
        words[place / 64] |= u64::from(bit) << (place % 64);
    }
    words
}

impl Domains {
    /// `None` if that depends on which values are taken.
    fn holds(&self, formula: &Formula) -> Option<bool> {
        let (parts, decisive) = match formula {
            Formula::Literal(start, values) => {
                let pairs = || self.0[*start..].iter().zip(values);
                return match pairs().any(|(left, values)| left & values != 0) {
                    false => Some(false),
                    true => pairs().all(|(left, values)| left & !values == 0).then_some(true),
                };
            }
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
        };
        let mut truth = Some(!decisive);
        for part in parts {
            match self.holds(part) {
                Some(found) if found == decisive => return Some(decisive),
                Some(_) => {}
                None => truth = None,
            }
        }
        truth
    }

    /// Keeps the values at which a literal has this truth.
    fn narrow(&mut self, start: usize, values: &[u64], truth: bool) {
        for (left, &values) in self.0[start..].iter_mut().zip(values) {
            *left &= if truth { values } else { !values };
        }
    }
}

/// A disjunction of which several parts may still hold.
#[derive(Clone, Copy)]
struct Choice<'a> {
    parts: &'a [Formula],
    is_goal: bool,
}

/// A branch of the search.
#[derive(Clone)]
struct State<'a> {
    domains: Domains,
    choices: Vec<Choice<'a>>,
    has_narrowed: bool,
}

impl<'a> State<'a> {
    /// Takes a formula as true, with all that it forces. False if it cannot be.
    fn assume(&mut self, formula: &'a Formula, is_goal: bool) -> bool {
        match formula {
            Formula::Literal(start, values) => self.domains.holds(formula).unwrap_or_else(|| {
                self.domains.narrow(*start, values, true);
                self.has_narrowed = true;
                true
            }),
            Formula::All(parts) => parts.iter().all(|part| self.assume(part, is_goal)),
            Formula::Any(parts) => self.assume_one(Choice { parts, is_goal }),
        }
    }

    fn assume_one(&mut self, choice: Choice<'a>) -> bool {
        let (mut open, mut last) = (0, None);
        for part in choice.parts {
            match self.domains.holds(part) {
                Some(true) => return true,
                Some(false) => {}
                None => (open, last) = (open + 1, Some(part)),
            }
        }
        if open > 1 {
            self.choices.push(choice);
            return true;
        }
        last.is_some_and(|part| self.assume(part, choice.is_goal))
    }

    fn can_be_completed(mut self, steps: &mut u32) -> bool {
        while std::mem::take(&mut self.has_narrowed) {
            let room = Vec::with_capacity(self.choices.len());
            let choices = std::mem::replace(&mut self.choices, room);
            if !choices.into_iter().all(|choice| self.assume_one(choice)) {
                return false;
            }
        }
        // The facts agree with each other, so a contradiction is sought among the goals first. The
        // widest is usually the denial of a conjunction, each part of which fails at once.
        let urgency = |&place: &usize| {
            let Choice { parts, is_goal } = self.choices[place];
            is_goal.then_some(parts.len())
        };
        let Some(place) = (0..self.choices.len()).max_by_key(urgency) else { return true };
        let Choice { parts, is_goal } = self.choices.swap_remove(place);
        for part in parts {
            let truth = self.domains.holds(part);
            if truth == Some(false) {
                continue;
            }
            let mut branch = self.clone();
            if *steps == 0 || branch.assume(part, is_goal) && branch.can_be_completed(steps) {
                return true;
            }
            *steps = steps.saturating_sub(1);
            match (truth, part) {
                (Some(_), _) => return false,
                (None, Formula::Literal(start, values)) => {
                    self.domains.narrow(*start, values, false);
                    self.has_narrowed = true;
                }
                (None, _) => {}
            }
        }
        false
    }
}

/// Whether the goals and the facts may all hold. Backtracking with unit propagation (Davis,
/// Logemann and Loveland, 1962) is exponential at worst, so each failed branch takes one of
/// `steps`, and when they run out the answer is "yes".
pub(super) fn is_satisfiable(
    goals: &[&Formula],
    facts: &[Formula],
    domains: Domains,
    steps: &mut u32,
) -> bool {
    let mut state = State { domains, choices: Vec::new(), has_narrowed: false };
    goals.iter().all(|goal| state.assume(goal, true))
        && facts.iter().all(|fact| state.assume(fact, false))
        && state.can_be_completed(steps)
}
