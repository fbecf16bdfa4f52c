//! Values that are computed when a query first asks for them, and then kept.
//!
//! A column holds one field's values in [blocks](block) of consecutive keys. Before a statement
//! runs, [`Catalogue::prepare`] brings the blocks that it needs into memory, from the table `kept`
//! or by computing them, and SQL reads them there through the function `kept`. Saving them is only
//! an attempt, so a catalogue that cannot be written gives the same answers.
//!
//! A key may pass to another entry once its own is gone. So an entry that leaves takes its block
//! with it, and values in memory are used and saved only while the checksum of the entries, here
//! called the *stamp*, is that under which they were found.

mod block;
mod check;
mod compute;
mod file;
mod smallsemi;
mod tally;

use std::collections::BTreeSet;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use block::{BITS, Block, KEYS};
pub(crate) use file::forget_block_of;
use rusqlite::TransactionState;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::Value as SqlValue;
use rustc_hash::FxHashMap;
use semicat_core::fields::{Cost, FieldValue, FurtherField};
use semicat_core::invariants::Value;
use semicat_core::{Control, SmallTable, Structure};

pub(crate) use self::smallsemi::Smallsemi;
use crate::datum::SqlDatum;
use crate::profiles::Profile;
use crate::query::sql::{CANDIDATE, Compiler};
use crate::query::syntax::{Atom, Expression};
use crate::select::is_pinned;
use crate::{Catalogue, Datum, Entry, Field, Key, Query, Result};

/// What a column holds: anything that a structure alone decides.
pub(crate) trait Rule: Send + Sync {
    fn name(&self) -> &str;
    /// Values kept under any other version are computed again.
    fn version(&self) -> String;
    fn cost(&self) -> Cost;
    fn of_small(&self, table: &SmallTable, control: &Control) -> semicat_core::Result<FieldValue>;
    fn of(&self, structure: &Structure, control: &Control) -> semicat_core::Result<FieldValue>;
}

impl Rule for FurtherField {
    fn name(&self) -> &str {
        FurtherField::name(*self)
    }

    fn version(&self) -> String {
        FurtherField::version(*self).to_string()
    }

    fn cost(&self) -> Cost {
        FurtherField::cost(*self)
    }

    fn of_small(&self, table: &SmallTable, control: &Control) -> semicat_core::Result<FieldValue> {
        FurtherField::of_small(*self, table, control)
    }

    fn of(&self, structure: &Structure, control: &Control) -> semicat_core::Result<FieldValue> {
        FurtherField::of(*self, structure, control)
    }
}

/// The place of a column among those of one connection.
pub(crate) type Slot = usize;

struct Column {
    rule: Arc<dyn Rule>,
    version: String,
    /// The blocks of each profile that has been looked for in the file, in order.
    profiles: FxHashMap<Profile, Vec<Block>>,
    /// The numbers of the blocks that hold more than the file does.
    unsaved: BTreeSet<i64>,
}

/// A block's place in its profile.
fn index_of(block: i64) -> usize {
    (block << BITS) as u32 as usize / KEYS
}

impl Column {
    fn blocks(&self, profile: Profile) -> &[Block] {
        self.profiles.get(&profile).map_or(&[], Vec::as_slice)
    }

    fn block(&self, number: i64) -> Option<&Block> {
        self.blocks(Key(number << BITS).profile()).get(index_of(number))
    }

    fn block_mut(&mut self, number: i64) -> &mut Block {
        let blocks = self.profiles.entry(Key(number << BITS).profile()).or_default();
        blocks.resize_with(blocks.len().max(index_of(number) + 1), Block::default);
        &mut blocks[index_of(number)]
    }

    fn get(&self, key: Key) -> Option<&FieldValue> {
        self.block(key.0 >> BITS)?.get(key.0 as usize % KEYS)
    }

    fn set(&mut self, key: Key, value: FieldValue) {
        if value != FieldValue::NotComputed && self.unsaved.last() != Some(&(key.0 >> BITS)) {
            self.unsaved.insert(key.0 >> BITS);
        }
        self.block_mut(key.0 >> BITS).set(key.0 as usize % KEYS, value);
    }

    /// How many entries of a candidate have no value yet.
    fn lacking(&self, candidate: &Candidate) -> u64 {
        let filled = self.blocks(candidate.profile).iter().map(Block::filled).sum();
        candidate.entries.saturating_sub(filled)
    }
}

/// The columns in the memory of one connection.
#[derive(Default)]
pub(crate) struct Kept {
    /// `None` where values can be neither loaded nor saved, as in format 1.
    stamp: Option<i64>,
    columns: Vec<Column>,
    /// How many [`Prepared`] are alive.
    readers: usize,
    /// Whether nothing may be written to the file for now.
    is_frozen: bool,
}

fn locked(kept: &Mutex<Kept>) -> MutexGuard<'_, Kept> {
    kept.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A profile that may hold matches.
struct Candidate {
    profile: Profile,
    entries: u64,
    is_small: bool,
}

/// While this lives, the connection sees one state of the file, and every entry that might match
/// the query has a value of each of `fields`.
pub(crate) struct Prepared<'a> {
    catalogue: &'a Catalogue,
    fields: Vec<(FurtherField, Slot)>,
    candidates: Vec<Candidate>,
    owns_transaction: bool,
}

impl Prepared<'_> {
    /// Gives a match its values.
    pub(crate) fn attach(&self, mut entry: Entry) -> Entry {
        for &(field, slot) in &self.fields {
            let value = self.catalogue.kept().columns[slot].get(entry.key).cloned();
            entry.further.push((field, value.unwrap_or(FieldValue::NotComputed)));
        }
        entry
    }
}

impl Drop for Prepared<'_> {
    fn drop(&mut self) {
        self.catalogue.kept().readers -= 1;
        if self.owns_transaction {
            // It only read, so there is nothing to lose.
            let _ = self.catalogue.connection.execute_batch("COMMIT");
        }
    }
}

fn further(field: &Field) -> Option<FurtherField> {
    match field {
        Field::Further(field) => Some(*field),
        _ => None,
    }
}

impl Catalogue {
    /// The lock must not be held while a compiled query runs.
    fn kept(&self) -> MutexGuard<'_, Kept> {
        locked(&self.kept)
    }

    /// The first argument by which the SQL functions `kept` and `lacks` read a rule's column.
    pub(crate) fn slot(&self, rule: impl Rule + 'static) -> Result<Slot> {
        let (mut kept, version) = (self.kept(), rule.version());
        let is_it =
            |column: &Column| column.rule.name() == rule.name() && column.version == version;
        if let Some(slot) = kept.columns.iter().position(is_it) {
            return Ok(slot);
        }
        if kept.columns.is_empty() {
            self.define_reader("kept", |value| match value {
                Some(&FieldValue::Number(number)) if i64::try_from(number).is_ok() => {
                    Ok((number as i64).into())
                }
                Some(value) => Datum::from(Value::from(value.clone())).to_sql(),
                None => Ok(SqlValue::Null),
            })?;
            self.define_reader("lacks", |value| Ok(value.is_none().into()))?;
        }
        let (profiles, unsaved) = Default::default();
        kept.columns.push(Column { rule: Arc::new(rule), version, profiles, unsaved });
        Ok(kept.columns.len() - 1)
    }

    /// Defines an SQL function of a slot and a key.
    fn define_reader(
        &self,
        name: &str,
        read: fn(Option<&FieldValue>) -> Result<SqlValue>,
    ) -> Result<()> {
        let kept = AssertUnwindSafe(Arc::clone(&self.kept));
        let function = move |call: &mut Context<'_>| {
            let (slot, key, kept) = (call.get::<Slot>(0)?, Key(call.get(1)?), locked(&kept));
            read(kept.columns.get(slot).and_then(|column| column.get(key)))
                .map_err(|error| rusqlite::Error::UserFunctionError(error.into()))
        };
        let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DIRECTONLY;
        Ok(self.connection.create_scalar_function(name, 2, flags, function)?)
    }

    /// Fails if a statement that reads kept values is about to run with no [`Prepared`] alive, in
    /// which case it would find them all unknown.
    pub(crate) fn expect_prepared(&self) -> Result<()> {
        let unprepared = || semicat_core::Error::FailedCheck("a field was not computed".to_owned());
        if self.kept().readers > 0 { Ok(()) } else { Err(unprepared().into()) }
    }

    /// Computes what is lacking of the further fields that the query names, and of `also`, by which
    /// its matches are sorted or grouped. `None` if there are no such fields.
    pub(crate) fn prepare(
        &self,
        query: &Query,
        also: Option<&Field>,
    ) -> Result<Option<Prepared<'_>>> {
        let mut fields: Vec<FurtherField> = query.fields().iter().filter_map(further).collect();
        let also = also.map_or(Vec::new(), Field::parts);
        for field in also.iter().copied().filter_map(further) {
            fields.extend((!fields.contains(&field)).then_some(field));
        }
        let is_numbered = query.fields().iter().chain(also).any(|it| *it == Field::Smallsemi);
        if fields.is_empty() && !is_numbered {
            return Ok(None);
        }
        // A mistake in the query is reported before any long work.
        Compiler::new(self, query)?.condition(&query.expression, CANDIDATE)?;
        let mut prepared = self.begin_reading()?;
        prepared.candidates = self.candidates(query)?;
        if is_numbered {
            self.fill_smallsemi(query, &prepared.candidates)?;
        }
        for &field in &fields {
            prepared.fields.push((field, self.slot(field)?));
        }

        // Cheap fields share one pass over whole profiles, which later counts need not enter.
        let (cheap, costly): (Vec<_>, Vec<_>) =
            prepared.fields.iter().copied().partition(|(field, _)| field.cost() == Cost::Cheap);
        let (mut known, slots): (Vec<FurtherField>, Vec<Slot>) = cheap.into_iter().unzip();
        let is_decided = |atom: &Atom, known: &[FurtherField]| {
            atom.fields().filter_map(further).all(|field| known.contains(&field))
        };
        let is_lookup = |atom: &Atom| !matches!(atom, Atom::Table(_));
        let keeping = |keep: &dyn Fn(&Atom) -> bool| query.expression.relaxed(keep);
        let filter = is_pinned(query)
            .then(|| keeping(&|atom| is_lookup(atom) && is_decided(atom, &[])))
            .map(|filter| Filter { any: filter, small: Expression::constant(true) });
        self.fill(query, &slots, &prepared.candidates, filter)?;
        for (field, slot) in costly {
            let filter = Filter {
                any: keeping(&|atom| is_lookup(atom) && is_decided(atom, &known)),
                small: keeping(&|atom| is_decided(atom, &known)),
            };
            self.fill(query, &[slot], &prepared.candidates, Some(filter))?;
            known.push(field);
        }
        Ok(Some(prepared))
    }

    fn begin_reading(&self) -> Result<Prepared<'_>> {
        // A writer's stamp lags behind its entries until it commits, so it is as good as none.
        let is_writing =
            self.connection.transaction_state(Some("main"))? == TransactionState::Write;
        let owns_transaction = self.connection.is_autocommit();
        if owns_transaction {
            self.connection.execute_batch("BEGIN")?;
        }
        self.kept().readers += 1;
        let (fields, candidates) = Default::default();
        let prepared = Prepared { catalogue: self, fields, candidates, owns_transaction };
        let stamp = file::stamp(self)?.filter(|_| !is_writing);
        let mut kept = self.kept();
        // With no stamp, only a snapshot is sure that the entries are as they were.
        let is_in_doubt = stamp.is_none() && (owns_transaction || is_writing);
        if std::mem::replace(&mut kept.stamp, stamp) != stamp || is_in_doubt {
            for column in &mut kept.columns {
                (column.profiles, column.unsaved) = Default::default();
            }
        }
        Ok(prepared)
    }

    fn candidates(&self, query: &Query) -> Result<Vec<Candidate>> {
        let mut compiler = Compiler::new(self, query)?;
        let sql = format!(
            "SELECT p.profile, p.entries, p.\"order\" <= {} FROM profiles p WHERE {} ORDER BY 1",
            SmallTable::MAX_ORDER,
            compiler.condition(&query.expression.relaxed(Atom::is_in_profile), CANDIDATE)?,
        );
        self.collect_rows(&sql, &compiler.finish()?, |row| {
            Ok(Candidate { profile: row.get(0)?, entries: row.get(1)?, is_small: row.get(2)? })
        })
    }
}

/// Conditions that every match meets, by which entries are spared a computation.
struct Filter {
    any: Expression,
    /// For small tables only. On a large entry, a test that ran out of time here might not later.
    small: Expression,
}

/// Numbers as a parameter for `json_each`.
fn json_list(numbers: impl Iterator<Item = i64>) -> String {
    serde_json::Value::from_iter(numbers).to_string()
}
