//! What belongs to a regular D-class: its Rees form, its maximal subgroup and its local monoid.

use semicat_core::canonical::Canonical;
use semicat_core::green::DClass;
use semicat_core::rees::{ReesForm, SchutzenbergerGroup};
use semicat_core::subsemigroups::local_monoid;
use semicat_core::{names, within_limits};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::wording::group_name;
use crate::{Control, Element, Engine, Error, Id, Record, Result, Structure};

/// The principal factor of a regular D-class, as far as it was found within the budget.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let factors = engine.principal_factors(engine.input("T(3)")?.structure())?;
/// assert_eq!(factors[0].group_name(), "S3");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[non_exhaustive]
pub struct PrincipalFactor {
    /// It as a Rees matrix semigroup.
    pub form: ReesForm,
    /// Whether the matrix is in canonical form. It is at least normalised.
    pub is_canonical: bool,
    /// The ID of its maximal subgroup.
    pub group: Option<Id>,
}

impl PrincipalFactor {
    /// A matrix with more rows or columns is not put into canonical form.
    pub const LARGEST_CANONICAL: u32 = 16;

    /// The group's name, or else its ID, or else its order.
    pub fn group_name(&self) -> String {
        let order = || format!("of order {}", self.form.rees().base().order());
        self.group.map_or_else(order, group_name)
    }
}

/// Entries are elements of the group's canonical form, from 1, and 0 is zero.
impl Serialize for PrincipalFactor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rees = self.form.rees();
        let entries = |row: &Vec<Option<Element>>| {
            row.iter().map(|entry| entry.map_or(0, |g| g + 1)).collect::<Value>()
        };
        json!({
            "rows": rees.rows(),
            "columns": rees.columns(),
            "zero": rees.has_zero(),
            "group": self.group.map(|id| id.to_string()),
            "group_name": self.group.and_then(|id| names::of(id).first().copied()),
            "group_order": rees.base().order(),
            "matrix": self.is_canonical.then(|| rees.matrix().iter().map(entries).collect::<Value>()),
        })
        .serialize(serializer)
    }
}

impl Engine {
    /// The principal factor of each regular D-class, from the top down.
    pub fn principal_factors(&self, structure: &Structure) -> Result<Vec<PrincipalFactor>> {
        let classes = RegularClasses::of(structure, &self.control)?;
        let factor = |&e: &Element| self.principal_factor(structure, e);
        classes.idempotents.iter().map(factor).collect()
    }

    /// The principal factor of the D-class of a regular element.
    pub fn principal_factor(&self, structure: &Structure, x: Element) -> Result<PrincipalFactor> {
        let (semigroup, control) = (structure.semigroup(), &self.control);
        let green = semigroup.green_within(control)?;
        if !structure.elements().contains(&x) || !green.shape(x).is_regular() {
            return Err(Error::refused("only the D-class of a regular element has a Rees form"));
        }
        let form = ReesForm::of_class(semigroup, green.d_class(x), control)?;
        let group = within_limits(Canonical::of(form.rees().base(), &self.control.budgeted()))?;
        let canonical = match form.rees().rows().max(form.rees().columns()) {
            ..=PrincipalFactor::LARGEST_CANONICAL => {
                within_limits(form.canonical(&self.control.budgeted()))?
            }
            _ => None,
        };
        Ok(PrincipalFactor {
            is_canonical: canonical.is_some(),
            form: canonical.unwrap_or_else(|| form.normalised()),
            group: group.map(|group| group.id()),
        })
    }
}

/// One regular D-class. An ID is absent if it was not found within the budget.
///
/// ```
/// let record = semicat_engine::Engine::temporary()?.identify("T(3)")?.record;
/// let (classes, omitted) = record.regular_classes(2)?;
/// assert_eq!((classes[1].shape.rows, omitted), (3, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RegularClass {
    /// Its least idempotent e.
    pub idempotent: Element,
    /// Its numbers of rows, columns and idempotents.
    pub shape: DClass,
    /// The maximal subgroup at e.
    pub group: Option<Id>,
    /// The monoid eSe.
    pub local_monoid: Option<Id>,
}

impl Serialize for RegularClass {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json!({
            "idempotent": self.idempotent + 1,
            "rows": self.shape.rows,
            "columns": self.shape.columns,
            "idempotents": self.shape.idempotents,
            "group_order": self.shape.h_order,
            "group": self.group.as_ref().map(Id::to_string),
            "local_monoid": self.local_monoid.as_ref().map(Id::to_string),
        })
        .serialize(serializer)
    }
}

struct RegularClasses<'a> {
    structure: &'a Structure,
    /// An idempotent of each, from the top down.
    idempotents: Vec<Element>,
}

impl<'a> RegularClasses<'a> {
    fn of(structure: &'a Structure, control: &Control) -> Result<RegularClasses<'a>> {
        let green = structure.semigroup().green_within(control)?;
        let order = structure.semigroup().d_order(control)?;
        let idempotents =
            order.top_down().iter().filter_map(|&d| green.idempotents_of(d).iter().copied().min());
        let idempotents = idempotents.filter(|e| structure.elements().contains(e)).collect();
        Ok(RegularClasses { structure, idempotents })
    }

    fn idempotent(&self, class: usize) -> Result<Element> {
        let missing = || Error::refused("there are not that many regular D-classes");
        self.idempotents.get(class).copied().ok_or_else(missing)
    }

    fn group(&self, e: Element, control: &Control) -> semicat_core::Result<Structure> {
        Ok(SchutzenbergerGroup::at(self.structure.semigroup(), e, control)?.into_structure())
    }

    fn local_monoid(&self, e: Element, control: &Control) -> semicat_core::Result<Structure> {
        Ok(local_monoid(self.structure, e, control)?.structure)
    }
}

impl Record {
    /// At most `most` regular D-classes from the top down, and the number left out.
    pub fn regular_classes(&self, most: usize) -> Result<(Vec<RegularClass>, usize)> {
        let all = RegularClasses::of(self.structure()?, &self.engine.control)?;
        let identify = |control: &Control, make: &dyn Fn() -> semicat_core::Result<Structure>| {
            within_limits(control.check().and_then(|()| make()).and_then(
                |part| match part.order() {
                    whole if whole == all.structure.order() => Ok(self.id),
                    _ => Ok(Canonical::of(&part, control)?.id()),
                },
            ))
        };
        let class = |&idempotent: &Element| {
            let shape = *all.structure.semigroup().green().shape(idempotent);
            RegularClass { idempotent, shape, group: None, local_monoid: None }
        };
        let mut classes: Vec<RegularClass> = all.idempotents.iter().take(most).map(class).collect();
        // From the bottom up, so that the budget goes first to the smallest.
        let budget = self.engine.control.budgeted();
        for class in classes.iter_mut().rev() {
            class.group = identify(&budget, &|| all.group(class.idempotent, &budget))?;
        }
        let budget = self.engine.control.budgeted();
        for class in classes.iter_mut().rev() {
            class.local_monoid =
                identify(&budget, &|| all.local_monoid(class.idempotent, &budget))?;
        }
        Ok((classes, all.idempotents.len().saturating_sub(most)))
    }

    /// The maximal subgroup of a regular D-class. These count from 0 at the top.
    pub fn maximal_subgroup(&self, class: usize) -> Result<Structure> {
        let all = RegularClasses::of(self.structure()?, &self.engine.control)?;
        Ok(all.group(all.idempotent(class)?, &self.engine.control)?)
    }

    /// The local monoid of a regular D-class. These count from 0 at the top.
    pub fn local_monoid(&self, class: usize) -> Result<Structure> {
        let all = RegularClasses::of(self.structure()?, &self.engine.control)?;
        Ok(all.local_monoid(all.idempotent(class)?, &self.engine.control)?)
    }
}
