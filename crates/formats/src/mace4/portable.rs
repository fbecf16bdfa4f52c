//! A model in Mace4's portable form: `[n, [notes], [["function", symbol, arity, values], ...]]`.

use semicat_core::Table;

use super::UNASSIGNED_WARNING;
use crate::error::{Result, quoted, refuse};
use crate::lists::Node;
use crate::{Options, Record, operation};

pub(crate) fn model(node: &Node, line: u64, options: &Options) -> Result<Record> {
    let Some([Node::Number(order), Node::List(_), Node::List(items)]) = node.items() else {
        refuse!("a model must be a list of its order, its notes and its operations");
    };
    let order = usize::try_from(*order).unwrap_or(0);
    Table::check_order(order)?;
    let (mut symbols, mut tables) = (Vec::new(), Vec::new());
    for item in items {
        let Some([Node::Text(kind), Node::Text(symbol), Node::Number(arity), values]) =
            item.items()
        else {
            refuse!("an operation must be a list of its kind, symbol, arity and values");
        };
        if kind == "function" && *arity == 2 {
            symbols.push(symbol.as_str());
            tables.push(values);
        }
    }
    let product = operation::choose(&symbols, options)?;
    let Some(cells) = cells(tables[product], order) else {
        refuse!(
            "the values of {} are not {order} rows of {order} numbers",
            quoted(symbols[product])
        );
    };
    let partial = cells.contains(&Table::UNDEFINED);
    let mut record = operation::record(order, cells, line)?;
    record.warnings.extend(partial.then(|| UNASSIGNED_WARNING.to_owned()));
    Ok(record)
}

fn cells(values: &Node, order: usize) -> Option<Vec<u16>> {
    let mut cells = Vec::new();
    for row in values.items().filter(|rows| rows.len() == order)? {
        for entry in row.items().filter(|entries| entries.len() == order)? {
            cells.push(match entry {
                Node::Number(-1) => Table::UNDEFINED,
                Node::Number(value) => operation::cell(*value),
                _ => return None,
            });
        }
    }
    Some(cells)
}
