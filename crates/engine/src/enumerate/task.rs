//! Running units on all threads, while this one writes what they find.
//!
//! The units are read in order, so what is stored or shown does not depend on the number of threads.

use std::ops::ControlFlow;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use semicat_catalogue::{Catalogue, Plan, Role, RunKey, Writer};
use semicat_core::{Control, Error};

use super::collector::{Collector, Demand, Hit};
use super::results::Reporter;
use super::totals::Totals;
use super::{Enumeration, Found};
use crate::pipeline::{Stream, stream_in_order};
use crate::scratch::Store;
use crate::wording::grouped;
use crate::{Engine, Result};

/// How far each thread may run ahead of the writer, in units and in batches of one unit.
const UNITS_AHEAD: usize = 4;
const UNITS_AHEAD_COUNTING: usize = 256;
const BATCHES_AHEAD: usize = 64;

/// Transactions grow from the first length to the second, or further where commits would take a
/// large share of the time.
const FIRST_TRANSACTION: Duration = Duration::from_millis(125);
const TRANSACTION: Duration = Duration::from_secs(1);
const TRANSACTION_PER_COMMIT: u32 = 8;

/// Feeds everything in one unit to the collector.
pub type Work<'a> = dyn Fn(u64, &mut Collector, &Control) -> semicat_core::Result<()> + Sync + 'a;

pub struct Task<'a> {
    pub engine: &'a Engine,
    pub request: &'a Enumeration,
    pub plan: Plan,
    pub demand: &'a Demand,
    pub work: &'a Work<'a>,
    /// Stop after this many classes.
    pub limit: Option<u64>,
}

#[derive(Default)]
pub struct Outcome {
    /// Of every unit asked for, those finished in earlier runs included.
    pub totals: Totals,
    /// The entries added to the catalogue.
    pub new: u64,
    /// Whether the limit was reached, so that the totals are only of what was found.
    pub stopped: bool,
}

impl Outcome {
    pub fn absorb(&mut self, other: &Outcome) {
        self.totals.add(&other.totals);
        self.new += other.new;
        self.stopped |= other.stopped;
    }
}

enum Message {
    Hits(Vec<Hit>),
    Finished(u64, Totals),
    Failed(Error),
}

impl Task<'_> {
    /// Whether it stores entries, or is a shard whose counts a merge will look for.
    pub fn must_be_recorded(&self) -> bool {
        self.demand.stores
            || self.request.scratch.is_some()
            || self.request.shard.is_some() && !self.engine.is_default()
    }

    /// Runs the units of the request that `store` lacks, and records them there. `reporter` sees
    /// each class if the demand asks for that, and finished units are then run again.
    pub fn run(&self, mut store: Option<&mut Store>, reporter: &mut Reporter) -> Result<Outcome> {
        let Task { engine, request, .. } = *self;
        let asked: Vec<u64> =
            (0..self.plan.unit_count).filter(|&unit| request.includes(unit)).collect();
        let mut outcome = Outcome::default();
        let mut units = asked.clone();
        if let Some(store) = store.as_deref().filter(|_| !self.demand.shows) {
            let mut finished = store.catalogue.finished_units(&self.plan)?;
            finished.retain(|&unit, _| request.includes(unit));
            units.retain(|unit| !finished.contains_key(unit));
            let fields = self.demand.fields();
            for (counts, tally) in finished.into_values() {
                outcome.totals.add(&Totals::from_stored(counts, &tally, &fields));
            }
            if !units.is_empty() && units.len() < asked.len() {
                let (left, all) = (grouped(units.len()), grouped(asked.len()));
                engine
                    .note(format_args!("Resuming {}: {left} of {all} units are left.", self.plan));
            }
        }
        // Workers stop on their own handle, since reaching the limit must not cancel the caller.
        let halt = Control::default().with_memory(engine.control.memory());
        let ahead = if self.demand.wants_classes() { UNITS_AHEAD } else { UNITS_AHEAD_COUNTING };
        let done = (asked.len() - units.len()) as u64;
        let mut recorder = Recorder {
            task: self,
            halt: &halt,
            reporter,
            done,
            total: asked.len() as u64,
            outcome,
            seen: Default::default(),
            run: None,
            unrecorded: Vec::new(),
            failure: None,
        };
        let units = units.into_iter().take_while(|_| halt.check().is_ok());
        let work = |unit, send: &dyn Fn(Message) -> bool| self.run_unit(unit, send, &halt);
        let recorded = stream_in_order(units, ahead, BATCHES_AHEAD, work, |inbox| {
            let recorded = recorder.record(inbox, &mut store);
            halt.cancel();
            recorded
        });
        // What was committed is published whatever went wrong afterwards.
        let published = store.as_mut().map_or(Ok(()), |store| store.publish());
        recorded.and(published)?;
        recorder.conclude(store.is_some())
    }

    fn run_unit(&self, unit: u64, send: &dyn Fn(Message) -> bool, halt: &Control) {
        let mut deliver = |hits| send(Message::Hits(hits));
        let mut collector = Collector::new(self.demand, halt, &mut deliver);
        let totals = (self.work)(unit, &mut collector, halt).and_then(|()| collector.finish());
        send(totals.map_or_else(Message::Failed, |totals| Message::Finished(unit, totals)));
    }
}

/// The one thread that counts, shows and writes.
struct Recorder<'a, 'r> {
    task: &'a Task<'a>,
    halt: &'a Control,
    reporter: &'a mut Reporter<'r>,
    done: u64,
    total: u64,
    outcome: Outcome,
    /// The counts of the classes received, of finished units or not.
    seen: semicat_search::Tally,
    run: Option<RunKey>,
    unrecorded: Vec<(u64, Totals)>,
    failure: Option<Error>,
}

impl Recorder<'_, '_> {
    fn record(&mut self, mut inbox: Stream<Message>, store: &mut Option<&mut Store>) -> Result<()> {
        if let Some(store) = store.as_deref_mut().filter(|_| self.records_early()) {
            let mut writer = store.catalogue.write()?;
            self.record_units(&mut writer)?;
            writer.commit()?;
        }
        let mut length = FIRST_TRANSACTION;
        loop {
            let catalogue = store.as_deref_mut().map(|store| &mut store.catalogue);
            if self.transact(&mut inbox, catalogue, &mut length)?.is_break() {
                return Ok(());
            }
            store.as_deref_mut().map_or(Ok(()), Store::checkpoint)?;
        }
    }

    /// A search with a limit leaves no record unless it runs to its end.
    fn records_early(&self) -> bool {
        self.task.limit.is_none()
    }

    /// Takes messages for `length`, commits what they brought, and sets the next length.
    fn transact(
        &mut self,
        inbox: &mut Stream<Message>,
        mut idle: Option<&mut Catalogue>,
        length: &mut Duration,
    ) -> Result<ControlFlow<()>> {
        let (name, due) = (self.task.plan.to_string(), Instant::now() + *length);
        // The write lock is taken only when there is something to write.
        let (mut writer, mut is_over) = (None, false);
        while !is_over && Instant::now() < due {
            if let Err(stop) = self.task.engine.control.report(&name, self.done, Some(self.total)) {
                self.fail(stop);
            }
            match inbox.receive() {
                Ok(Message::Hits(hits)) => {
                    if let Some(catalogue) = idle.take_if(|_| self.task.demand.stores) {
                        writer = Some(catalogue.write()?);
                    }
                    self.take_hits(hits, writer.as_mut())?;
                    is_over = self.outcome.stopped;
                }
                Ok(Message::Finished(unit, totals)) => {
                    self.outcome.totals.add(&totals);
                    self.unrecorded.push((unit, totals));
                    self.done += 1;
                }
                Ok(Message::Failed(error)) => self.fail(error),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => is_over = true,
            }
        }
        let has_units =
            !self.unrecorded.is_empty() && (self.records_early() || self.done == self.total);
        if let Some(catalogue) = idle.filter(|_| has_units) {
            writer = Some(catalogue.write()?);
        }
        if let Some(mut writer) = writer {
            if has_units {
                self.record_units(&mut writer)?;
            }
            let start = Instant::now();
            writer.commit()?;
            *length = TRANSACTION.min(2 * *length).max(start.elapsed() * TRANSACTION_PER_COMMIT);
        }
        Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    /// Stops the workers. What they finished is still read and recorded.
    fn fail(&mut self, error: Error) {
        self.halt.cancel();
        if self.failure.as_ref().is_none_or(|earlier| *earlier == Error::Cancelled) {
            self.failure = Some(error);
        }
    }

    fn take_hits(&mut self, hits: Vec<Hit>, mut writer: Option<&mut Writer>) -> Result<()> {
        for hit in hits {
            if let Some(writer) = writer.as_deref_mut() {
                let stored = writer.insert(&hit.class)?;
                self.outcome.new += u64::from(stored.new);
                if let Some(tag) = self.task.demand.tag {
                    writer.annotate(stored.key, Role::Tag, tag)?;
                }
            }
            self.seen += hit.tally;
            if let Some(shape) = hit.shape {
                self.reporter.found(Found {
                    id: hit.class.id,
                    invariants: hit.class.invariants,
                    shape,
                })?;
            }
            let seen = self.task.demand.up_to.of(self.seen.isomorphism, self.seen.equivalence);
            if Some(seen) == self.task.limit {
                self.outcome.stopped = true;
                self.outcome.totals = Totals::new(self.seen);
                break;
            }
        }
        Ok(())
    }

    fn record_units(&mut self, writer: &mut Writer) -> Result<()> {
        // The run is begun once: if `remove` deletes it meanwhile, recording a unit must fail.
        let run = match self.run {
            Some(run) => run,
            None => *self.run.insert(writer.begin_run(&self.task.plan)?),
        };
        for (unit, totals) in self.unrecorded.drain(..) {
            writer.finish_unit(run, unit, &totals.counts, &totals.to_stored())?;
        }
        if let Some(shard) = self.task.request.shard {
            writer.mark_shard(run, shard, self.done == self.total)?;
        }
        Ok(())
    }

    fn conclude(self, is_recorded: bool) -> Result<Outcome> {
        if self.outcome.stopped || self.done == self.total {
            return Ok(self.outcome);
        }
        if is_recorded && self.task.limit.is_none() {
            let (done, total) = (grouped(self.done), grouped(self.total));
            self.task.engine.note(format_args!(
                "{done} of {total} units of {} are saved. The same command resumes.",
                self.task.plan
            ));
        }
        Err(self.failure.unwrap_or_else(|| Error::FailedCheck("a unit was lost".to_owned())).into())
    }
}
