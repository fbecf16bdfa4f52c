//! What to search for.

use std::fmt;
use std::ops::RangeInclusive;

use semicat_core::identities::Identity;
use semicat_core::sentences::Sentence;
use semicat_core::{Error, Kind, Result, SmallTable};

use crate::grid::{Cell, SINK};
use crate::symmetry::Choice;

/// All tables of one order that meet a restriction, up to isomorphism.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// [`Kind::Semigroupoid`] allows undefined products; the semigroups are then found too.
    pub kind: Kind,
    /// The number of elements or arrows.
    pub order: usize,
    /// What every table must satisfy.
    pub restriction: Restriction,
    /// Cells that some relabelling of every table must have.
    pub partial: Option<PartialTable>,
}

impl Problem {
    /// Every structure of this kind and order.
    pub fn new(kind: Kind, order: usize) -> Problem {
        Problem { kind, order, restriction: Restriction::default(), partial: None }
    }

    /// Fails, naming the cause, if no plan can be made.
    pub fn validate(&self) -> Result<()> {
        let order = self.order;
        match (order, &self.partial) {
            (0, _) => Err(Error::Invalid("the order must be at least 1".to_owned())),
            _ if order > SmallTable::MAX_ORDER => Err(too_large(order)),
            (_, Some(partial)) if partial.order != order => Err(Error::Invalid(format!(
                "the partial table has order {}, not {order}",
                partial.order
            ))),
            (_, Some(partial)) if self.kind == Kind::Semigroup && partial.has_undefined() => {
                Err(Error::Invalid(
                    "the partial table has an undefined product, which no semigroup has".to_owned(),
                ))
            }
            _ => Ok(()),
        }
    }

    /// The order of a valid problem.
    pub(crate) fn size(&self) -> u8 {
        self.order as u8
    }

    pub(crate) fn allows_undefined(&self) -> bool {
        let r = &self.restriction;
        let total = r.commutative || r.monoid || r.has_zero || r.regular || r.idempotents_commute;
        self.kind == Kind::Semigroupoid && !total && r.sentences.is_empty()
    }
}

fn too_large(order: usize) -> Error {
    let limit = SmallTable::MAX_ORDER;
    Error::TooLarge(format!("the search goes up to order {limit}, and {order} is past that"))
}

/// Properties that prune the search. The default asks for nothing.
///
/// A band has as many idempotents as elements, a group is a monoid with one idempotent, and an
/// inverse semigroup is regular with commuting idempotents. The first five properties are those of
/// semigroups, and no proper semigroupoid has them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Restriction {
    /// xy = yx.
    pub commutative: bool,
    /// There is an identity element.
    pub monoid: bool,
    /// There is a zero.
    pub has_zero: bool,
    /// Each a has some b with aba = a.
    pub regular: bool,
    /// ef = fe for idempotents e and f.
    pub idempotents_commute: bool,
    /// The number of idempotents.
    pub idempotents: RangeInclusive<usize>,
    /// Identities that must hold. Those between plain words prune; the rest test full tables.
    pub identities: Vec<Identity>,
    /// Leaves out the semigroups in which every product of three is zero, and some of two is not.
    pub skip_three_nilpotent: bool,
    /// Sentences that must hold, which they do in no proper semigroupoid. Their
    /// [clauses](Sentence::clauses) prune; the rest tests full tables.
    pub sentences: Vec<Sentence>,
}

impl Default for Restriction {
    fn default() -> Self {
        Restriction {
            commutative: false,
            monoid: false,
            has_zero: false,
            regular: false,
            idempotents_commute: false,
            idempotents: 0..=usize::MAX,
            identities: Vec::new(),
            skip_three_nilpotent: false,
            sentences: Vec::new(),
        }
    }
}

/// A table in which only some cells are given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialTable {
    order: usize,
    cells: Vec<Option<u8>>,
}

impl PartialTable {
    /// Takes the rows. `None` is a blank, and [`SmallTable::UNDEFINED`] an undefined product.
    pub fn new(rows: &[Vec<Option<u8>>]) -> Result<PartialTable> {
        let order = rows.len();
        if order > SmallTable::MAX_ORDER {
            return Err(too_large(order));
        }
        semicat_core::Table::check_order(order)?;
        for (number, row) in (1..).zip(rows) {
            if row.len() != order {
                let length = row.len();
                return Err(Error::Invalid(format!(
                    "row {number} has length {length}, but there are {order} rows"
                )));
            }
            let stray = |cell: &Option<u8>| cell.is_some_and(|x| x != SINK && x >= order as u8);
            if let Some(at) = row.iter().position(stray) {
                return Err(Error::Invalid(format!(
                    "the entry in row {number}, column {} is not one of the {order} elements",
                    at + 1
                )));
            }
        }
        Ok(PartialTable { order, cells: rows.concat() })
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The rows, as [`new`](Self::new) takes them.
    pub fn rows(&self) -> impl Iterator<Item = &[Option<u8>]> {
        self.cells.chunks(self.order)
    }

    /// Whether some product is given as undefined.
    pub fn has_undefined(&self) -> bool {
        self.cells.contains(&Some(SINK))
    }

    /// The given cells, each as close as can be to the elements met before it, so that a
    /// relabelling that does not fit is found out early.
    pub(crate) fn choices(&self) -> Vec<Choice> {
        use crate::bits::single;
        let n = self.order as u8;
        let given = |(at, value): (u8, &Option<u8>)| {
            Some(Choice { cell: Cell::new(at / n, at % n), value: (*value)? })
        };
        let mut choices: Vec<Choice> = (0..=u8::MAX).zip(&self.cells).filter_map(given).collect();
        let factors = |choice: &Choice| single(choice.cell.row()) | single(choice.cell.column());
        let mut met = 0;
        for at in 0..choices.len() {
            choices[at..].sort_by_key(|choice| (factors(choice) & !met).count_ones());
            met |= factors(&choices[at]) | single(choices[at].value);
        }
        choices
    }
}

/// One line, with elements from 1, `?` for a blank and `-` for an undefined product.
impl fmt::Display for PartialTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |cell: &Option<u8>| match *cell {
            None => "?".to_owned(),
            Some(SINK) => "-".to_owned(),
            Some(element) => (element + 1).to_string(),
        };
        let row = |row: &[Option<u8>]| row.iter().map(cell).collect::<Vec<_>>().join(" ") + ";";
        f.write_str(&self.rows().map(row).collect::<Vec<_>>().join(" "))
    }
}
