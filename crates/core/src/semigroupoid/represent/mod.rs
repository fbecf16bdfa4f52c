//! Faithful transformation representations with as few states as possible (Egri-Nagy and Nehaniv,
//! §5.3). The search takes exponential time at worst, so it runs under the budget.

mod action;
mod bounds;
mod search;

use action::{Action, Kernel, NONE, Typed};
use search::Search;

use super::Types;
use crate::Preimages;
use crate::description::{Generators, TypedTransformation};
use crate::invariants::Random;
use crate::{Control, Element, Error, Result, Semigroup, Structure};

/// A set of states for each object and a map for each arrow, such that distinct arrows differ and
/// maps compose exactly when their arrows do.
#[derive(Clone, Debug)]
pub struct Representation<'a> {
    semigroup: &'a Semigroup,
    types: Types,
    action: Action,
    /// The states of each object, and each state's place among them.
    states: Vec<Vec<u32>>,
    places: Vec<u32>,
    least: usize,
}

impl Representation<'_> {
    /// The type structure that it uses.
    pub fn types(&self) -> &Types {
        &self.types
    }

    /// The number of states at each object.
    pub fn degrees(&self) -> Vec<usize> {
        self.states.iter().map(Vec::len).collect()
    }

    /// The number of states in all.
    pub fn states(&self) -> usize {
        self.action.states()
    }

    /// No representation has fewer states than this.
    pub fn lower_bound(&self) -> usize {
        self.least
    }

    /// Whether it was proved that none has fewer states.
    pub fn is_minimal(&self) -> bool {
        self.least == self.states()
    }

    /// The map that stands for `arrow`.
    pub fn map(&self, arrow: Element) -> TypedTransformation {
        let (source, target) = (self.types.source(arrow), self.types.target(arrow));
        let word = self.semigroup.word(arrow);
        let image = |&state: &u32| {
            word.iter().fold(state, |state, &letter| self.action.image(state, letter as usize))
        };
        let map =
            self.states[source as usize].iter().map(|state| self.places[image(state) as usize]);
        TypedTransformation { source, target, map: map.collect() }
    }
}

/// The representation with fewest states that is found within the budget, over all type structures.
/// It is checked before it is returned.
///
/// If the structure was built from maps, passing them as `given` means that the result is no larger.
pub fn represent<'a>(
    structure: &'a Structure,
    given: Option<&Generators>,
    control: &Control,
) -> Result<Representation<'a>> {
    let semigroup = structure.semigroup();
    let finest = Types::finest(structure);
    let mut best = (finest.clone(), Action::regular(Typed { semigroup, types: &finest }));
    if let Some(action) = given.and_then(|maps| given_action(maps, semigroup.generators().len()))
        && action.states() < best.1.states()
        && action.represents(structure, &finest, control)?
    {
        best.1 = action;
    }
    let mut least =
        bounds::least_states(structure, &control.budgeted()).max(finest.coarsest().objects());
    match narrow(semigroup, &finest, &mut least, &mut best, &control.budgeted()) {
        Ok(()) | Err(Error::OutOfTime) => control.check()?,
        Err(error) => return Err(error),
    }
    let (types, action) = best;
    if least > action.states() || !action.represents(structure, &types, control)? {
        return Err(Error::FailedCheck("the maps found do not represent the structure".to_owned()));
    }
    let mut states = vec![Vec::new(); types.objects()];
    let mut places = Vec::new();
    for (state, &object) in (0..).zip(&action.objects) {
        places.push(states[object as usize].len() as u32);
        states[object as usize].push(state);
    }
    Ok(Representation { semigroup, types, action, states, places, least })
}

/// Closes the gap from below, from above and by short random searches in turn, with ever more steps
/// allowed, so that a hard proof does not stand in the way of an easy improvement.
fn narrow(
    semigroup: &Semigroup,
    finest: &Types,
    least: &mut usize,
    best: &mut (Types, Action),
    control: &Control,
) -> Result<()> {
    let letters = semigroup.generators().len();
    let preimages: Vec<_> =
        (0..letters).map(|letter| Preimages::new(semigroup.right(), letter)).collect();
    let coarsest = finest.coarsest();
    let within = |limit: usize, mut allowance: u64, mut random: Option<&mut Random>| {
        let others = finest.coarsenings().filter(|types| *types != coarsest);
        for types in [coarsest.clone()].into_iter().chain(others) {
            let shuffle = random.as_deref_mut().map(|random| {
                let odds = 1 + random.below(letters + 4);
                (random, odds)
            });
            let mut search = Search {
                typed: Typed { semigroup, types: &types },
                preimages: &preimages,
                limit,
                allowance: &mut allowance,
                control,
                action: Action::empty(letters),
                shuffle,
            };
            if search.complete(&Kernel::new(&types))? {
                let action = search.action;
                return Ok(Some((types, action)));
            }
        }
        Ok(None)
    };
    let short = (1 << 12) + 16 * semigroup.right().targets().len() as u64;
    let mut random = Random::default();
    for effort in std::iter::successors(Some(1u64), |effort| effort.checked_mul(3)) {
        for attempt in 0..effort + 2 {
            control.check()?;
            while *least < best.1.states() {
                let limit = if attempt == 0 { *least } else { best.1.states() - 1 };
                let outcome = match attempt {
                    1 if limit == *least => break,
                    0 | 1 => within(limit, short.saturating_mul(2 * effort), None),
                    _ => within(limit, short, Some(&mut random)),
                };
                match outcome {
                    Ok(Some(smaller)) => *best = smaller,
                    Ok(None) => *least = limit + 1,
                    Err(Error::OutOfTime) => break,
                    Err(error) => return Err(error),
                }
            }
            if *least >= best.1.states() {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Partial maps take an extra state for "undefined". Letters past the maps are the identity.
fn given_action(given: &Generators, letters: usize) -> Option<Action> {
    let maps: Vec<Vec<u32>> = match given {
        Generators::Transformations(maps) => maps.clone(),
        Generators::PartialTransformations(maps) | Generators::PartialPermutations(maps) => {
            let total = |map: &Vec<Option<u32>>| {
                map.iter().chain([&None]).map(|image| image.unwrap_or(map.len() as u32)).collect()
            };
            maps.iter().map(total).collect()
        }
        _ => return None,
    };
    let states = maps.first()?.len();
    let image = |state: usize, letter: usize| {
        maps.get(letter).map_or(state as u32, |map| map.get(state).copied().unwrap_or(NONE))
    };
    let edges = (0..states * letters).map(|edge| image(edge / letters, edge % letters)).collect();
    Some(Action { letters, objects: vec![0; states], edges })
}
