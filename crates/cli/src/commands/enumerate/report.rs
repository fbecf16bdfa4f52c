//! What an enumeration prints.

use std::io::Write;

use anyhow::Result;
use num_bigint::BigUint;
use semicat_catalogue::{Counts, Datum};
use semicat_core::{SmallTable, Structure};
use serde_json::{Map, Value, json};

use super::collector::{Hit, Shape};
use super::job::Job;
use super::pipeline::Outcome;
use super::request::Request;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, group_name, grouped, headline, write_table};

/// The most classes shown without --list.
pub const EXAMPLES: usize = 10;

pub fn number(number: &BigUint) -> Value {
    Datum::Number(number.clone().into()).to_json()
}

/// Prints the classes found: all of them under --list, and otherwise the first few.
pub struct Gallery {
    lists: bool,
    shown: usize,
    /// In JSON the few go inside the line of counts.
    held: Vec<Value>,
}

impl Gallery {
    pub fn new(request: &Request) -> Gallery {
        Gallery { lists: request.list, shown: 0, held: Vec::new() }
    }

    pub fn show(&mut self, hit: Hit, out: &mut Output) -> Result<()> {
        let Some(shape) = hit.shape.filter(|_| self.lists || self.shown < EXAMPLES) else {
            return Ok(());
        };
        self.shown += 1;
        let id = hit.class.id.to_string();
        match shape {
            Shape::Table(table) if out.is_json() => {
                self.emit(json!({ "id": id, "table": rows(&table) }), out)?
            }
            Shape::Table(table) => {
                writeln!(out, "{id}  {}", headline(&hit.class.invariants))?;
                write_table(out, &Structure::from_small(*table)?, &|element| {
                    (element + 1).to_string()
                })?;
                writeln!(out)?;
            }
            Shape::Graph(graph) => {
                let arrows =
                    graph.arrows().iter().map(|&(source, target)| [source + 1, target + 1]);
                if out.is_json() {
                    self.emit(json!({ "id": id, "objects": graph.size().objects, "arrows": arrows.collect::<Vec<_>>() }), out)?;
                } else {
                    let arrows: Vec<String> =
                        arrows.map(|[source, target]| format!("{source}→{target}")).collect();
                    writeln!(out, "{id}  {}", arrows.join(" "))?;
                }
            }
        }
        Ok(())
    }

    fn emit(&mut self, object: Value, out: &mut Output) -> Result<()> {
        if self.lists {
            out.json(object)?;
        } else {
            self.held.push(object);
        }
        Ok(())
    }

    /// Adds to a line of counts what every enumeration says of itself.
    pub fn describe(
        &mut self,
        line: &mut Map<String, Value>,
        outcome: &Outcome,
        request: &Request,
    ) {
        let is_whole = request.shard.is_none_or(|shard| shard.count == 1);
        line.insert("complete".to_owned(), (is_whole && !outcome.stopped).into());
        if let Some(shard) = request.shard {
            line.insert("shard".to_owned(), shard.to_string().into());
        }
        if !request.count {
            line.insert("new".to_owned(), outcome.new.into());
        }
        if !self.lists && (request.limit.is_some() || request.partial.is_some()) {
            line.insert("examples".to_owned(), std::mem::take(&mut self.held).into());
        }
    }

    /// The sentences under the counts.
    pub fn conclude(
        &self,
        all: &Outcome,
        request: &Request,
        context: &Context,
        out: &mut Output,
    ) -> Result<()> {
        if out.is_json() {
            return Ok(());
        }
        if self.shown > 0 && all.totals.counts.isomorphism > self.shown.into() {
            writeln!(out, "The first {} are shown; --list prints them all.", self.shown)?;
        }
        if all.stopped {
            writeln!(out, "Stopped at the limit, so there may be more.")?;
        } else if let Some(shard) = request.shard {
            writeln!(
                out,
                "This is shard {shard} alone; `semicat merge` joins the catalogues of all."
            )?;
        }
        if !request.count {
            writeln!(
                out,
                "Stored in {}: {}.",
                context.catalogue_path()?.display(),
                counted(all.new, "new entry", "new entries")
            )?;
        }
        Ok(())
    }
}

fn rows(table: &SmallTable) -> Vec<Vec<Option<u32>>> {
    let n = table.order() as u32;
    (0..n).map(|a| (0..n).map(|b| table.get(a, b).map(|ab| ab + 1)).collect()).collect()
}

/// The counts, a line for each order as soon as it is finished.
pub struct Report<'a> {
    request: &'a Request,
    gallery: Gallery,
    /// The lines of text that wait for the tables and groups to be printed.
    held: Vec<String>,
    streams: bool,
    all: Outcome,
}

impl<'a> Report<'a> {
    pub fn new(request: &'a Request, jobs: &[Job]) -> Report<'a> {
        let prints_more = |job: &Job| {
            job.demand.shows || job.problem.partial.is_some() || !job.demand.groups.is_empty()
        };
        let heading = line(["order", "isomorphism", "equivalence", "labelled"].map(str::to_owned));
        Report {
            request,
            gallery: Gallery::new(request),
            held: vec![heading],
            streams: !jobs.iter().any(prints_more),
            all: Outcome::default(),
        }
    }

    pub fn show(&mut self, hit: Hit, out: &mut Output) -> Result<()> {
        self.gallery.show(hit, out)
    }

    pub fn order(&mut self, job: &Job, outcome: &Outcome, out: &mut Output) -> Result<()> {
        self.all.absorb(outcome);
        let (order, totals) = (job.problem.order, &outcome.totals);
        let Counts { isomorphism, equivalence, labelled } = &totals.counts;
        if out.is_json() {
            let mut line = Map::from_iter([("order".to_owned(), order.into())]);
            for (key, count) in
                [("isomorphism", isomorphism), ("equivalence", equivalence), ("labelled", labelled)]
            {
                line.insert(key.to_owned(), number(count));
            }
            self.gallery.describe(&mut line, outcome, self.request);
            let group = |(value, count): (Datum, u64)| json!({ "value": value.to_json(), "count": number(&count.into()) });
            let groups = |name: &str| {
                (name.to_owned(), totals.groups(name).into_iter().map(group).collect())
            };
            if !job.demand.groups.is_empty() {
                line.insert(
                    "groups".to_owned(),
                    job.demand
                        .groups
                        .iter()
                        .map(|field| groups(field.name()))
                        .collect::<Map<_, _>>()
                        .into(),
                );
            }
            out.json(line)?;
        } else {
            for field in &job.demand.groups {
                let mut columns = Columns::new(
                    ["order", field.name(), "isomorphism"].map(|heading| (heading, Align::Right)),
                );
                for (value, count) in totals.groups(field.name()) {
                    let value = value.to_string();
                    columns.row(
                        out,
                        [
                            order.to_string(),
                            value.parse().map_or(value, group_name),
                            grouped(count),
                        ],
                    )?;
                }
                columns.finish(out)?;
                writeln!(out)?;
            }
            self.held.push(line([
                order.to_string(),
                grouped(isomorphism),
                grouped(equivalence),
                grouped(labelled),
            ]));
            if self.streams {
                self.write_held(out)?;
            }
        }
        Ok(out.flush()?)
    }

    fn write_held(&mut self, out: &mut Output) -> std::io::Result<()> {
        self.held.drain(..).try_for_each(|line| writeln!(out, "{line}"))
    }

    pub fn finish(mut self, context: &Context, out: &mut Output) -> Result<()> {
        if !out.is_json() {
            self.write_held(out)?;
        }
        self.gallery.conclude(&self.all, self.request, context, out)
    }
}

/// The widths are fixed, since a line is printed before the later ones are known.
fn line([order, isomorphism, equivalence, labelled]: [String; 4]) -> String {
    format!("{order:>5}  {isomorphism:>19}  {equivalence:>19}  {labelled:>26}")
}
