//! UACalc's algebras: the XML of `.ua` files, and the older `.alg`.

use std::collections::HashMap;

use roxmltree::Node;
use semicat_core::Table;

use crate::error::{Result, quoted, refuse};
use crate::operation::{self, Head, Models};
use crate::record::{Draft, Drafts};
use crate::xml::{self, child, children};
use crate::{Error, Options, Record};

pub(crate) fn xml(bytes: &[u8], options: &Options) -> Result<Drafts> {
    let document = xml::parse(bytes)?;
    let root = document.root_element();
    let algebras = match root.tag_name().name() {
        "algebraList" | "algebras" => root.children().filter(Node::is_element).collect(),
        "algebra" | "basicAlgebra" => vec![root],
        other => refuse!("the XML's root is {}, not UACalc's <algebra>", quoted(other)),
    };
    let mut lines = xml::Lines::new(&document);
    let draft = |node: Node| {
        let line = lines.of(node);
        let mut record = algebra(node, line, options).map_err(|error| error.at(line))?;
        record.text = options.keep_text.then(|| document.input_text()[node.range()].into());
        record.into_draft()
    };
    Ok(Box::new(algebras.into_iter().map(draft).collect::<Vec<_>>().into_iter()))
}

fn number(text: &str) -> Result<i64> {
    text.trim().parse().map_err(|_| Error::new(format!("{} is not a number", quoted(text.trim()))))
}

fn algebra(node: Node, line: u64, options: &Options) -> Result<Record> {
    let basic = node.first_element_child().filter(|_| node.has_tag_name("algebra")).unwrap_or(node);
    if !basic.has_tag_name("basicAlgebra") {
        refuse!(
            "the algebra is a {}, not a table; save it from UACalc as a basic algebra",
            quoted(basic.tag_name().name())
        );
    }
    let order = usize::try_from(number(&xml::text(child(basic, "cardinality")?))?).unwrap_or(0);
    let mut operations = Vec::new();
    for op in children(child(basic, "operations")?, "op") {
        let symbol = child(op, "opSymbol")?;
        let Ok(arity) = u32::try_from(number(&xml::text(child(symbol, "arity")?))?) else {
            refuse!("an operation's arity is out of range");
        };
        operations.push((xml::text(child(symbol, "opName")?), arity, op));
    }
    let heads: Vec<Head> = operations
        .iter()
        .map(|(name, arity, _)| Head { name: name.trim(), arity: *arity, is_relation: false })
        .collect();
    let values = |at: usize| {
        let mut cells = Vec::new();
        for row in children(child(child(operations[at].2, "opTable")?, "intArray")?, "row") {
            for value in xml::text(row).split(',').filter(|value| !value.trim().is_empty()) {
                cells.push(operation::cell(number(value)?));
            }
        }
        Ok(cells)
    };
    let mut record = Models::new(options).record(order, &heads, values, line)?;
    let texts = |parent: Node, name| {
        children(parent, name).map(|node| xml::text(node).trim().to_owned()).collect::<Vec<_>>()
    };
    record.annotate(texts(basic, "algName"), texts(basic, "desc"));
    let labels = children(basic, "universe").next().map(|universe| texts(universe, "elem"));
    match labels.filter(|labels| !labels.is_empty()) {
        Some(labels) if labels.len() != order => record.warnings.push(format!(
            "the universe does not name exactly {order} elements, so its labels were ignored"
        )),
        labels => record.labels = labels,
    }
    Ok(record)
}

pub(crate) fn alg(bytes: &[u8], options: &Options) -> Result<Draft> {
    let text = String::from_utf8_lossy(bytes);
    let mut numbers = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        for word in text.split_whitespace() {
            numbers.push(operation::cell(number(word).map_err(|error| error.at(line))?));
        }
    }
    // As a cell, an order that is out of range would be cut down to the largest.
    let order = text.split_whitespace().next().and_then(|order| order.parse().ok()).unwrap_or(0);
    Table::check_order(order)?;
    let (mut rest, mut operations, mut counts) = (&numbers[1..], Vec::new(), HashMap::new());
    while let Some(&arity) = rest.split_off_first() {
        let wanted = order.saturating_pow(arity.into());
        let Some(values) = rest.split_off(..wanted) else {
            refuse!(
                "an operation of arity {arity} needs {wanted} values, but only {} follow",
                rest.len()
            );
        };
        // An operation is called by its position among those of its arity.
        let position = counts.entry(arity).and_modify(|count| *count += 1).or_insert(1usize);
        operations.push((position.to_string(), u32::from(arity), values));
    }
    let heads: Vec<Head> = operations
        .iter()
        .map(|(name, arity, _)| Head { name, arity: *arity, is_relation: false })
        .collect();
    let values = |at: usize| {
        let (_, arity, values) = operations[at];
        // Here the first argument varies fastest.
        let reversed =
            |place| (0..arity).fold(0, |at, digit| at * order + place / order.pow(digit) % order);
        Ok((0..values.len()).map(|place: usize| values[reversed(place)]).collect())
    };
    Models::new(options).record(order, &heads, values, 1)?.into_draft()
}

/// Whether the text is one number to a line, and starts with an order and an arity.
pub(crate) fn is_alg(head: &str) -> bool {
    let lines = || head.lines().map(str::trim).filter(|line| !line.is_empty());
    let plain = |line: &str| line.parse::<u16>().ok().filter(|number| number.to_string() == line);
    let mut start = lines().map(plain);
    matches!(
        (start.next(), start.next(), start.next()),
        (Some(Some(1..)), Some(Some(0..=9)), Some(_))
    ) && lines().all(|line| plain(line).is_some())
        && lines().any(|line| line != "1")
}
