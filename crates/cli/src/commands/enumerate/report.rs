//! What an enumeration prints.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::Result;
use num_bigint::BigUint;
use semicat_engine::enumerate::amounts::{duration, rounded, size};
use semicat_engine::enumerate::{Enumerated, Enumeration, Event, Found, Shape, Subject};
use semicat_engine::{Structure, UpTo};

use super::arrow_types::write_grid;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, group_name, grouped, headline, number, write_table};

/// The classes as they are found, and a line of counts for each order.
pub struct Report<'a> {
    request: &'a Enumeration,
    context: &'a Context,
    out: &'a mut Output,
    /// The lines of counts that wait for the tables and groups to be printed.
    held: Vec<String>,
    shown: u64,
    classes: BigUint,
    new: u64,
    stopped: bool,
}

impl<'a> Report<'a> {
    pub fn new(request: &'a Enumeration, context: &'a Context, out: &'a mut Output) -> Report<'a> {
        let heading = line(["order", "isomorphism", "equivalence", "labelled"].map(str::to_owned));
        let held = Vec::from_iter((request.subject != Subject::ArrowTypes).then_some(heading));
        Report {
            request,
            context,
            out,
            held,
            shown: 0,
            classes: BigUint::ZERO,
            new: 0,
            stopped: false,
        }
    }

    pub fn take(&mut self, event: Event) -> semicat_engine::Result<()> {
        let had_reader = !self.out.reader_left();
        match event {
            Event::Found(class) if !self.out.is_json() => self.write_class(class)?,
            Event::Found(class) if self.request.list => self.out.json(class)?,
            Event::Finished(result) => {
                if self.out.is_json() {
                    self.out.json(result)
                } else {
                    self.write_counts(*result)
                }?;
                self.out.flush()?;
            }
            // In JSON, examples go inside the line of counts.
            _ => {}
        }
        if had_reader && self.out.reader_left() {
            self.context.note("The output was closed. The enumeration goes on, and is saved.");
        }
        Ok(())
    }

    fn write_class(
        &mut self,
        Found { id, invariants, shape, .. }: Found,
    ) -> semicat_engine::Result<()> {
        self.shown += 1;
        match shape {
            Shape::Table(table) => {
                writeln!(self.out, "{id}  {}", headline(&invariants))?;
                write_table(self.out, &Structure::from_small(*table)?, &number)?;
                writeln!(self.out)?;
            }
            Shape::Graph(graph) => {
                let arrow = |(source, target): &(u8, u8)| format!("{}→{}", source + 1, target + 1);
                let arrows: Vec<String> = graph.arrows().iter().map(arrow).collect();
                writeln!(self.out, "{id}  {}", arrows.join(" "))?;
            }
            _ => writeln!(self.out, "{id}")?,
        }
        Ok(())
    }

    fn write_counts(&mut self, result: Enumerated) -> io::Result<()> {
        let (request, out) = (self.request, &mut *self.out);
        let pairs = result.equivalence.as_ref().filter(|_| request.up_to == UpTo::Equivalence);
        self.classes += pairs.unwrap_or(&result.isomorphism);
        self.new += result.new.unwrap_or(0);
        self.stopped = result.stopped;
        let Some(order) = result.order else {
            if let Some(cells) = result.cells.filter(|cells| cells.len() > 1) {
                write_grid(&cells, &|_| true, out)?;
            }
            let graphs = u64::try_from(result.isomorphism).unwrap_or(u64::MAX);
            return writeln!(
                out,
                "{} up to isomorphism.",
                counted(graphs, "arrow-type", "arrow-types")
            );
        };
        for by in &result.groups {
            let headings = ["order", &by.field, request.up_to.name()];
            let mut columns = Columns::new(headings.map(|heading| (heading, Align::Right)));
            for (value, count) in &by.counts {
                let value = value.to_string();
                let value = value.parse().map_or(value, group_name);
                columns.row(out, [order.to_string(), value, grouped(count)])?;
            }
            columns.finish(out)?;
            writeln!(out)?;
        }
        let counts = [Some(result.isomorphism), result.equivalence, result.labelled];
        let [isomorphism, equivalence, labelled] =
            counts.map(|count| count.map(grouped).unwrap_or_default());
        self.held.push(line([order.to_string(), isomorphism, equivalence, labelled]));
        let prints_more = request.list || result.examples.is_some() || !result.groups.is_empty();
        if prints_more { Ok(()) } else { self.write_held() }
    }

    fn write_held(&mut self) -> io::Result<()> {
        self.held.drain(..).try_for_each(|line| writeln!(self.out, "{line}"))
    }

    /// The sentences under the counts.
    pub fn finish(mut self) -> Result<()> {
        if self.out.is_json() {
            return Ok(());
        }
        self.write_held()?;
        let Report { request, context, out, shown, .. } = self;
        if shown > 0 && self.classes > shown.into() {
            writeln!(out, "The first {shown} are shown; --list prints them all.")?;
        }
        if self.stopped {
            writeln!(out, "Stopped at the limit, so there may be more.")?;
        } else if let Some(shard) = request.shard {
            writeln!(
                out,
                "This is shard {shard} alone; `semicat merge` joins the catalogues of all."
            )?;
        }
        if !request.count {
            let new = counted(self.new, "new entry", "new entries");
            writeln!(out, "Stored in {}: {new}.", context.catalogue_path()?.display())?;
            if request.subject == Subject::ArrowTypes {
                writeln!(
                    out,
                    "Graphs with the same composition table share an entry. Each is tagged \"arrow-type\"."
                )?;
            }
        }
        Ok(())
    }
}

/// The widths are fixed, since a line is printed before the later ones are known.
fn line([order, isomorphism, equivalence, labelled]: [String; 4]) -> String {
    format!("{order:>5}  {isomorphism:>19}  {equivalence:>19}  {labelled:>26}")
}

/// --estimate, of work that may be spread over `shards`.
pub fn print_estimate(
    request: &Enumeration,
    shards: Option<u32>,
    context: &Context,
    out: &mut Output,
) -> Result<()> {
    let time = context.flags.budget.unwrap_or(Duration::from_secs(5));
    for forecast in context.estimate(request, time)? {
        let forecast = forecast?;
        if out.is_json() {
            out.json(forecast)?;
            out.flush()?;
            continue;
        }
        let (order, seconds) = (forecast.order, forecast.core_hours * 3600.0);
        let (time, classes) = (duration(seconds), rounded(forecast.classes));
        write!(out, "Order {order}: about {time} on one core, to find {classes} classes")?;
        if !request.count {
            write!(out, ", which take {} on disk", size(forecast.bytes))?;
        }
        writeln!(out, ". The sample's standard error is {:.0}%.", 100.0 * forecast.relative_error)?;
        if let Some(shards) = shards {
            let each = duration(seconds / f64::from(shards));
            writeln!(
                out,
                "  Each of {shards} shards takes about {each} on one core; allow three times that."
            )?;
        }
        if !request.count && (shards.is_some() || request.shard.is_some()) {
            let room = size(forecast.bytes_to_merge);
            writeln!(out, "  The merge needs {room}, for the shards, the catalogue and its log.")?;
        }
        if forecast.by_formula.bits() > 0 {
            let more = grouped(&forecast.by_formula);
            writeln!(out, "  A formula counts {more} more, the 3-nilpotent ones.")?;
        }
        out.flush()?;
    }
    Ok(())
}
