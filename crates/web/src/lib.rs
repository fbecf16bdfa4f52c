//! The catalogue in a browser: pages that need no script, and the same answers as JSON.
//!
//! Each request reads its own snapshot of the catalogue, on its own thread and under its own
//! [`Limits`]. Nothing in a request is ever taken as the path of a file.

mod api;
mod download;
mod pages;
mod parameters;
mod pasted;
mod refusal;
mod search;
mod server;
mod visit;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use semicat_core::build::Built;
use semicat_core::{Control, Description};
use semicat_engine::Engine;

pub use server::Server;

/// Builds any description, plugins' included, under the control of one request.
pub type Builder = dyn Fn(&Description, &Control) -> semicat_core::Result<Built> + Send + Sync;

/// What to serve, where, and to whom.
#[non_exhaustive]
pub struct Settings {
    /// The catalogue's file, which is only read.
    pub catalogue: PathBuf,
    /// Where to listen. Port 0 stands for any free port.
    pub address: SocketAddr,
    /// Names that a `Host` header may hold, besides `localhost` and the server's own address.
    pub allowed_hosts: Vec<String>,
    /// What one request may cost.
    pub limits: Limits,
    /// How what people paste is built.
    pub builder: Box<Builder>,
    /// Whose plugins are used. Its catalogue and its limits are not.
    engine: Engine,
}

impl Settings {
    /// With the default limits, and no further host names.
    pub fn new(catalogue: PathBuf, address: SocketAddr, builder: Box<Builder>) -> Settings {
        Settings {
            engine: Engine::open(&catalogue),
            catalogue,
            address,
            allowed_hosts: Vec::new(),
            limits: Limits::default(),
            builder,
        }
    }

    /// As [`new`](Self::new), with the catalogue and the plugins of an engine.
    pub fn for_engine(engine: &Engine, address: SocketAddr) -> semicat_engine::Result<Settings> {
        let building = engine.clone();
        let builder = move |description: &Description, control: &Control| {
            building.built(description, control).map_err(|error| match error {
                semicat_engine::Error::Core(core) => core,
                semicat_engine::Error::Cancelled => semicat_core::Error::Cancelled,
                other => semicat_core::Error::Invalid(other.to_string()),
            })
        };
        let settings = Settings::new(engine.catalogue_path()?, address, Box::new(builder));
        Ok(Settings { engine: engine.clone(), ..settings })
    }
}

/// What one request may cost. Past a limit it is refused, with a message that names the limit.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes in its body.
    pub body_bytes: usize,
    /// The elements in a structure that it builds or draws.
    pub elements: usize,
    /// The bytes that its computations may plan to use.
    pub memory: usize,
    /// The time to answer it.
    pub time: Duration,
    /// The time for a download, instead.
    pub download_time: Duration,
    /// The time for each result that a page can do without, such as the name of a group.
    pub budget: Duration,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            body_bytes: 1 << 20,
            elements: 1_000_000,
            memory: 1 << 29,
            time: Duration::from_secs(10),
            download_time: Duration::from_secs(600),
            budget: Duration::from_secs(1),
        }
    }
}

impl Limits {
    fn control(&self, time: Duration) -> Control {
        let control = Control::default().with_max_elements(self.elements).with_memory(self.memory);
        control.with_budget(self.budget).with_time_limit(time)
    }
}
