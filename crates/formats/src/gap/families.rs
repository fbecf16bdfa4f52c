//! GAP's names for the families that we have too.

use semicat_core::Description;
use semicat_core::description::{Construction, Generators};

use super::closures;
use super::elements::Closure;
use super::term::Term;
use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;

pub(super) struct Family {
    theirs: &'static str,
    ours: &'static str,
    /// Whether ours has the very elements of GAP's, and is not just isomorphic to it.
    has_same_elements: bool,
}

const fn same(theirs: &'static str, ours: &'static str) -> Family {
    Family { theirs, ours, has_same_elements: true }
}

const fn isomorphic(theirs: &'static str, ours: &'static str) -> Family {
    Family { theirs, ours, has_same_elements: false }
}

const ALL: &[Family] = &[
    same("FullTransformationMonoid", "T"),
    same("FullTransformationSemigroup", "T"),
    same("PartialTransformationMonoid", "PT"),
    same("SymmetricInverseMonoid", "I"),
    same("SymmetricInverseSemigroup", "I"),
    same("SingularTransformationSemigroup", "Sing"),
    same("SingularTransformationMonoid", "Sing"),
    same("OrderEndomorphisms", "O"),
    same("POI", "POI"),
    same("POPI", "POPI"),
    same("BrauerMonoid", "Brauer"),
    same("JonesMonoid", "Jones"),
    same("TemperleyLiebMonoid", "Jones"),
    same("PartitionMonoid", "Partition"),
    same("MotzkinMonoid", "Motzkin"),
    same("DualSymmetricInverseMonoid", "DualI"),
    same("DualSymmetricInverseSemigroup", "DualI"),
    same("FullBooleanMatMonoid", "Boolean"),
    same("RegularBooleanMatMonoid", "RB"),
    same("SymmetricGroup", "S"),
    same("AlternatingGroup", "A"),
    isomorphic("TriangularBooleanMatMonoid", "Tr"),
    isomorphic("UnitriangularBooleanMatMonoid", "U"),
    isomorphic("GeneralLinearMonoid", "M"),
    isomorphic("FullMatrixMonoid", "M"),
    isomorphic("GLM", "M"),
    isomorphic("GeneralLinearGroup", "GL"),
    isomorphic("GL", "GL"),
    isomorphic("CatalanMonoid", "Catalan"),
    isomorphic("CyclicGroup", "C"),
    isomorphic("DihedralGroup", "Dihedral"),
    isomorphic("TrivialGroup", "C"),
    isomorphic("TrivialSemigroup", "C"),
    isomorphic("LeftZeroSemigroup", "LeftZero"),
    isomorphic("RightZeroSemigroup", "RightZero"),
    isomorphic("ZeroSemigroup", "Null"),
    isomorphic("RectangularBand", "RectangularBand"),
    isomorphic("MonogenicSemigroup", "Monogenic"),
    isomorphic("BrandtSemigroup", "Brandt"),
    isomorphic("FreeSemilattice", "FreeSemilattice"),
    isomorphic("FreeBand", "FreeBand"),
];

pub(super) fn named(function: &str) -> Option<&'static Family> {
    ALL.iter().find(|family| family.theirs == function)
}

/// A first argument such as `IsPermGroup`, which chooses the representation, and the others.
fn filtered(arguments: &[Term]) -> (Option<&str>, &[Term]) {
    match arguments {
        [Term::Name(filter), rest @ ..] if filter.starts_with("Is") => (Some(filter), rest),
        _ => (None, arguments),
    }
}

impl Family {
    pub fn described(&self, arguments: &[Term], allowance: &mut Allowance) -> Result<Description> {
        let (filter, rest) = filtered(arguments);
        match (self.ours, rest) {
            ("S" | "A", [points]) => {
                let generators = permutations(points, self.ours == "A", allowance)?;
                closures::generated(&generators, Closure::default(), allowance)
            }
            ("Brandt", [group, size]) => {
                let identity = |i, j| if i == j { Term::cycle([]) } else { Term::Integer(0) };
                let size = size.integer()?;
                allowance
                    .spend(usize::try_from(size.saturating_mul(size)).unwrap_or(usize::MAX))?;
                let row = |i| Term::List((0..size).map(|j| identity(i, j)).collect());
                let matrix = Term::List((0..size).map(row).collect());
                Ok(Description::Rees(super::rees::matrix(group, &matrix, true, allowance)?))
            }
            ("FreeSemilattice", _) if filter.is_some_and(|filter| filter.ends_with("Monoid")) => {
                Ok(Construction::AdjoinOne(self.member(rest)?).into())
            }
            _ => self.member(rest),
        }
    }

    fn member(&self, arguments: &[Term]) -> Result<Description> {
        let numbers = match (self.ours, arguments) {
            // An argument would be the degree.
            _ if self.theirs.starts_with("Trivial") => vec![1],
            // GAP leaves out the zero matrix in this dimension only.
            ("Tr", [Term::Integer(1)]) => return member_of("U", &[1]),
            ("Dihedral", [order]) => match order.integer()? {
                order if order % 2 == 0 => vec![order / 2],
                order => refuse!("no dihedral group has order {order}"),
            },
            ("M" | "GL", [size, field]) if let Some(("GF", [order])) = field.as_call() => {
                vec![size.integer()?, order.integer()?]
            }
            ("FreeBand", [Term::Integer(count), Term::Text(_)]) => vec![*count],
            ("FreeBand", [Term::List(names)]) => vec![names.len() as i64],
            ("FreeBand", [Term::Text(_), ..]) => vec![arguments.len() as i64],
            _ => arguments.iter().map(Term::integer).collect::<Result<_>>()?,
        };
        member_of(self.ours, &numbers)
    }

    /// The first of GAP's own generators, for the few families in which people rely on them.
    pub fn numbered(&self, arguments: &[Term], allowance: &mut Allowance) -> Result<Vec<Term>> {
        let &[Term::Integer(n @ 1..)] = arguments else { return Ok(Vec::new()) };
        allowance.spend(usize::try_from(n).unwrap_or(usize::MAX).saturating_mul(3))?;
        let maps = |name, last: Vec<i64>| {
            let (cycle, swap) = ((2..=n).chain([1]), [2, 1].into_iter().chain(3..=n));
            let images = [Term::integers(cycle), Term::integers(swap), Term::integers(last)];
            images.map(|images| Term::call(name, vec![images])).to_vec()
        };
        Ok(match (self.ours, n) {
            ("T", 3..) => maps("Transformation", (1..n).chain([1]).collect()),
            ("I", 3..) => maps("PartialPerm", (0..n).collect()),
            ("S", 3..) => vec![Term::cycle(1..=n), Term::cycle([1, 2])],
            ("FreeBand", _) => {
                let band = Term::call(self.theirs, arguments.to_vec());
                (1..=n).map(|i| Term::call(".", vec![band.clone(), Term::Integer(i)])).collect()
            }
            _ => Vec::new(),
        })
    }

    /// Elements that generate GAP's own copy as a semigroup. They are not GAP's generators.
    pub fn generators(&self, arguments: &[Term], allowance: &mut Allowance) -> Result<Vec<Term>> {
        let (filter, rest) = filtered(arguments);
        let of_permutations = filter == Some("IsPermGroup");
        let mut spend = |count: i64| allowance.spend(usize::try_from(count).unwrap_or(0));
        let listed = match (self.ours, rest) {
            ("S" | "A", [points]) if filter.is_none() || of_permutations => {
                Some(permutations(points, self.ours == "A", allowance)?)
            }
            ("C", []) if of_permutations => Some(vec![Term::cycle([])]),
            ("C", &[Term::Integer(order @ 1..)]) if of_permutations => {
                spend(order)?;
                Some(vec![Term::cycle(1..=order)])
            }
            ("Dihedral", &[Term::Integer(order @ 6..)]) if of_permutations && order % 2 == 0 => {
                spend(order)?;
                let mirror = Term::integers((1..=order / 2).rev());
                Some(vec![Term::cycle(1..=order / 2), Term::call("PermList", vec![mirror])])
            }
            ("FreeBand", [Term::Integer(_)]) => Some(self.numbered(rest, allowance)?),
            _ if self.has_same_elements && filter.is_none() => written(self.member(rest)?),
            _ => None,
        };
        let Some(mut generators) = listed else {
            refuse!(
                "GAP chooses the elements of {}; give what Print shows for \
                 GeneratorsOfSemigroup(AsSemigroup(IsTransformationSemigroup, S)), where S is the \
                 whole semigroup that you want",
                quoted(self.theirs)
            );
        };
        allowance.spend(generators.iter().map(|generator| generator.size().0).sum())?;
        generators.dedup();
        Ok(generators)
    }
}

fn member_of(family: &str, numbers: &[i64]) -> Result<Description> {
    let numbers: Vec<String> = numbers.iter().map(i64::to_string).collect();
    let syntax = format!("{family}({})", numbers.join(","));
    match semicat_core::families::parse(&syntax) {
        Some(description) => Ok(description?),
        None => refuse!("{syntax} is not a semigroup"),
    }
}

/// A family's generators, with any identity, as GAP would write them.
fn written(member: Description) -> Option<Vec<Term>> {
    let Description::Generated { generators, monoid } = member else { return None };
    let call = |name, argument| Term::call(name, vec![argument]);
    let from_one = |image: u32| i64::from(image) + 1;
    let (mut terms, identity): (Vec<Term>, _) = match generators {
        Generators::Transformations(maps) => {
            let term = |map: Vec<u32>| Term::integers(map.into_iter().map(from_one));
            let terms = maps.into_iter().map(|map| call("Transformation", term(map)));
            (terms.collect(), Term::Name("IdentityTransformation".to_owned()))
        }
        // GAP adds a point, which stands for "undefined".
        Generators::PartialTransformations(maps) => {
            let term = |map: Vec<Option<u32>>| {
                let sink = map.len() as u32;
                let images = map.into_iter().chain([None]).map(|image| image.unwrap_or(sink));
                call("Transformation", Term::integers(images.map(from_one)))
            };
            (maps.into_iter().map(term).collect(), Term::Name("IdentityTransformation".to_owned()))
        }
        Generators::PartialPermutations(maps) => {
            let identity = call("PartialPerm", Term::integers(1..=maps.first()?.len() as i64));
            let term = |map: Vec<Option<u32>>| {
                call(
                    "PartialPerm",
                    Term::integers(map.into_iter().map(|it| it.map_or(0, from_one))),
                )
            };
            (maps.into_iter().map(term).collect(), identity)
        }
        Generators::Bipartitions(all) => {
            let term = |blocks: Vec<Vec<i64>>| {
                call("Bipartition", Term::List(blocks.into_iter().map(Term::integers).collect()))
            };
            let terms: Vec<Term> = all.into_iter().map(term).collect();
            let identity = call("One", terms.first()?.clone());
            (terms, identity)
        }
        Generators::BooleanMatrices(all) => {
            let row = |row: Vec<bool>| Term::integers(row.into_iter().map(i64::from));
            let term = |rows: Vec<Vec<bool>>| {
                let rows = Term::List(rows.into_iter().map(row).collect());
                Term::call("Matrix", vec![Term::Name("IsBooleanMat".to_owned()), rows])
            };
            let terms: Vec<Term> = all.into_iter().map(term).collect();
            let identity = call("One", terms.first()?.clone());
            (terms, identity)
        }
        _ => return None,
    };
    terms.extend(monoid.then_some(identity));
    Some(terms)
}

/// Generators of the symmetric or alternating group on some points, or on that many.
fn permutations(points: &Term, even: bool, allowance: &mut Allowance) -> Result<Vec<Term>> {
    let points = match points {
        &Term::Integer(degree) => {
            allowance.spend(usize::try_from(degree).unwrap_or(0))?;
            (1..=degree).collect()
        }
        list => list.each(Term::integer)?,
    };
    let cycle = |points: &[i64]| Term::cycle(points.iter().copied());
    let short = if even { 3 } else { 2 };
    if points.len() < short {
        return Ok(vec![cycle(&[])]);
    }
    // A cycle is an even permutation when its length is odd.
    let skipped = usize::from(even && points.len() % 2 == 0);
    Ok(vec![cycle(&points[skipped..]), cycle(&points[..short])])
}
