//! The D-classes: their order, egg-boxes, groups, blocks, Rees forms and local monoids.

use semicat_core::green::{Block, blocks};
use semicat_core::rees::{Coordinates, ReesForm, SchutzenbergerGroup};
use semicat_core::subsemigroups::local_monoid;
use semicat_core::within_limits;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::Study;
use crate::algebra::{Class, Limit, List, Shown};
use crate::{Control, Element, Result};

/// One D-class.
#[doc = example!(
    "let classes = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?.classes.unwrap();"
    "assert_eq!((classes.items[1].order, &classes.items[1].covers), (18, &vec![3]));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DClass {
    /// Its place from the top, from 1.
    pub number: usize,
    /// Its element with the least word.
    pub representative: Shown,
    /// The number of its elements.
    pub order: usize,
    /// The number of its R-classes.
    pub rows: u32,
    /// The number of its L-classes.
    pub columns: u32,
    /// Whether it holds an idempotent.
    pub regular: bool,
    /// The number of its idempotents.
    pub idempotents: u32,
    /// The numbers of the classes just below it.
    pub covers: Vec<usize>,
    /// Its maximal subgroup or, if it is not regular, its Schützenberger group.
    pub group: Class,
    /// The parts of its egg-box that idempotents connect.
    #[serde(serialize_with = "lines")]
    pub blocks: Vec<Block>,
    /// The H-classes, row by row, if its elements are within the limit.
    pub egg_box: Option<Vec<Vec<List<Shown>>>>,
    /// Its Rees form, if it is regular and its H-classes are within the limit.
    pub rees: Option<Sandwich>,
}

fn lines<S: Serializer>(blocks: &[Block], serializer: S) -> Result<S::Ok, S::Error> {
    let from_one = |lines: &[u32]| lines.iter().map(|line| line + 1).collect::<Vec<_>>();
    let each = |it: &Block| json!({ "rows": from_one(&it.rows), "columns": from_one(&it.columns) });
    serializer.collect_seq(blocks.iter().map(each))
}

/// M\[G; I, Λ; P\] over the H-class of an idempotent, with the egg-box's rows and columns.
#[doc = example!(
    "let classes = engine.structure(&engine.input(\"B2\")?, &Default::default())?.classes.unwrap();"
    "assert!(classes.items[0].rees.as_ref().unwrap().zero);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sandwich {
    /// The identity of G.
    pub identity: Shown,
    /// Whether some products fall below the class.
    pub zero: bool,
    /// P, as a list for each column of the egg-box. `None` is zero.
    pub matrix: Vec<Vec<Option<Shown>>>,
}

impl Sandwich {
    /// A matrix cannot be cut, so under [`Limit::First`] it is given up to this many rows and columns.
    pub const MOST_LINES: u32 = 16;
}

/// The minimal ideal, which is a Rees matrix semigroup.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!(report.minimal_ideal.unwrap().columns, 3);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MinimalIdeal {
    /// The number of its elements.
    pub order: usize,
    /// The number of its R-classes.
    pub rows: u32,
    /// The number of its L-classes.
    pub columns: u32,
    /// Its maximal subgroup.
    pub group: Class,
    /// Its elements.
    pub elements: List<Shown>,
}

/// The monoid eSe.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!(report.local_monoids.unwrap().items[1].class.unwrap().order, 4);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LocalMonoid {
    /// What it is, if it was built within the limits.
    #[serde(flatten, serialize_with = "class_or_nulls")]
    pub class: Option<Class>,
    /// The number of the D-class of e.
    pub d_class: usize,
    /// The e.
    pub idempotent: Shown,
}

fn class_or_nulls<S: Serializer>(class: &Option<Class>, serializer: S) -> Result<S::Ok, S::Error> {
    match class {
        Some(class) => class.serialize(serializer),
        None => serializer.collect_map(["order", "id", "name"].map(|key| (key, ()))),
    }
}

impl Study<'_> {
    /// The D-classes from the top down, without a sink's; and each one's place there, from 1.
    pub(super) fn ranking(&self) -> Result<(Vec<u32>, Vec<usize>)> {
        let (order, classes) = (self.semigroup.d_order(self.control)?, self.green.d_classes());
        let is_real = |d: &u32| self.is_real(classes[*d as usize].representative);
        let top_down: Vec<u32> = order.top_down().iter().copied().filter(is_real).collect();
        let mut numbers = vec![0; classes.len()];
        (1..).zip(&top_down).for_each(|(number, &d)| numbers[d as usize] = number);
        Ok((top_down, numbers))
    }

    fn group(&self, d: u32, allowance: &Control) -> Result<Class> {
        let class = &self.green.d_classes()[d as usize];
        // A small group costs next to nothing, so a spent budget does not stop it.
        let control = if class.h_order > 1000 { allowance } else { self.control };
        let find = || SchutzenbergerGroup::at(self.semigroup, class.representative, control);
        match within_limits(control.check().and_then(|()| find()))? {
            Some(group) => Class::of(group.structure(), allowance),
            None => Ok(Class::unknown(class.h_order as usize)),
        }
    }

    fn sandwich(&self, d: u32) -> Result<Sandwich> {
        let identity = self.green.idempotents_of(d)[0];
        let form = ReesForm::of_class(self.semigroup, d, self.control)?;
        let (row, column) = (self.green.row(identity), self.green.column(identity));
        let entry = |value| self.show(form.element(Coordinates { row, value, column }));
        let line = |line: &Vec<Option<Element>>| line.iter().map(|g| g.map(entry)).collect();
        let matrix = form.rees().matrix().iter().map(line).collect();
        Ok(Sandwich { identity: self.show(identity), zero: form.rees().has_zero(), matrix })
    }

    pub(super) fn classes(&self, allowance: &Control) -> Result<List<DClass>> {
        let (lists, order) = (&self.lists, self.semigroup.d_order(self.control)?);
        let (top_down, numbers) = self.ranking()?;
        lists.try_list(top_down.iter().map(|&d| {
            self.control.check()?;
            let (class, egg_box) = (&self.green.d_classes()[d as usize], self.green.egg_box(d));
            let row = |i| (0..class.columns).map(|j| lists.elements(egg_box.cell(i, j))).collect();
            let covers = order.covers(d).into_iter().map(|below| numbers[below as usize]);
            let has_rees = class.is_regular()
                && match lists.limit {
                    Limit::First(_) => class.rows.max(class.columns) <= Sandwich::MOST_LINES,
                    Limit::WholeUpTo(_) => lists.fits(class.rows as usize * class.columns as usize),
                };
            Ok(DClass {
                number: numbers[d as usize],
                representative: self.show(class.representative),
                order: class.order(),
                rows: class.rows,
                columns: class.columns,
                regular: class.is_regular(),
                idempotents: class.idempotents,
                covers: covers.filter(|&number| number > 0).collect(),
                group: self.group(d, allowance)?,
                blocks: blocks(self.green, d),
                egg_box: lists.fits(class.order()).then(|| (0..class.rows).map(row).collect()),
                rees: has_rees.then(|| self.sandwich(d)).transpose()?,
            })
        }))
    }

    pub(super) fn minimal_ideal(&self, allowance: &Control) -> Result<MinimalIdeal> {
        self.need_semigroup("the minimal ideal")?;
        let d = self.green.minimal_ideal();
        let class = &self.green.d_classes()[d as usize];
        Ok(MinimalIdeal {
            order: class.order(),
            rows: class.rows,
            columns: class.columns,
            group: self.group(d, allowance)?,
            elements: self.real(self.green.members(d)),
        })
    }

    pub(super) fn blocks(&self) -> Result<usize> {
        let classes = (0..).zip(self.green.d_classes());
        let count = |(d, _)| Ok(self.control.check().map(|()| blocks(self.green, d).len())?);
        classes.filter(|(_, class)| self.is_real(class.representative)).map(count).sum()
    }

    pub(super) fn local_monoids(&self, allowance: &Control) -> Result<List<LocalMonoid>> {
        let (top_down, numbers) = self.ranking()?;
        let least_idempotent = |&d: &u32| self.green.idempotents_of(d).iter().copied().min();
        let idempotents: Vec<Element> = top_down.iter().filter_map(least_idempotent).collect();
        let mut list = self.lists.list(idempotents.iter().map(|&e| LocalMonoid {
            class: None,
            d_class: numbers[self.green.d_class(e) as usize],
            idempotent: self.show(e),
        }));
        // The lowest are the cheapest, so they get the budget first.
        for local in list.items.iter_mut().rev() {
            let build = |()| local_monoid(self.structure, local.idempotent.element, allowance);
            let built = within_limits(allowance.check().and_then(build))?;
            local.class = built.map(|built| Class::of(&built.structure, allowance)).transpose()?;
        }
        Ok(list)
    }
}
