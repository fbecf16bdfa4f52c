//! Verifying everything that a catalogue stores.

use num_bigint::BigUint;
use rayon::prelude::*;
use semicat_core::Control;
use semicat_core::Error::{Cancelled, OutOfTime, TooLarge, TooManyElements};
use semicat_core::canonical::Classified;
use semicat_core::invariants::{Invariant, Value};

use crate::archive::Bytes;
use crate::datum::SqlDatum;
use crate::entry::{self, archive_in};
use crate::query::parse_normal_form;
use crate::query::syntax::{Atom, Expression, TableTest};
use crate::select::LastProfile;
use crate::{Archive, Catalogue, Datum, Entry, Error, Query, Result, Run, Scope, profiles};

/// The outcome of [`Catalogue::check`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Soundness {
    /// The entries whose ID, dual and invariants were computed afresh.
    pub entries: u64,
    /// The finished enumerations whose counts were compared with the entries.
    pub enumerations: u64,
    /// Each fault found, naming what is damaged. Only the first thousand are kept.
    pub faults: Vec<String>,
}

const MAX_FAULTS: usize = 1000;

/// A part of a check, which adds the faults that it finds.
type Step = fn(&Catalogue, &mut Soundness) -> Result<()>;

/// What the bytes show, at about the speed of reading them.
const STORAGE: &[Step] = &[Catalogue::check_storage, Catalogue::check_definitions];

/// What follows from the archives, by computing it again.
const CONTENT: &[Step] = &[
    Catalogue::check_references,
    Catalogue::check_profiles,
    Catalogue::check_entries,
    Catalogue::check_counts,
    Catalogue::check_runs,
];

impl Catalogue {
    /// Checks SQLite's own structures, then each archive, ID, dual link and invariant, then every
    /// stored count and kept value, then each table's checksum. Damage is an answer, not an error.
    pub fn check(&self) -> Result<Soundness> {
        self.run_steps(
            &[STORAGE, CONTENT, &[Catalogue::check_kept, Catalogue::check_checksums]].concat(),
        )
    }

    /// Fails with the first fault, if there is one. It is much faster than [`check`](Self::check)
    /// where checksums show that invariants are as they were computed.
    pub fn verify(&self) -> Result<()> {
        if self.verified.get().is_some() {
            return Ok(());
        }
        let content: &[Step] = match self.checksums_cover_history() {
            Ok(true) => &[Catalogue::check_archives],
            _ => CONTENT,
        };
        for step in [STORAGE, &[Catalogue::check_checksums], content].concat() {
            if let Some(fault) = self.run_steps(&[step])?.faults.into_iter().next() {
                return Err(Error::Damaged(fault));
            }
        }
        if !self.connection.is_autocommit() {
            self.verified.get_or_init(|| ());
        }
        Ok(())
    }

    /// Checks all but the checksums and, if that finds no fault, renews them. This accepts the
    /// present state of what cannot be computed again: names, origins, counts and results.
    pub fn accept_changes(&mut self) -> Result<Soundness> {
        let writer = self.write()?;
        let soundness = writer.catalogue().run_steps(&[STORAGE, CONTENT].concat())?;
        if soundness.faults.is_empty() {
            // This cache has checksums of its own, and is filled again when needed.
            writer.connection()?.execute_batch("DELETE FROM kept")?;
            writer.catalogue().renew_checksums()?;
            writer.commit()?;
        }
        Ok(soundness)
    }

    fn run_steps(&self, steps: &[Step]) -> Result<Soundness> {
        let mut soundness = Soundness::default();
        for step in steps {
            let outcome = step(self, &mut soundness);
            self.ensure_unchanged()?;
            match outcome {
                Err(Error::Damaged(fault)) if soundness.faults.contains(&fault) => {}
                Err(Error::Damaged(fault) | Error::Storage(fault)) => soundness.faults.push(fault),
                outcome => outcome?,
            }
        }
        soundness.faults.truncate(MAX_FAULTS);
        Ok(soundness)
    }

    pub(crate) fn texts(&self, sql: &str) -> Result<Vec<String>> {
        let mut statement = self.connection.prepare(sql)?;
        let texts = statement.query_map([], |row| row.get(0))?.take(MAX_FAULTS);
        Ok(texts.collect::<Result<_, _>>()?)
    }

    fn check_storage(&self, soundness: &mut Soundness) -> Result<()> {
        // Indexes on hashes are read at random, so this needs a cache of at least 64 MiB.
        let cache: i64 =
            self.connection.pragma_query_value(None, "cache_size", |row| row.get(0))?;
        self.connection.pragma_update(None, "cache_size", cache.min(-65536))?;
        let lines = self.texts("PRAGMA main.integrity_check")?;
        soundness.faults.extend(lines.into_iter().filter(|line| line != "ok"));
        Ok(())
    }

    fn check_definitions(&self, soundness: &mut Soundness) -> Result<()> {
        let fault = |name| format!("the definition of {name} is missing or altered");
        soundness.faults.extend(self.altered_definitions()?.into_iter().map(fault));
        Ok(())
    }

    fn check_checksums(&self, soundness: &mut Soundness) -> Result<()> {
        let fault = |table| format!("the table {table} does not match its checksum");
        soundness.faults.extend(self.changed_tables()?.into_iter().map(fault));
        Ok(())
    }

    /// Queries compare the stored values, so one that only reads as the right one is a fault.
    fn check_profiles(&self, soundness: &mut Soundness) -> Result<()> {
        let sql = format!("SELECT {}, profile FROM profiles p", *profiles::COLUMNS);
        let mut statement = self.connection.prepare(&sql)?;
        let mut rows = statement.query([])?;
        while let Some(row) = rows.next()? {
            let invariants = profiles::read(row)?;
            for (column, &invariant) in (1usize..).zip(Invariant::ALL.iter()) {
                let written = Datum::from(invariants.get(invariant)).to_sql()?;
                if row.get_ref(column)? != (&written).into() {
                    let (name, profile) = (invariant.name(), row.get::<_, i64>("profile")?);
                    soundness.faults.push(format!("{name} is miswritten in profile {profile}"));
                }
            }
        }
        Ok(())
    }

    fn check_references(&self, soundness: &mut Soundness) -> Result<()> {
        let orphans = self.texts("PRAGMA foreign_key_check")?;
        soundness
            .faults
            .extend(orphans.iter().map(|table| format!("a row of {table} belongs to nothing")));
        Ok(())
    }

    fn check_archives(&self, soundness: &mut Soundness) -> Result<()> {
        self.test_entries(soundness, |entry, archive, _| {
            Ok(archive.form_of(entry.id()).is_err().then(|| mismatch(entry)))
        })
    }

    fn check_entries(&self, soundness: &mut Soundness) -> Result<()> {
        self.test_entries(soundness, fault)
    }

    /// Tests each batch of entries on all cores, while the next is being read.
    fn test_entries(&self, soundness: &mut Soundness, test: EntryTest) -> Result<()> {
        const BATCH_BYTES: usize = 1 << 20;
        let total = self.count(&Query::all())?;
        let mut statement = self
            .connection
            .prepare(&format!("SELECT {}, e.archive FROM entries e", entry::COLUMNS))?;
        let mut rows = statement.query([])?;
        let mut last = LastProfile::default();
        let mut read_batch = || -> Result<_> {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            while bytes < BATCH_BYTES
                && let Some(row) = rows.next()?
            {
                let archive = Bytes::from_slice(archive_in(row, 3)?.0);
                bytes += archive.len() + size_of::<Entry>();
                batch.push((last.entry(self, row)?, archive));
            }
            Ok(batch)
        };
        let (control, mut batch) = (&self.control, read_batch()?);
        while !batch.is_empty() && soundness.faults.len() < MAX_FAULTS {
            let mut faults: Result<Vec<String>> = Ok(Vec::new());
            let next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    let tested =
                        batch.par_iter().map(|(entry, bytes)| test(entry, Archive(bytes), control));
                    faults = tested.filter_map(Result::transpose).collect();
                });
                read_batch()
            });
            soundness.faults.extend(faults?);
            soundness.entries += batch.len() as u64;
            control.report("checking entries", soundness.entries, Some(total))?;
            batch = next?;
        }
        Ok(())
    }

    fn check_counts(&self, soundness: &mut Soundness) -> Result<()> {
        soundness.faults.extend(self.texts(&format!(
            "SELECT format('a profile of order %d should have %d entries, but has %d', \"order\", entries, found)
             FROM (SELECT p.*, (SELECT count(*) FROM entries e WHERE {}) AS found FROM profiles p)
             WHERE found != entries",
            profiles::IN_PROFILE
        ))?);
        soundness.faults.extend(self.texts(
            "SELECT 'the count of pairs of duals in profile ' || profile || ' is wrong' FROM (
                 SELECT profile, dual_profile, pairs FROM dual_pairs
                 UNION ALL
                 SELECT e.entry >> 32, d.entry >> 32, -1
                 FROM entries e CROSS JOIN entries d ON d.hash = e.dual WHERE e.dual < e.hash
             ) GROUP BY profile, dual_profile HAVING sum(pairs) != 0",
        )?);
        Ok(())
    }

    fn check_runs(&self, soundness: &mut Soundness) -> Result<()> {
        for run in self.runs()? {
            let Some(region) = stored_region(&run) else { continue };
            let (stored, found) =
                (self.without_saving(|| self.count(&region))?, &run.counts.isomorphism);
            if BigUint::from(stored) != *found {
                soundness.faults.push(format!(
                    "the enumeration of {} found {found}, but {stored} are stored",
                    run.plan
                ));
            }
            soundness.enumerations += 1;
        }
        Ok(())
    }
}

/// The query for what a finished run stored, unless it needs a structure known only by its ID.
fn stored_region(run: &Run) -> Option<Query> {
    fn is_self_contained(atom: &Atom) -> bool {
        match atom {
            Atom::Table(
                TableTest::Contains(_) | TableTest::HasQuotient(_) | TableTest::Related(..),
            ) => false,
            Atom::Table(TableTest::Locally(inner)) => inner.all_atoms(is_self_contained),
            _ => true,
        }
    }
    let plan = &run.plan;
    let kind = match plan.scope {
        Scope::Semigroups => "semigroup",
        Scope::Semigroupoids => "true",
        Scope::Other => return None,
    };
    let region: Expression =
        parse_normal_form(&format!("order = {} and {kind} and ({})", plan.order, plan.restriction))
            .ok()?;
    (plan.stores && run.is_finished() && region.all_atoms(is_self_contained))
        .then(|| Query::all().and(region))
}

/// Says what is wrong with an entry, if anything is.
type EntryTest = fn(&Entry, Archive<'_>, &Control) -> Result<Option<String>>;

fn mismatch(entry: &Entry) -> String {
    format!("{}: its archive does not match its ID", entry.id())
}

fn fault(entry: &Entry, archive: Archive<'_>, control: &Control) -> Result<Option<String>> {
    control.check()?;
    let id = entry.id();
    let Ok(form) = archive.form_of(id) else {
        return Ok(Some(mismatch(entry)));
    };
    let fresh = match form.to_structure(control) {
        Ok(structure) => Classified::of(&structure, control)?,
        // The caller's limits are no fault of the file.
        Err(limit @ (TooManyElements { .. } | TooLarge(_) | OutOfTime | Cancelled)) => {
            return Err(limit.into());
        }
        Err(error) => return Ok(Some(format!("{id}: {error}"))),
    };
    if fresh.id != id {
        return Ok(Some(format!(
            "{id}: its archive is not in canonical form, and is really {}",
            fresh.id
        )));
    }
    if fresh.dual_id != entry.dual_id() {
        return Ok(Some(format!("{id}: its dual is {}, not {}", fresh.dual_id, entry.dual_id())));
    }
    if fresh.invariants == *entry.invariants() {
        return Ok(None);
    }
    Ok(Invariant::ALL.iter().find_map(|&invariant| {
        let (stored, true_value) =
            (entry.invariants().get(invariant), fresh.invariants.get(invariant));
        // For a large entry, either computation may have run out of time.
        let excused = id.order() as usize > semicat_core::SmallTable::MAX_ORDER
            && matches!(invariant, Invariant::Rank | Invariant::MinObjects)
            && (stored == Value::Unknown || true_value == Value::Unknown);
        (stored != true_value && !excused).then(|| {
            format!(
                "{id}: {} is {}, but is stored as {}",
                invariant.name(),
                Datum::from(true_value),
                Datum::from(stored)
            )
        })
    }))
}
