//! The parts of a file's models that are left out when only their products are read.

use std::collections::BTreeSet;
use std::sync::Arc;

use semicat_core::canonical::Symbol;
use semicat_formats::Record;

use crate::Engine;

/// Gathers their symbols, so that a file gets one warning however many models it holds.
#[derive(Default)]
pub(crate) struct Ignored {
    symbols: BTreeSet<Symbol>,
    /// Consecutive models share this list, which then needs no second look.
    last: Option<Arc<[Symbol]>>,
}

impl Ignored {
    pub fn add(&mut self, record: &Record) {
        if let Some(symbols) = &record.ignored
            && !self.last.as_ref().is_some_and(|last| Arc::ptr_eq(last, symbols))
        {
            self.symbols.extend(symbols.iter().cloned());
            self.last = Some(Arc::clone(symbols));
        }
    }

    pub fn merge(&mut self, other: Ignored) {
        self.symbols.extend(other.symbols);
    }

    pub fn warn(&self, engine: &Engine, source: &str) {
        const MOST_NAMED: usize = 12;
        let mut named: Vec<_> =
            self.symbols.iter().take(MOST_NAMED).map(Symbol::to_string).collect();
        if self.symbols.len() > MOST_NAMED {
            named.push(format!("and {} more", self.symbols.len() - MOST_NAMED));
        }
        if !named.is_empty() {
            let named = named.join(", ");
            engine.warn(format_args!("{source}: only the product was read; ignored {named}"));
        }
    }
}
