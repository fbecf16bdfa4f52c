//! Verifying everything that a catalogue stores.

use num_bigint::BigUint;
use rayon::prelude::*;
use semicat_core::Control;
use semicat_core::canonical::Classified;
use semicat_core::invariants::{Invariant, Value};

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

impl Catalogue {
    /// Checks SQLite's own structures, then each archive, ID, dual link and invariant, then every
    /// stored count. Damage is an answer, not an error.
    pub fn check(&self) -> Result<Soundness> {
        let steps: [fn(&Catalogue, &mut Soundness) -> Result<()>; 4] = [
            Catalogue::check_storage,
            Catalogue::check_entries,
            Catalogue::check_counts,
            Catalogue::check_runs,
        ];
        let mut soundness = Soundness::default();
        for step in steps {
            match step(self, &mut soundness) {
                Err(Error::Damaged(fault)) if soundness.faults.contains(&fault) => {}
                Err(Error::Damaged(fault) | Error::Storage(fault)) => soundness.faults.push(fault),
                outcome => outcome?,
            }
        }
        soundness.faults.truncate(MAX_FAULTS);
        Ok(soundness)
    }

    /// What `PRAGMA integrity_check` or `quick_check` finds.
    pub(crate) fn storage_faults(&self, pragma: &'static str) -> Result<Vec<String>> {
        let mut faults = self.texts(&format!("PRAGMA {pragma}"))?;
        faults.retain(|line| line != "ok");
        Ok(faults)
    }

    pub(crate) fn texts(&self, sql: &str) -> Result<Vec<String>> {
        let mut statement = self.connection.prepare(sql)?;
        let texts = statement.query_map([], |row| row.get(0))?.take(MAX_FAULTS);
        Ok(texts.collect::<Result<_, _>>()?)
    }

    fn check_storage(&self, soundness: &mut Soundness) -> Result<()> {
        soundness.faults.extend(self.storage_faults("integrity_check")?);
        let changed = self.changed_tables()?;
        soundness.faults.extend(
            changed.iter().map(|table| format!("the table {table} does not match its checksum")),
        );
        let orphans = self.texts("PRAGMA foreign_key_check")?;
        soundness
            .faults
            .extend(orphans.iter().map(|table| format!("a row of {table} belongs to nothing")));
        Ok(())
    }

    fn check_entries(&self, soundness: &mut Soundness) -> Result<()> {
        const BATCH_BYTES: usize = 1 << 20;
        let total = self.count(&Query::all())?;
        let mut statement = self
            .connection
            .prepare(&format!("SELECT {}, e.archive FROM entries e", entry::COLUMNS))?;
        let mut rows = statement.query([])?;
        let mut last = LastProfile::default();
        loop {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            while bytes < BATCH_BYTES
                && let Some(row) = rows.next()?
            {
                let archive = archive_in(row, 3)?.0.to_vec();
                bytes += archive.len() + size_of::<Entry>();
                batch.push((last.entry(self, row)?, archive));
            }
            if batch.is_empty() || soundness.faults.len() >= MAX_FAULTS {
                return Ok(());
            }
            let control = &self.control;
            let faults = batch
                .par_iter()
                .filter_map(|(entry, archive)| fault(entry, Archive(archive), control).transpose());
            soundness.faults.extend(faults.collect::<Result<Vec<String>>>()?);
            soundness.entries += batch.len() as u64;
            control.report("checking entries", soundness.entries, Some(total))?;
        }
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
            let (stored, found) = (self.count(&region)?, &run.counts.isomorphism);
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
            Atom::Table(TableTest::Contains(_) | TableTest::HasQuotient(_)) => false,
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

fn fault(entry: &Entry, archive: Archive<'_>, control: &Control) -> Result<Option<String>> {
    let id = entry.id();
    let Ok(form) = archive.form_of(id) else {
        return Ok(Some(format!("{id}: its archive does not match its ID")));
    };
    let fresh = match form.to_structure(control) {
        Ok(structure) => Classified::of(&structure, control)?,
        Err(error) => {
            return control.check().map(|()| Some(format!("{id}: {error}"))).map_err(Error::from);
        }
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
