//! Values that wait to become records.
//!
//! A later statement may show one to be only a part of a structure, as `gens` is in
//! `gens := [...]; S := Semigroup(gens);`.

use std::collections::VecDeque;
use std::ops::Range;

use super::structures::{Role, role};
use super::term::Term;
use super::variables::Change;
use crate::error::Result;

/// How many values, and how many bytes of them, are held before the oldest is given up as a record.
pub(super) const HELD_VALUES: usize = 1000;
const HELD_BYTES: u64 = 16 << 20;

/// A value that becomes a record unless it is used up first.
pub(super) struct Held {
    pub value: Result<Term>,
    pub line: u64,
    pub position: u64,
    pub text: Option<Vec<u8>>,
    /// The variable to drop with it.
    pub variable: Option<String>,
    pub used_up: bool,
    /// Those of the lists that it is or holds.
    pub changes: Vec<Change>,
}

/// The values held, each known by its serial number among all that ever were.
#[derive(Default)]
pub(super) struct Queue {
    values: VecDeque<Held>,
    released: u64,
}

impl Queue {
    pub fn serials(&self) -> Range<u64> {
        self.released..self.released + self.values.len() as u64
    }

    /// Whether the oldest value should go, now that the input has reached `position`.
    pub fn is_full(&self, position: u64) -> bool {
        let oldest = self.values.front().map_or(u64::MAX, |held| held.position);
        let bytes = position.saturating_sub(oldest);
        self.values.len() > HELD_VALUES || (self.values.len() > 2 && bytes > HELD_BYTES)
    }

    pub fn push(&mut self, held: Held) {
        self.values.push_back(held);
    }

    pub fn release(&mut self) -> Option<Held> {
        self.values.pop_front().inspect(|_| self.released += 1)
    }

    /// The values from a serial number on, if all are still held and none is an error.
    pub fn since(&self, first: u64) -> Option<Vec<Term>> {
        let held = self.values.iter().skip(first.checked_sub(self.released)? as usize);
        held.map(|held| held.value.clone().ok()).collect()
    }

    /// Keeps these values from becoming records. An error is still reported.
    pub fn use_up(&mut self, serials: Range<u64>) {
        self.still_held(serials).for_each(|held| held.used_up |= held.value.is_ok());
    }

    /// Ties these values to the lists that they share. A semigroup, once made, shares none.
    pub fn watch(&mut self, serials: Range<u64>, changes: &[Change]) {
        for held in self.still_held(serials) {
            if held.value.as_ref().is_ok_and(|value| role(value) != Role::Structure) {
                held.changes = changes.to_vec();
            }
        }
    }

    /// Uses up the values whose lists have changed, and gives the line of the first.
    pub fn drop_stale(&mut self) -> Option<u64> {
        let stale = self.values.iter_mut().filter(|held| {
            !held.used_up && held.changes.iter().any(|change| change.get().is_some())
        });
        let drop_one = |held: &mut Held| {
            held.used_up = true;
            held.line
        };
        stale.map(drop_one).min()
    }

    fn still_held(&mut self, serials: Range<u64>) -> impl Iterator<Item = &mut Held> {
        let [start, end] = [serials.start, serials.end]
            .map(|serial| serial.saturating_sub(self.released) as usize);
        self.values.range_mut(start..end)
    }
}
