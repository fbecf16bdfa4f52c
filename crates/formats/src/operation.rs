//! Which of a model's binary operations is the product.

use semicat_core::{Description, Table};

use crate::error::{Result, quoted, refuse};
use crate::{Options, Record};

/// The position of the product among the binary operations' `symbols`.
///
/// `--operation` gives a symbol, or else a position from 1.
pub(crate) fn choose(symbols: &[&str], options: &Options) -> Result<usize> {
    let list = || symbols.iter().map(|symbol| quoted(symbol)).collect::<Vec<_>>().join(", ");
    let Some(wanted) = options.operation.as_deref() else {
        return match symbols {
            [] => refuse!("the model has no binary operation"),
            [_] => Ok(0),
            _ => refuse!(
                "the model has several binary operations ({}); choose the product with --operation",
                list()
            ),
        };
    };
    let by_position =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < symbols.len());
    match symbols.iter().position(|&symbol| symbol == wanted).or_else(by_position) {
        Some(at) => Ok(at),
        None if symbols.is_empty() => refuse!("the model has no binary operation"),
        None => refuse!("the model has no binary operation {}, only {}", quoted(wanted), list()),
    }
}

/// The record of an operation whose values count from 0, in row order.
#[inline]
pub(crate) fn record(order: usize, cells: Vec<u16>, line: u64) -> Result<Record> {
    let table = Table::new(order, cells)?;
    Ok(Record { base: 0, ..Record::new(Description::Table(table), line) })
}

/// A value as a table's cell. One that is out of range stays so, for [`record`] to report.
pub(crate) fn cell(value: i64) -> u16 {
    u16::try_from(value).map_or(Table::MAX_ORDER as u16, |cell| cell.min(Table::MAX_ORDER as u16))
}
