//! Whether A satisfies every identity of B: the order in which the methods are tried.

use super::laws::{by_laws, by_powers};
use super::powers::PowerSearch;
use super::{Division, checked_map, divides_within};
use crate::congruences::{Congruence, Side};
use crate::identities::{Counterexample, Identity, Scope};
use crate::{Control, Element, Error, Result, Structure};

/// The steps that each search gets at first. They settle nearly all small cases.
const FIRST_EFFORT: u64 = 1 << 14;

/// Whether A lies in the variety of B, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Membership {
    /// These elements of a direct power of B, each with its image, generate a map onto A.
    Inside(Vec<(Vec<Element>, Element)>),
    /// An identity holds in B and fails in A.
    Outside {
        /// The identity.
        identity: Box<Identity>,
        /// The value in A of each of its variables.
        assignment: Vec<Element>,
        /// The values that its two sides then have.
        sides: [Element; 2],
    },
}

/// Whether `a` satisfies every identity of `b`, in the signature of semigroups.
pub fn in_variety(a: &Structure, b: &Structure, control: &Control) -> Result<Membership> {
    let (mut search, mut effort, mut may_divide) =
        (PowerSearch::new(a, b, control), FIRST_EFFORT, true);
    // A division settles it at once, but may be as hard to find. So the two searches take turns.
    loop {
        match may_divide.then(|| divides_within(a, b, effort.saturating_mul(16), control)) {
            Some(Ok(Division::Found { generators, .. })) => {
                let tuples = generators.into_iter().map(|(x, image)| (vec![x], image));
                return Ok(Membership::Inside(tuples.collect()));
            }
            Some(Err(Error::TooLarge(_))) if effort < u64::MAX => {}
            Some(Err(error)) => return Err(error),
            Some(Ok(Division::Impossible(_))) | None => may_divide = false,
        }
        let is_first = effort == FIRST_EFFORT;
        if is_first && let Some(answer) = by_powers(a, b, control)? {
            return Ok(answer);
        }
        match search.run(effort) {
            Ok(Some(answer)) => return Ok(answer),
            Err(error) if !may_divide || !matches!(error, Error::TooLarge(_)) => return Err(error),
            _ => effort = effort.saturating_mul(8),
        }
        if is_first && let Some(answer) = by_laws(a, b, control)? {
            return Ok(answer);
        }
        if is_first && let Some(answer) = by_quotients(a, b, control)? {
            return Ok(answer);
        }
    }
}

/// Congruences other than equality that meet in equality, if such are found.
fn separating_congruences(a: &Structure, control: &Control) -> Result<Option<Vec<Congruence>>> {
    let (mut meet, mut chosen) = (Congruence::greatest(a, Side::TwoSided, control)?, Vec::new());
    for x in a.elements() {
        while let Some(y) = a.elements().find(|&y| y != x && meet.relates(x, y)) {
            let congruence = coarsest_apart(a, x, y, control)?;
            if congruence.is_equality() {
                return Ok(None);
            }
            meet = meet.meet(&congruence)?;
            chosen.push(congruence);
        }
        control.check()?;
    }
    Ok(Some(chosen).filter(|chosen| !chosen.is_empty()))
}

/// A congruence that keeps x and y apart. Unless its index is large it is a maximal such, so that
/// its quotient is subdirectly irreducible.
fn coarsest_apart(a: &Structure, x: Element, y: Element, control: &Control) -> Result<Congruence> {
    const MOST_CLASSES: usize = 256;
    let mut congruence = Congruence::syntactic(a, Side::TwoSided, &[x], control)?;
    let leaders = congruence.representatives();
    for (place, &u) in leaders.iter().enumerate().filter(|_| leaders.len() <= MOST_CLASSES) {
        control.check()?;
        for &v in &leaders[..place] {
            if !congruence.relates(u, v) {
                let principal = Congruence::generated_by(a, Side::TwoSided, &[[u, v]], control)?;
                let joined = congruence.join(&principal)?;
                if !joined.relates(x, y) {
                    congruence = joined;
                }
            }
        }
    }
    Ok(congruence)
}

/// A subdirect product lies in a variety exactly when its factors do. Their witnesses are checked
/// one by one, and put side by side.
fn by_quotients(a: &Structure, b: &Structure, control: &Control) -> Result<Option<Membership>> {
    let Some(congruences) = separating_congruences(a, control)? else { return Ok(None) };
    let mut generators =
        Vec::from_iter(a.semigroup().generators().iter().map(|&x| (Vec::new(), x)));
    for congruence in congruences {
        let quotient = congruence.quotient(a, control)?;
        match in_variety(&quotient, b, control)? {
            Membership::Inside(own) => {
                let map = checked_map(&quotient, b, &own, control)?;
                for (tuple, x) in &mut generators {
                    let class = congruence.class_of()[*x as usize];
                    let lifts = map.iter().filter(|(_, image)| **image == class);
                    tuple.extend(lifts.map(|(lift, _)| lift).min().into_iter().flatten());
                }
            }
            Membership::Outside { identity, assignment, .. } => {
                let leaders = congruence.representatives();
                let range = Vec::from_iter(assignment.iter().map(|&class| leaders[class as usize]));
                let scope = Scope { range: Some(&range), ..Scope::default() };
                let Some(Counterexample::Values { assignment, left, right, .. }) =
                    identity.counterexample_in(a, scope, control)?
                else {
                    return Err(Error::FailedCheck(format!("{identity} should fail")));
                };
                return Ok(Some(Membership::Outside {
                    identity,
                    assignment,
                    sides: [left, right],
                }));
            }
        }
    }
    Ok(Some(Membership::Inside(generators)))
}
