//! The further operations and relations of a table, as JSON.

use semicat_core::Table;
use semicat_core::canonical::{Operation, Symbol};
use serde_json::{Value, json};

use super::value::{Object, boolean, integer, list, natural, text};
use crate::error::{Result, refuse};
use crate::operation::{Head, Models, cell};
use crate::{Options, Record};

pub(super) fn write(operation: &Operation) -> Value {
    let Symbol { name, arity, is_relation } = operation.symbol();
    let (key, base) = if *is_relation { ("relation", 0) } else { ("function", 1) };
    let value = |&value: &u16| (value != Table::UNDEFINED).then(|| value + base);
    let values: Vec<_> = operation.values().iter().map(value).collect();
    json!({key: name, "arity": arity, "values": values})
}

/// Gives a table's record the operations that its object lists. They count as the table does.
pub(super) fn read(
    object: Object,
    record: &mut Record,
    order: usize,
    options: &Options,
) -> Result<()> {
    let each = |all: &Value| list(all, "operation", |one| operation(one, order, record.base));
    let Some(all) = object.optional("operations", each)?.filter(|all| !all.is_empty()) else {
        return Ok(());
    };
    let heads = all.iter().map(Operation::symbol).map(|symbol| Head {
        name: &symbol.name,
        arity: symbol.arity,
        is_relation: symbol.is_relation,
    });
    Models::new(options).attach(record, order, heads.enumerate(), |at| Ok(all[at].values().into()))
}

fn operation(value: &Value, order: usize, base: u8) -> Result<Operation> {
    let object = Object::with_keys(value, &["function", "relation", "arity", "values"])?;
    let (name, is_relation) =
        match (object.optional("function", text)?, object.optional("relation", text)?) {
            (Some(name), None) => (name, false),
            (None, Some(name)) => (name, true),
            _ => refuse!("an operation needs either `function` or `relation`, with its symbol"),
        };
    let entry = |entry: &Value| match entry {
        Value::Null => Ok(Table::UNDEFINED),
        _ if is_relation => boolean(entry).map(u16::from),
        _ => Ok(cell(integer(entry)?.saturating_sub(base.into()))),
    };
    let values = object.field("values", |values| list(values, "value", entry))?;
    let symbol = Symbol { name, arity: object.field("arity", natural)?, is_relation };
    Ok(Operation::new(symbol, order, values)?)
}
