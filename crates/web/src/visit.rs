//! One request, as the code that answers it sees it.

use std::sync::Arc;

use axum::body::Bytes;
use semicat_catalogue::Catalogue;
use semicat_core::build::Built;
use semicat_core::{Control, Description};

use crate::parameters::Parameters;
use crate::refusal::Result;
use crate::{Limits, Settings};

pub struct Visit {
    pub settings: Arc<Settings>,
    pub control: Control,
    /// The variable parts of the path, decoded.
    pub captures: Vec<String>,
    pub parameters: Parameters,
    pub body: Bytes,
}

impl Visit {
    pub fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    pub fn capture(&self, place: usize) -> &str {
        self.captures.get(place).map_or("", String::as_str)
    }

    /// A snapshot, which a writer in another process neither blocks nor changes.
    pub fn catalogue(&self) -> Result<Catalogue> {
        Ok(Catalogue::open_read_only(&self.settings.catalogue)?.with_control(&self.control))
    }

    pub fn build(&self, description: &Description) -> semicat_core::Result<Built> {
        let limit = self.limits().elements;
        match description {
            Description::Table(table) if table.order() > limit => {
                Err(semicat_core::Error::TooManyElements { limit })
            }
            _ => (self.settings.builder)(description, &self.control),
        }
    }
}
