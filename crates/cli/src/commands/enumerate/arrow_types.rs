//! `enumerate arrow-types`.

use std::collections::BTreeSet;
use std::io::Write;
use std::ops::{ControlFlow, RangeInclusive};

use anyhow::{Result, ensure};
use semicat_catalogue::{Datum, Plan, Scope};
use semicat_core::Control;
use semicat_search::arrow_types::{self, ArrowType, Census, Selection, Size};
use serde_json::{Map, json};

use super::collector::{Collector, Demand};
use super::forecast;
use super::pipeline::{Outcome, Task};
use super::report::Gallery;
use super::request::{Request, range_text};
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, grouped};

const ANY: RangeInclusive<usize> = 1..=usize::MAX;

/// The rows and columns that Egri-Nagy and Nehaniv completed.
const PUBLISHED: usize = 7;

/// The graphs in a unit.
const UNIT: u64 = 64;

const TAG: &str = "arrow-type";

pub fn run(request: &Request, context: &Context, out: &mut Output) -> Result<()> {
    let only_counts = request.count
        && request.matching.is_none()
        && request.shard.is_none()
        && !request.list
        && request.limit.is_none();
    if request.table || only_counts && request.arrows.is_none() && request.objects.is_none() {
        return table(request, context, out);
    }
    let selection = selection(request)?;
    let mut census = arrow_types::count(&selection, &context.control)?;
    let (mut gallery, mut all) = (Gallery::new(request), Outcome::default());
    if !only_counts {
        census = visit(&census, request, &mut gallery, &mut all, context, out)?;
    }
    let total = if only_counts {
        census.values().sum()
    } else {
        u64::try_from(&all.totals.counts.isomorphism)?
    };
    if out.is_json() {
        let mut line = Map::from_iter([("isomorphism".to_owned(), total.into())]);
        gallery.describe(&mut line, &all, request);
        if !all.stopped {
            line.insert("cells".to_owned(), cells(&census));
        }
        return Ok(out.json(line)?);
    }
    if census.len() > 1 && !all.stopped {
        write_grid(&census, &|_| true, out)?;
    }
    writeln!(out, "{} up to isomorphism.", counted(total, "arrow-type", "arrow-types"))?;
    gallery.conclude(&all, request, context, out)?;
    if !request.count {
        writeln!(
            out,
            "Graphs with the same composition table share an entry. Each is tagged \"{TAG}\"."
        )?;
    }
    Ok(())
}

pub fn selection(request: &Request) -> Result<Selection> {
    ensure!(
        request.arrows.is_some() || request.objects.is_some(),
        "give the size with --arrows, --objects or both, or ask for the --table"
    );
    Ok(Selection {
        arrows: request.arrows.clone().unwrap_or(ANY),
        objects: request.objects.clone().unwrap_or(ANY),
    })
}

/// Tests, stores or shows the graphs, as one run for each number of arrows.
fn visit(
    census: &Census,
    request: &Request,
    gallery: &mut Gallery,
    all: &mut Outcome,
    context: &Context,
    out: &mut Output,
) -> Result<Census> {
    let query = request.query(context)?;
    let demand = Demand {
        filter: request.matching.is_some().then(|| query.clone()),
        tag: Some(TAG),
        ..Demand::new(request, Vec::new())
    };
    if demand.stores && demand.filter.is_none() && request.limit.is_none() {
        let bytes: f64 = census
            .iter()
            .map(|(size, &graphs)| graphs as f64 * forecast::bytes_per_entry(size.arrows))
            .sum();
        let (graphs, share) = (census.values().sum::<u64>() as f64, forecast::share(request));
        forecast::check_room(graphs * share, bytes * share, &context.catalogue_path()?, request)?;
    }
    let is_recorded = demand.stores || request.shard.is_some() && context.flags.db.is_some();
    let mut catalogue = is_recorded.then(|| context.write_catalogue()).transpose()?;
    let mut matched = Census::new();
    for arrows in census.keys().map(|size| size.arrows).collect::<BTreeSet<_>>() {
        let row = census.iter().filter(|(size, _)| size.arrows == arrows);
        let objects: Vec<usize> = row.clone().map(|(size, _)| size.objects).collect();
        let objects = objects[0]..=objects[objects.len() - 1];
        let units = row.map(|(_, graphs)| graphs).sum::<u64>().div_ceil(UNIT);
        let plan = Plan::new(
            Scope::Other,
            arrows as u32,
            &query,
            &format!("arrow-types v1, objects {}", range_text(&objects)),
            units,
        );
        let plan = if demand.stores { plan } else { plan.counting() };

        let graphs =
            list_units(&Selection { arrows: arrows..=arrows, objects }, units, request, context)?;
        let work = |unit: u64, collector: &mut Collector, _: &Control| {
            graphs[unit as usize].iter().try_for_each(|graph| collector.take_graph(graph))
        };
        let found = u64::try_from(&all.totals.counts.isomorphism)?;
        let task = Task {
            plan,
            demand: &demand,
            work: &work,
            limit: request.limit.map(|limit| limit.get() - found),
        };
        let outcome =
            task.run(request, catalogue.as_mut(), &mut |hit| gallery.show(hit, out), context)?;
        for (objects, graphs) in outcome.totals.groups("objects") {
            if let Datum::Number(objects) = objects {
                matched.insert(Size { arrows, objects: objects.try_into()? }, graphs);
            }
        }
        all.absorb(&outcome);
        if all.stopped {
            break;
        }
    }
    Ok(matched)
}

/// The graphs of each unit. Those of other shards are left empty.
fn list_units(
    selection: &Selection,
    units: u64,
    request: &Request,
    context: &Context,
) -> Result<Vec<Vec<ArrowType>>> {
    let bytes = (units * UNIT) as f64
        * forecast::share(request)
        * (size_of::<ArrowType>() + 2 * selection.arrows.end() + 16) as f64;
    ensure!(
        bytes <= context.control.memory() as f64,
        "the graphs with {} arrows would take {} of memory; take one share at a time with --shard I/K",
        selection.arrows.end(),
        forecast::size(bytes)
    );
    let (mut graphs, mut listed) = (vec![Vec::new(); units as usize], 0);
    let mut keep = |graph: &ArrowType| {
        if request.includes(listed / UNIT) {
            graphs[(listed / UNIT) as usize].push(graph.clone());
        }
        listed += 1;
        ControlFlow::Continue(())
    };
    arrow_types::list(selection, &mut keep, &context.control)?;
    Ok(graphs)
}

/// Whole rows and whole columns, laid out as Table 1 of Egri-Nagy and Nehaniv.
fn table(request: &Request, context: &Context, out: &mut Output) -> Result<()> {
    let last = |range: &Option<RangeInclusive<usize>>| {
        range.as_ref().map_or(PUBLISHED, |range| *range.end())
    };
    let (rows, columns) = (last(&request.arrows), last(&request.objects));
    let parts = [
        Selection { arrows: 1..=rows, objects: ANY },
        Selection { arrows: ANY, objects: 1..=columns },
    ];
    parts.iter().try_for_each(Selection::validate)?;
    let mut census = Census::new();
    for part in &parts {
        census.extend(arrow_types::count(part, &context.control)?);
    }
    if out.is_json() {
        let sums = |count: usize, key: fn(&Size) -> usize| -> Vec<u64> {
            (1..=count)
                .map(|at| {
                    census
                        .iter()
                        .filter(|(size, _)| key(size) == at)
                        .map(|(_, graphs)| graphs)
                        .sum()
                })
                .collect()
        };
        let (by_arrows, by_objects) =
            (sums(rows, |size| size.arrows), sums(columns, |size| size.objects));
        return Ok(out.json(
            json!({ "by_arrows": by_arrows, "by_objects": by_objects, "cells": cells(&census) }),
        )?);
    }
    let is_impossible =
        |size: Size| size.objects > 2 * size.arrows || size.arrows > size.objects * size.objects;
    write_grid(
        &census,
        &|size| size.arrows <= rows || size.objects <= columns || is_impossible(size),
        out,
    )?;
    Ok(writeln!(
        out,
        "A row for each number of arrows, a column for each number of objects; ? was not counted."
    )?)
}

fn cells(census: &Census) -> serde_json::Value {
    let cell = |(size, graphs): (&Size, &u64)| json!({ "arrows": size.arrows, "objects": size.objects, "isomorphism": graphs });
    census.iter().map(cell).collect()
}

/// A sum is printed only if no cell of its line is unknown, the cells past the grid included.
fn write_grid(census: &Census, is_known: &dyn Fn(Size) -> bool, out: &mut Output) -> Result<()> {
    let rows: BTreeSet<usize> = census.keys().map(|size| size.arrows).collect();
    let columns: BTreeSet<usize> = census.keys().map(|size| size.objects).collect();
    let sum = |line: &mut dyn Iterator<Item = Size>| {
        let counts =
            line.map(|size| is_known(size).then(|| census.get(&size).copied().unwrap_or(0)));
        counts
            .sum::<Option<u64>>()
            .map_or("?".to_owned(), |sum| if sum == 0 { String::new() } else { grouped(sum) })
    };
    let headings = ["arrows \\ objects".to_owned()]
        .into_iter()
        .chain(columns.iter().map(usize::to_string))
        .chain(["Σ".to_owned()]);
    let mut grid = Columns::new(headings.map(|heading| (heading, Align::Right)));
    for &arrows in &rows {
        let mut cells = vec![arrows.to_string()];
        cells.extend(
            columns.iter().map(|&objects| sum(&mut [Size { arrows, objects }].into_iter())),
        );
        cells.push(sum(&mut (1..=2 * arrows).map(|objects| Size { arrows, objects })));
        grid.row(out, cells)?;
    }
    let sums = columns
        .iter()
        .map(|&objects| sum(&mut (1..=objects * objects).map(|arrows| Size { arrows, objects })));
    grid.row(out, ["Σ".to_owned()].into_iter().chain(sums))?;
    Ok(grid.finish(out)?)
}
