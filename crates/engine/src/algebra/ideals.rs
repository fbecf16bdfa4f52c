//! Ideals, Rees quotients and principal factors.

use semicat_core::ideals::{self, Factor, Ideal};

use super::values::Lists;
use super::{Class, Derived, Limit, Member, MemberCount, Members, Notation, Style};
use crate::{Engine, Input, Kind, Result};

/// What a listing of ideals gives for each.
#[doc = example!(
    "let mut options = IdealOptions::default();"
    "options.part = IdealPart::PrincipalFactor;"
    "let input = engine.input(\"T(3)\")?;"
    "assert_eq!(engine.ideals(&input, &options)?.pick(2)?.derived.class.order, 19);"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IdealPart {
    /// The ideal itself.
    #[default]
    Ideal,
    /// The semigroup with the ideal collapsed to a zero.
    ReesQuotient,
    /// For each principal ideal, the D-class that generates it, with a zero unless it is the least.
    PrincipalFactor,
}

/// Which ideals to list, and how. The default is all of them.
#[doc = example!(
    "let mut options = IdealOptions::default();"
    "options.principal = true;"
    "assert_eq!(engine.ideals(&engine.input(\"Null(7)\")?, &options)?.len(), 7);"
)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct IdealOptions {
    /// Only those that one element generates.
    pub principal: bool,
    /// What to give for each.
    pub part: IdealPart,
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists of elements.
    pub limit: Limit,
}

impl IdealOptions {
    fn only_principal(&self) -> bool {
        self.principal || self.part == IdealPart::PrincipalFactor
    }
}

impl Engine {
    /// The non-empty two-sided ideals, by size.
    pub fn ideals<'a>(&'a self, input: &'a Input, options: &IdealOptions) -> Result<Members<'a>> {
        let (whole, control, part) = (input.structure(), &self.control, options.part);
        let all = match options.only_principal() {
            true => ideals::principal_ideals(whole, control)?,
            false => ideals::list_ideals(whole, usize::MAX, control)?,
        };
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let member = move |number: usize, ideal: Ideal| {
            let generators = ideal.generators(whole, control)?;
            let quotient = || ideal.rees_quotient(whole, control);
            let mut member = match part {
                IdealPart::Ideal => {
                    Member::part(number, input, ideal.elements(whole), &lists, control)?
                }
                IdealPart::ReesQuotient => self.factor(number, quotient()?, &lists)?,
                IdealPart::PrincipalFactor => {
                    let factor = ideals::principal_factor(whole, generators[0], control)?;
                    self.factor(number, factor, &lists)?
                }
            };
            if part == IdealPart::Ideal && whole.kind() == Kind::Semigroup {
                member.quotient = Some(Class::of(&quotient()?.structure, &control.budgeted())?);
            }
            member.ideal_generators = Some(lists.elements(&generators));
            Ok(member)
        };
        Ok(Members::new(all.into_iter(), member))
    }

    /// The length of that listing.
    pub fn count_ideals(&self, input: &Input, options: &IdealOptions) -> Result<MemberCount> {
        let count = match options.only_principal() {
            true => super::GreenCounts::of(input.structure(), &self.control)?.d_classes.into(),
            false => ideals::count_ideals(input.structure(), &self.control)?,
        };
        Ok(MemberCount { count })
    }

    fn factor(&self, number: usize, factor: Factor, lists: &Lists) -> Result<Member> {
        let Factor { structure, elements, .. } = factor;
        let shown = |x: &u32| lists.notation.show(*x).text;
        // The zero is new, so its label must not be one of the user's.
        let zero = || {
            let (taken, mut zero) = (Vec::from_iter(elements.iter().map(shown)), "0".to_owned());
            while taken.contains(&zero) {
                zero.push('\'');
            }
            zero
        };
        let label = |x: u32| elements.get(x as usize).map_or_else(zero, shown);
        Ok(Member::new(number, Derived::new(structure, label, &self.control)?, &elements, lists))
    }
}
