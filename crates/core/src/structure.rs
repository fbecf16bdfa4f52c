//! A checked semigroup or semigroupoid, in the representation that suits its size.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::associativity::failing_triple;
use crate::semigroup::greedy_generators;
use crate::{
    Control, Element, Error, Kind, Pacer, Result, Semigroup, SmallTable, Table, semigroupoid,
};

/// A finite semigroup or semigroupoid.
///
/// A semigroupoid of n arrows is also seen as a semigroup of order n + 1, whose last element, the
/// *sink*, is a zero that stands for every undefined product. Two semigroupoids are isomorphic
/// exactly when these semigroups are.
#[derive(Clone, Debug)]
pub struct Structure {
    kind: Kind,
    body: Body,
}

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "small tables must not allocate")]
enum Body {
    Small(SmallTable, OnceLock<Box<Semigroup>>),
    Large(Box<Semigroup>),
}

impl Structure {
    /// Checks that the table is associative and, if it is partial, that it can be typed.
    pub fn from_table(table: &Table, control: &Control) -> Result<Structure> {
        if let Some(small) = SmallTable::from_table(table) {
            return Structure::from_small(small);
        }
        let (order, mut pacer) = (table.order(), control.pacer());
        Structure::check_room(order, 1, control)?;
        let (kind, total) = if table.is_total() {
            (Kind::Semigroup, Cow::Borrowed(table))
        } else {
            (Kind::Semigroupoid, Cow::Owned(table.with_sink()))
        };
        let generators = greedy_generators(&total, &mut pacer)?;
        Structure::check_room(order, generators.len(), control)?;
        if let Some(triple) = failing_triple(&total, &generators, control)? {
            return Err(not_associative(table, triple));
        }
        if kind == Kind::Semigroupoid {
            semigroupoid::check_typing(table, || control.check())?;
        }
        let semigroup = Semigroup::from_total_table(total.into_owned(), generators, &mut pacer)?;
        Ok(Structure { kind, body: Body::Large(Box::new(semigroup)) })
    }

    /// Fails unless there is memory for a table, our copy of it, and its two Cayley graphs on
    /// `letters` generators.
    pub(crate) fn check_room(order: usize, letters: usize, control: &Control) -> Result<()> {
        let bytes = (4 * order).saturating_mul(order + 2 * letters);
        match letters {
            1 => control.check_memory(bytes, format_args!("a table of order {order}")),
            _ => control.check_memory(
                bytes,
                format_args!("a table of order {order} on {letters} generators"),
            ),
        }
    }

    /// As [`from_table`](Self::from_table). It allocates nothing for a semigroup.
    pub fn from_small(table: SmallTable) -> Result<Structure> {
        if let Some(triple) = table.non_associative_triple() {
            return Err(not_associative(&table.to_table(), triple));
        }
        let kind = table.kind();
        if kind == Kind::Semigroupoid {
            semigroupoid::check_typing(&table.to_table(), || Ok(()))?;
        }
        Ok(Structure { kind, body: Body::Small(table, OnceLock::new()) })
    }

    /// Takes a semigroup as it is, with its numbering and its generators.
    pub fn from_semigroup(semigroup: Semigroup) -> Structure {
        Structure::from_sunk(Kind::Semigroup, semigroup)
    }

    /// For callers in this crate that hold a structure's [`semigroup`](Self::semigroup).
    pub(crate) fn from_sunk(kind: Kind, semigroup: Semigroup) -> Structure {
        let order = semigroup.order() - usize::from(kind == Kind::Semigroupoid);
        let small =
            SmallTable::from_fn(order, |a, b| match semigroup.product(a.into(), b.into()) {
                sink if sink as usize == order => SmallTable::UNDEFINED,
                product => product as u8,
            });
        let body = match small {
            Some(table) => Body::Small(table, OnceLock::from(Box::new(semigroup))),
            None => Body::Large(Box::new(semigroup)),
        };
        Structure { kind, body }
    }

    /// Whether every product is defined.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of elements or arrows. The sink is not one.
    #[inline]
    pub fn order(&self) -> usize {
        match &self.body {
            Body::Small(table, _) => table.order(),
            Body::Large(semigroup) => {
                semigroup.order() - usize::from(self.kind == Kind::Semigroupoid)
            }
        }
    }

    /// All elements or arrows.
    #[inline]
    pub fn elements(&self) -> std::ops::Range<Element> {
        0..self.order() as Element
    }

    /// The product a·b, if it is defined.
    #[inline]
    pub fn product(&self, a: Element, b: Element) -> Option<Element> {
        match &self.body {
            Body::Small(table, _) => table.get(a, b),
            Body::Large(semigroup) => {
                Some(semigroup.product(a, b)).filter(|&ab| (ab as usize) < self.order())
            }
        }
    }

    /// The table, exactly when the order is at most [`SmallTable::MAX_ORDER`].
    #[inline]
    pub fn as_small(&self) -> Option<&SmallTable> {
        match &self.body {
            Body::Small(table, _) => Some(table),
            Body::Large(_) => None,
        }
    }

    /// The Cayley graphs. Those of a semigroupoid include the sink.
    pub fn semigroup(&self) -> &Semigroup {
        match &self.body {
            Body::Small(table, graphs) => graphs.get_or_init(|| {
                let total = match self.kind {
                    Kind::Semigroup => table.to_table(),
                    Kind::Semigroupoid => table.to_table().with_sink(),
                };
                Box::new(Pacer::unstopped(|pacer| {
                    let generators = greedy_generators(&total, pacer)?;
                    Semigroup::from_total_table(total, generators, pacer)
                }))
            }),
            Body::Large(semigroup) => semigroup,
        }
    }

    /// The multiplication table. Fails past [`Table::MAX_ORDER`]. O(n²).
    pub fn to_table(&self) -> Result<Table> {
        self.to_table_within(&Control::default().with_memory(usize::MAX))
    }

    /// As [`to_table`](Self::to_table), within the time and memory that `control` allows.
    pub fn to_table_within(&self, control: &Control) -> Result<Table> {
        let semigroup = match &self.body {
            Body::Small(table, _) => return Ok(table.to_table()),
            Body::Large(semigroup) => semigroup,
        };
        let n = self.order();
        Table::check_order(n)?;
        control.check_memory(2 * n * n, format_args!("a table of order {n}"))?;
        let mut pacer = control.pacer();
        let cell = |&ab: &Element| if (ab as usize) < n { ab as u16 } else { Table::UNDEFINED };
        let mut cells = Vec::with_capacity(n * n);
        for a in self.elements() {
            pacer.step(n)?;
            cells.extend(semigroup.row(a)[..n].iter().map(cell));
        }
        Ok(Table::from_valid_cells(n, cells))
    }

    /// The structure with the opposite product, on the same elements.
    pub fn dual(&self) -> Structure {
        Pacer::unstopped(|pacer| self.paced_dual(pacer))
    }

    /// As [`dual`](Self::dual), stopping when `control` says.
    pub fn dual_within(&self, control: &Control) -> Result<Structure> {
        self.paced_dual(&mut control.pacer())
    }

    fn paced_dual(&self, pacer: &mut Pacer) -> Result<Structure> {
        let body = match &self.body {
            Body::Small(table, _) => Body::Small(table.transposed(), OnceLock::new()),
            Body::Large(semigroup) => Body::Large(Box::new(semigroup.paced_dual(pacer)?)),
        };
        Ok(Structure { kind: self.kind, body })
    }
}

fn not_associative(table: &Table, triple: [Element; 3]) -> Error {
    let [a, b, c] = triple;
    Error::NotAssociative {
        triple,
        left: table.get(a, b).and_then(|ab| table.get(ab, c)),
        right: table.get(b, c).and_then(|bc| table.get(a, bc)),
    }
}
