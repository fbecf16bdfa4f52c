//! The maximal subgroups and local monoids of a structure: one of each for a regular D-class.

use semicat_core::canonical::Canonical;
use semicat_core::green::{DClass, Green};
use semicat_core::rees::SchutzenbergerGroup;
use semicat_core::toolbox::local_monoid;
use semicat_core::{Control, Element, Id, Structure, affordable};

use crate::refusal::{Refusal, Result};

/// How many regular classes are listed, from the top.
pub const MOST_LISTED: usize = 64;

pub struct Parts<'a> {
    structure: &'a Structure,
    green: Green,
    /// An idempotent of each regular class, from the top down.
    idempotents: Vec<Element>,
}

/// One regular D-class. An ID is absent if it was not found within the budget.
pub struct Part {
    pub idempotent: Element,
    pub shape: DClass,
    pub group: Option<Id>,
    pub local_monoid: Option<Id>,
}

impl<'a> Parts<'a> {
    pub fn of(structure: &'a Structure) -> Parts<'a> {
        let green = Green::new(structure.semigroup());
        let order = green.d_order(structure.semigroup());
        let idempotents =
            order.top_down().iter().filter_map(|&d| green.idempotents_of(d).iter().copied().min());
        let idempotents = idempotents.filter(|e| structure.elements().contains(e)).collect();
        Parts { structure, green, idempotents }
    }

    pub fn count(&self) -> usize {
        self.idempotents.len()
    }

    /// The idempotent of the class whose number from 1 is `text`.
    pub fn numbered(&self, text: &str) -> Result<Element> {
        let found = text
            .parse::<usize>()
            .ok()
            .and_then(|number| self.idempotents.get(number.checked_sub(1)?));
        found
            .copied()
            .ok_or_else(|| Refusal::not_found(format!("there is no regular D-class number {text}")))
    }

    pub fn group(&self, e: Element) -> Structure {
        SchutzenbergerGroup::of(self.structure.semigroup(), &self.green, e).into_structure()
    }

    pub fn local_monoid(&self, e: Element, control: &Control) -> semicat_core::Result<Structure> {
        Ok(local_monoid(self.structure, &self.green, e, control)?.structure)
    }

    /// `own` is the ID of the whole structure.
    pub fn list(&self, own: Id, control: &Control) -> Result<Vec<Part>> {
        let identify = |control: &Control, make: &dyn Fn() -> semicat_core::Result<Structure>| {
            affordable(control.check().and_then(|()| make()).and_then(|part| match part.order() {
                whole if whole == self.structure.order() => Ok(own),
                _ => Ok(Canonical::of(&part, control)?.id()),
            }))
        };
        let part = |&idempotent: &Element| Part {
            idempotent,
            shape: *self.green.shape(idempotent),
            group: None,
            local_monoid: None,
        };
        let mut parts: Vec<Part> = self.idempotents.iter().take(MOST_LISTED).map(part).collect();
        // From the bottom up, so that the budget goes first to the smallest.
        let budget = control.budgeted();
        for part in parts.iter_mut().rev() {
            part.group = identify(&budget, &|| Ok(self.group(part.idempotent)))?;
        }
        let budget = control.budgeted();
        for part in parts.iter_mut().rev() {
            part.local_monoid = identify(&budget, &|| self.local_monoid(part.idempotent, &budget))?;
        }
        Ok(parts)
    }
}
