//! One request, as the code that answers it sees it.

use std::sync::{Arc, Mutex, PoisonError};

use axum::body::Bytes;
use semicat_engine::{
    Control, Description, Engine, FileAccess, Id, Notice, Query, Record, Snapshot,
};

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::{Limits, Settings};

pub struct Visit {
    settings: Arc<Settings>,
    /// It reads no files, and works within the request's limits.
    pub engine: Engine,
    /// The variable parts of the path, decoded.
    captures: Vec<String>,
    pub parameters: Parameters,
    pub body: Bytes,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Visit {
    pub fn new(
        settings: &Arc<Settings>,
        control: Control,
        captures: Vec<String>,
        parameters: Parameters,
        body: Bytes,
    ) -> Visit {
        let warnings: Arc<Mutex<Vec<String>>> = Arc::default();
        let (heard, building) = (Arc::clone(&warnings), Arc::clone(settings));
        let listen = move |notice| {
            if let Notice::Warning(text) = notice {
                heard.lock().unwrap_or_else(PoisonError::into_inner).push(text);
            }
        };
        let limit = settings.limits.elements;
        let build = move |description: &Description, control: &Control| match description {
            Description::Table(table) if table.order() > limit => {
                Err(semicat_core::Error::TooManyElements { limit })
            }
            _ => (building.builder)(description, control),
        };
        let engine = (settings.engine.clone().with_catalogue(&settings.catalogue))
            .with_control(control)
            .with_file_access(FileAccess::Denied)
            .with_builder(Arc::new(build))
            .on_notice(listen);
        Visit { settings: Arc::clone(settings), engine, captures, parameters, body, warnings }
    }

    pub fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    pub fn capture(&self, place: usize) -> &str {
        self.captures.get(place).map_or("", String::as_str)
    }

    pub fn snapshot(&self) -> Result<Snapshot> {
        Ok(self.engine.snapshot()?)
    }

    /// What the engine has warned of since this was last asked.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The class that the first capture in the path names.
    pub fn requested_id(&self) -> Result<Id> {
        let text = self.capture(0);
        let unknown =
            || Refusal::not_found(format!("{text} is not the ID or the name of an entry"));
        self.engine.id_named(text)?.ok_or_else(unknown)
    }

    pub fn requested(&self, snapshot: &Snapshot) -> Result<Record> {
        Ok(snapshot.record(self.requested_id()?)?)
    }

    pub fn query(&self, text: &str) -> Result<Query> {
        // Each is put into canonical form while the query is read, where no time limit reaches.
        const LARGEST_MENTIONED: usize = 256;
        Ok(self.engine.parse_query_within(text, LARGEST_MENTIONED)?)
    }
}
