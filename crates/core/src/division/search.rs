//! The search for elements of B that map to the generators of A.
//!
//! If a subsemigroup T maps onto A, any lifts of the generators will do, so they may be chosen well.
//! Over a regular D-class of A there is a least D-class of T, which maps onto it H-class by H-class
//! and group by group: the lifts are taken there. If A has an identity, T may be cut down to fTf for
//! an idempotent f over it, and one f serves for each D-class of B. Of choices that differ by
//! conjugation in B, or by an exchange of generators of A, only the first is tried.

use super::obstruction::{covers_powers, has_room};
use crate::closure::Closure;
use crate::elements::{OmegaPowers, identity_element};
use crate::green::Green;
use crate::{Control, Element, Error, Pacer, Result, Semigroup};

const NONE: Element = Element::MAX;

/// A homomorphism from the subsemigroup that some elements generate, which can grow and shrink.
struct PartialMap<'a> {
    from: &'a Semigroup,
    to: &'a Semigroup,
    images: Vec<Element>,
    members: Vec<Element>,
    /// Each generator, and the number of members before it.
    generators: Vec<(Element, usize)>,
    pacer: Pacer<'a>,
    /// The steps that are left.
    effort: u64,
}

impl<'a> PartialMap<'a> {
    fn new(from: &'a Semigroup, to: &'a Semigroup, effort: u64, control: &'a Control) -> Self {
        let (images, pacer) = (vec![NONE; from.order()], control.pacer());
        PartialMap { from, to, images, members: Vec::new(), generators: Vec::new(), pacer, effort }
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        let spent = || Error::TooLarge("the search for a division is too long".to_owned());
        self.effort = self.effort.checked_sub(steps as u64).ok_or_else(spent)?;
        self.pacer.step(4 * steps)
    }

    /// Adds a generator with its image, or else changes nothing.
    fn add(&mut self, generator: Element, image: Element) -> Result<bool> {
        let old = self.members.len();
        self.generators.push((generator, old));
        let mut is_map = self.assign(generator, image)
            && (0..old).all(|at| self.multiply(generator, self.members[at]));
        let mut next = old;
        while is_map && let Some(&x) = self.members.get(next) {
            self.spend(self.generators.len())?;
            is_map = (0..self.generators.len()).all(|at| self.multiply(self.generators[at].0, x));
            next += 1;
        }
        self.spend(1 + old / 4)?;
        if !is_map {
            self.retract();
        }
        Ok(is_map)
    }

    #[inline]
    fn multiply(&mut self, x: Element, y: Element) -> bool {
        let image = self.to.product(self.images[x as usize], self.images[y as usize]);
        self.assign(self.from.product(x, y), image)
    }

    #[inline]
    fn assign(&mut self, x: Element, image: Element) -> bool {
        if self.images[x as usize] == NONE {
            self.images[x as usize] = image;
            self.members.push(x);
        }
        self.images[x as usize] == image
    }

    fn retract(&mut self) {
        if let Some((_, size)) = self.generators.pop() {
            self.members.drain(size..).for_each(|x| self.images[x as usize] = NONE);
        }
    }
}

/// A generator of A.
struct Goal {
    element: Element,
    powers: (usize, usize),
    is_idempotent: bool,
    is_in_group: bool,
    /// The first of a run of generators, up to this one, that automorphisms permute freely.
    first_twin: usize,
}

/// The choice of one lift.
struct Level {
    /// For each goal, the element before which none can be its lift.
    starts: Vec<Element>,
    /// Pairs of inverses by which conjugation fixes all lifts so far.
    symmetries: Vec<[Element; 2]>,
}

struct Search<'a> {
    goals: Vec<Goal>,
    /// If so, the first goal is the identity.
    is_monoid: bool,
    in_a: &'a Green,
    in_b: &'a Green,
    map: PartialMap<'a>,
    powers: OmegaPowers<'a>,
    known_powers: Vec<Option<(usize, usize)>>,
}

/// Pairs of an element of `b` and its image, that generate a homomorphism onto `a`. With k
/// generators it tries |B|ᵏ choices at worst.
pub(super) fn lifts(
    a: &Semigroup,
    b: &Semigroup,
    effort: u64,
    control: &Control,
) -> Result<Option<Vec<(Element, Element)>>> {
    let identity = identity_element(a);
    let mut search = Search {
        goals: goals(a, identity, control)?,
        is_monoid: identity.is_some(),
        in_a: a.green_within(control)?,
        in_b: b.green_within(control)?,
        map: PartialMap::new(b, a, effort, control),
        powers: OmegaPowers::new(b),
        known_powers: vec![None; b.order()],
    };
    let outer = identity.is_none().then(|| identity_element(b)).flatten();
    let symmetries = outer.map_or(Ok(Vec::new()), |one| search.conjugations(one))?;
    let mut levels = vec![Level { starts: vec![0; search.goals.len()], symmetries }];
    let conjugate = |[u, inverse]: [Element; 2], x| b.product(inverse, b.product(x, u));
    while let Some(depth) = levels.len().checked_sub(1) {
        let level = &mut levels[depth];
        let Some(lift) = search.add_first(depth, level.starts[depth])? else {
            levels.pop();
            search.map.retract();
            continue;
        };
        level.starts[depth] = lift + 1;
        if depth + 1 == search.goals.len() {
            let lifts = search.map.generators.iter().zip(&search.goals);
            return Ok(Some(lifts.map(|(lift, goal)| (lift.0, goal.element)).collect()));
        }
        let mut starts = level.starts.clone();
        if level.symmetries.iter().any(|&u| conjugate(u, lift) < lift)
            || !search.can_go_on(depth + 1, &mut starts)?
        {
            search.map.retract();
            continue;
        }
        search.map.spend(level.symmetries.len())?;
        let symmetries = match search.is_monoid && depth == 0 {
            true => search.conjugations(lift)?,
            false => {
                level.symmetries.iter().copied().filter(|&u| conjugate(u, lift) == lift).collect()
            }
        };
        levels.push(Level { starts, symmetries });
    }
    Ok(None)
}

/// The identity if there is one, then generators from the top down, none a product of earlier ones.
fn goals(a: &Semigroup, identity: Option<Element>, control: &Control) -> Result<Vec<Goal>> {
    let (green, order) = (a.green_within(control)?, a.d_order(control)?);
    let mut candidates = a.generators().to_vec();
    candidates.sort_by_key(|&x| order.place(green.d_class(x)));
    let (mut closure, mut powers) = (Closure::new(a.order()), OmegaPowers::new(a));
    closure.include(
        a,
        &Vec::from_iter(identity.into_iter().chain(candidates)),
        &mut control.pacer(),
    )?;
    let (generators, mut goals) = (closure.generators(), Vec::<Goal>::new());
    for (place, &element) in generators.iter().enumerate() {
        let is_twin = place > 0 && {
            let (mut images, mut map) =
                (generators.to_vec(), PartialMap::new(a, a, u64::MAX, control));
            images.swap(place - 1, place);
            control.check()?;
            (generators.iter().zip(images))
                .try_fold(true, |is_map, (&x, image)| Result::Ok(is_map && map.add(x, image)?))?
        };
        goals.push(Goal {
            element,
            powers: powers.index_and_period(element),
            is_idempotent: green.is_idempotent(element),
            is_in_group: green.identity_of(element).is_some(),
            first_twin: if is_twin { goals[place - 1].first_twin } else { place },
        });
    }
    Ok(goals)
}

impl Search<'_> {
    /// The elements of the group at `e`, each with its inverse, unless conjugation is trivial.
    fn conjugations(&mut self, e: Element) -> Result<Vec<[Element; 2]>> {
        let group = if self.map.from.is_commutative() { &[] } else { self.in_b.h_members(e) };
        let with_inverse =
            |&u: &Element| self.map.spend(4).map(|()| [u, self.powers.omega_minus_one(u)]);
        group.iter().filter(|&&u| u != e).map(with_inverse).collect()
    }

    /// Whether each goal from `first` on still has a lift. Moves their `starts` up to it.
    fn can_go_on(&mut self, first: usize, starts: &mut [Element]) -> Result<bool> {
        for (goal, start) in starts.iter_mut().enumerate().skip(first) {
            let Some(lift) = self.add_first(goal, *start)? else { return Ok(false) };
            self.map.retract();
            *start = lift;
        }
        Ok(true)
    }

    /// Adds the first lift of a goal, from `start` on, that agrees with the lifts so far.
    fn add_first(&mut self, goal: usize, mut start: Element) -> Result<Option<Element>> {
        let chosen = &self.map.generators;
        if chosen.len() > self.goals[goal].first_twin {
            start = start.max(chosen[chosen.len() - 1].0 + 1);
        }
        for lift in start..self.map.from.order() as Element {
            self.map.spend(1)?;
            if self.is_well_placed(goal, lift)
                && covers_powers(self.powers_of(lift)?, self.goals[goal].powers)
                && self.map.add(lift, self.goals[goal].element)?
            {
                return Ok(Some(lift));
            }
        }
        Ok(None)
    }

    fn powers_of(&mut self, x: Element) -> Result<(usize, usize)> {
        if let Some(known) = self.known_powers[x as usize] {
            return Ok(known);
        }
        let powers = self.powers.index_and_period(x);
        self.known_powers[x as usize] = Some(powers);
        self.map.spend(powers.0 + powers.1).map(|()| powers)
    }

    fn is_well_placed(&self, goal: usize, lift: Element) -> bool {
        let Goal { element, is_idempotent, is_in_group, .. } = self.goals[goal];
        let (in_a, in_b, b) = (self.in_a, self.in_b, self.map.from);
        let relations = [Green::r_class, Green::l_class, Green::d_class];
        let keeps_relations = |(&(other_lift, _), other): (&(Element, usize), &Goal)| {
            relations.iter().all(|class| {
                class(in_a, element) != class(in_a, other.element)
                    || class(in_b, lift) == class(in_b, other_lift)
            })
        };
        let shape = in_a.shape(element);
        let fits = !shape.is_regular()
            || has_room(in_b.shape(lift), shape)
                && self.map.generators.iter().zip(&self.goals).all(keeps_relations)
                && (!is_in_group || in_b.identity_of(lift).is_some())
                && (!is_idempotent || in_b.is_idempotent(lift));
        fits && match self.map.generators.first() {
            _ if !self.is_monoid => true,
            None => in_b.idempotents_of(in_b.d_class(lift)).first() == Some(&lift),
            Some(&(f, _)) => b.product(f, lift) == lift && b.product(lift, f) == lift,
        }
    }
}
