//! Which of a model's binary operations is the product, and what becomes of the rest.

use std::sync::Arc;

use semicat_core::canonical::{Operation, Symbol};
use semicat_core::{Description, Table};

use crate::error::{Result, quoted, refuse};
use crate::{Options, Record};

/// A [`Symbol`] that borrows its name.
#[derive(Clone, Copy)]
pub(crate) struct Head<'a> {
    pub name: &'a str,
    pub arity: u32,
    pub is_relation: bool,
}

impl Head<'_> {
    pub fn may_be_product(self) -> bool {
        self.arity == 2 && !self.is_relation
    }

    fn symbol(self) -> Symbol {
        Symbol { name: self.name.to_owned(), arity: self.arity, is_relation: self.is_relation }
    }

    fn is(self, symbol: &Symbol) -> bool {
        (self.name, self.arity, self.is_relation)
            == (&symbol.name, symbol.arity, symbol.is_relation)
    }
}

/// Makes records of models. Consecutive ones share their list of ignored symbols.
pub(crate) struct Models<'a> {
    pub options: &'a Options,
    ignored: Option<Arc<[Symbol]>>,
}

impl<'a> Models<'a> {
    pub fn new(options: &'a Options) -> Self {
        Models { options, ignored: None }
    }

    /// `values` gives those of the head at a position: from 0, the last argument varying fastest.
    #[inline]
    pub fn record(
        &mut self,
        order: usize,
        heads: &[Head],
        mut values: impl FnMut(usize) -> Result<Vec<u16>>,
        line: u64,
    ) -> Result<Record> {
        let product = choose(heads, self.options)?;
        let table = Table::new(order, values(product)?)?;
        let mut record = Record { base: 0, ..Record::new(Description::Table(table), line) };
        if heads.len() > 1 {
            let further = heads.iter().copied().enumerate().filter(|&(at, _)| at != product);
            self.attach(&mut record, order, further, values)?;
        }
        Ok(record)
    }

    /// Gives a record its further operations, or only their symbols if they are not wanted.
    pub fn attach<'h>(
        &mut self,
        record: &mut Record,
        order: usize,
        further: impl Iterator<Item = (usize, Head<'h>)> + Clone,
        mut values: impl FnMut(usize) -> Result<Vec<u16>>,
    ) -> Result<()> {
        if self.options.keep_operations {
            for (at, head) in further {
                record.operations.push(Operation::new(head.symbol(), order, values(at)?)?);
            }
            return Ok(());
        }
        let heads = || further.clone().map(|(_, head)| head);
        let is_same = self.ignored.as_ref().is_some_and(|symbols| {
            symbols.len() == heads().count()
                && heads().zip(&**symbols).all(|(head, it)| head.is(it))
        });
        if !is_same {
            self.ignored = Some(heads().map(Head::symbol).collect());
        }
        record.ignored.clone_from(&self.ignored);
        Ok(())
    }
}

/// The position of the product. `--operation` gives its symbol, or else its position from 1 among
/// the binary operations.
fn choose(heads: &[Head], options: &Options) -> Result<usize> {
    let binary = || (0..heads.len()).filter(|&at| heads[at].may_be_product());
    let list = || binary().map(|at| quoted(heads[at].name)).collect::<Vec<_>>().join(", ");
    let Some(first) = binary().next() else { refuse!("the model has no binary operation") };
    let Some(wanted) = options.operation.as_deref() else {
        if binary().count() > 1 {
            refuse!(
                "the model has several binary operations ({}); choose the product with --operation",
                list()
            );
        }
        return Ok(first);
    };
    let by_position = || binary().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    match binary().find(|&at| heads[at].name == wanted).or_else(by_position) {
        Some(at) => Ok(at),
        None => refuse!("the model has no binary operation {}, only {}", quoted(wanted), list()),
    }
}

/// A value as a table's cell. One that is out of range stays so, to be reported with its place.
pub(crate) fn cell(value: i64) -> u16 {
    u16::try_from(value).map_or(Table::MAX_ORDER as u16, |cell| cell.min(Table::MAX_ORDER as u16))
}
