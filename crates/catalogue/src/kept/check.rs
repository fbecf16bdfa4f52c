//! Verifying the kept values.

use std::sync::Arc;

use rayon::prelude::*;
use semicat_core::fields::{FieldValue, FurtherField};

use super::block::{BITS, Block, KEYS};
use super::compute::{self, Batch, evaluate};
use super::{Rule, file};
use crate::{Catalogue, Error, Result, Soundness};

impl Catalogue {
    /// Runs `work` without saving any value that it computes.
    pub(crate) fn without_saving<T>(&self, work: impl FnOnce() -> T) -> T {
        let was_frozen = std::mem::replace(&mut self.kept().is_frozen, true);
        let outcome = work();
        self.kept().is_frozen = was_frozen;
        outcome
    }

    /// Checks each block's checksum, then computes afresh each value that a query would use.
    pub(crate) fn check_kept(&self, soundness: &mut Soundness) -> Result<()> {
        let _reading = self.begin_reading()?;
        if self.kept().stamp.is_none() {
            return Ok(());
        }
        let numbers: Vec<i64> =
            self.collect_rows("SELECT DISTINCT block FROM main.kept", &[], |row| Ok(row.get(0)?))?;
        let sql = format!("SELECT {} FROM main.kept k WHERE k.block = ?1", file::COLUMNS);
        for (done, &number) in (0..).zip(&numbers) {
            self.control.report("checking kept values", done, Some(numbers.len() as u64))?;
            let (mut rules, mut blocks) = (Vec::<Arc<dyn Rule>>::new(), Vec::new());
            self.each_row(&sql, &[number.into()], |row| {
                let text = |column: usize| row.get::<_, String>(column).unwrap_or_default();
                let (name, version) = (text(0), text(1));
                let current =
                    FurtherField::from_name(&name).filter(|field| Rule::version(field) == version);
                match (file::read(row), current) {
                    (None, _) => soundness.faults.push(format!(
                        "some kept values of `{name}` fail their checksum, and are not used"
                    )),
                    (Some((_, block)), Some(field)) => {
                        rules.push(Arc::new(field));
                        blocks.push(block);
                    }
                    (Some(_), None) => {}
                }
                Ok::<(), Error>(())
            })?;
            if !blocks.is_empty() {
                soundness.faults.extend(self.block_faults(number, &rules, &blocks)?);
            }
        }
        soundness.faults.dedup();
        Ok(())
    }

    fn block_faults(
        &self,
        number: i64,
        rules: &[Arc<dyn Rule>],
        blocks: &[Block],
    ) -> Result<Vec<String>> {
        let sql = format!(
            "SELECT {} FROM entries e WHERE e.entry BETWEEN ?1 AND ?1 + {}",
            compute::COLUMNS,
            KEYS - 1
        );
        let mut batch = Batch::default();
        self.each_row(&sql, &[(number << BITS).into()], |row| batch.push(row))?;
        let (control, mut faults) = (&self.control, Vec::new());
        for (rule, block) in rules.iter().zip(blocks) {
            let name = rule.name();
            let verdicts = batch.par_iter().filter_map(|(key, hash, archive)| {
                let (kept, mut fresh) = (block.get(key.0 as usize % KEYS)?, [None]);
                let rules = std::slice::from_ref(rule);
                // A damaged entry has been reported already.
                let _ = evaluate(rules, (hash, archive), &mut fresh, control);
                let [fresh] = fresh;
                let wrong = fresh.filter(|it| it != kept && *it != FieldValue::NotComputed);
                Some(wrong.and_then(|fresh| {
                    let id = archive.form().ok()?.id();
                    Some(format!("{id}: {name} is {fresh}, but is kept as {kept}"))
                }))
            });
            let verdicts: Vec<Option<String>> = verdicts.collect();
            control.check()?;
            if verdicts.len() as u64 != block.filled() {
                faults.push(format!("a kept value of `{name}` belongs to no entry"));
            }
            faults.extend(verdicts.into_iter().flatten());
        }
        Ok(faults)
    }
}
