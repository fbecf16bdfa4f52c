//! A model in Mace4's portable form: `[n, [notes], [["function", symbol, arity, values], ...]]`.

use semicat_core::Table;

use crate::error::{Result, quoted, refuse};
use crate::lists::Node;
use crate::operation::{self, Head, Models};
use crate::{Options, Record};

pub(crate) fn model(node: &Node, line: u64, options: &Options) -> Result<Record> {
    let Some([Node::Number(order), Node::List(_), Node::List(items)]) = node.items() else {
        refuse!("a model must be a list of its order, its notes and its operations");
    };
    let order = usize::try_from(*order).unwrap_or(0);
    Table::check_order(order)?;
    let (mut heads, mut lists) = (Vec::new(), Vec::new());
    for item in items {
        let Some([Node::Text(kind), Node::Text(name), Node::Number(arity @ 0..), values]) =
            item.items()
        else {
            refuse!("an operation must be a list of its kind, symbol, arity and values");
        };
        let is_relation = match kind.as_str() {
            "function" => false,
            "relation" | "predicate" => true,
            _ => refuse!("expected `function` or `relation`, found {}", quoted(kind)),
        };
        heads.push(Head { name, arity: u32::try_from(*arity).unwrap_or(u32::MAX), is_relation });
        lists.push(values);
    }
    let values = |at: usize| {
        let (Head { name, arity, .. }, mut cells) = (heads[at], Vec::new());
        match (flatten(lists[at], order, arity, &mut cells), arity) {
            (Some(()), _) => Ok(cells),
            (_, 2) => {
                refuse!("the values of {} are not {order} rows of {order} numbers", quoted(name))
            }
            _ => refuse!("the values of {} do not fit order {order}, arity {arity}", quoted(name)),
        }
    };
    let mut record = Models::new(options).record(order, &heads, values, line)?;
    super::warn_of_unassigned(&mut record);
    Ok(record)
}

/// Appends values that are nested once for each argument.
fn flatten(values: &Node, order: usize, arity: u32, cells: &mut Vec<u16>) -> Option<()> {
    match (values, arity) {
        (Node::Number(-1), 0) => cells.push(Table::UNDEFINED),
        (Node::Number(value), 0) => cells.push(operation::cell(*value)),
        (Node::List(items), 1..) if items.len() == order => {
            items.iter().try_for_each(|item| flatten(item, order, arity - 1, cells))?;
        }
        _ => return None,
    }
    Some(())
}
