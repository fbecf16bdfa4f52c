//! The global flags, resolved into an engine and a terminal.

use std::fmt::Display;
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use semicat_engine::{Engine, Input, Notice};

use crate::args::Global;
use crate::failure::hint;
use crate::progress::Terminal;
use crate::read_flags::ReadFlags;

pub struct Context {
    pub flags: Global,
    pub engine: Engine,
    progress: Arc<Terminal>,
}

impl Deref for Context {
    type Target = Engine;

    fn deref(&self) -> &Engine {
        &self.engine
    }
}

impl Context {
    pub fn new(mut flags: Global) -> Result<Context> {
        let from_environment = || std::env::var_os("SEMICAT_DB").filter(|path| !path.is_empty());
        flags.db = flags.db.or_else(|| from_environment().map(PathBuf::from));
        if let Some(threads) = flags.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
            pool.build_global()
                .map_err(|cause| anyhow!("cannot start {threads} threads: {cause}"))?;
        }
        let progress = Arc::new(Terminal::new(flags.quiet));
        let engine = flags.db.as_ref().map_or_else(Engine::open_default, Engine::open);
        let mut control = engine.control().clone().with_progress(progress.clone());
        if let Some(limit) = flags.max_elements {
            control = control.with_max_elements(limit.get());
        }
        if let Some(budget) = flags.budget {
            control = control.with_budget(budget);
        }
        let terminal = Arc::clone(&progress);
        let mut engine = engine.with_control(control).on_notice(move |notice| match notice {
            Notice::Note(text) => terminal.note(text),
            Notice::Warning(text) => terminal.warn(text),
            Notice::Skipped(error) => {
                terminal.warn(format_args!("skipped {error}{}", hint(&error)))
            }
            _ => {}
        });
        if !flags.plugin.is_empty() {
            engine = engine.with_plugins(&flags.plugin)?;
        }
        Ok(Context { flags, engine, progress })
    }

    pub fn progress(&self) -> &Arc<Terminal> {
        &self.progress
    }

    /// Says something on standard error, unless --quiet.
    pub fn note(&self, text: impl Display) {
        self.progress.note(text);
    }

    /// Says something on standard error, even with --quiet.
    pub fn warn(&self, text: impl Display) {
        self.progress.warn(text);
    }

    /// Makes the first Ctrl-C cancel the engine's work, so that finished work can be committed. A second
    /// one ends the process.
    pub fn cancel_on_interrupt(&self) -> Result<()> {
        crate::interrupt::cancel_on_signal(self.control().clone(), Arc::clone(&self.progress))
    }

    /// Visits each structure in each source, and stops at the first error.
    pub fn for_each_input(
        &self,
        sources: &[String],
        flags: &ReadFlags,
        mut visit: impl FnMut(Input) -> Result<()>,
    ) -> Result<()> {
        for source in sources {
            self.inputs(flags.source(source))?.try_for_each(|input| visit(input?))?;
        }
        Ok(())
    }

    /// A command that a person can paste, on the same catalogue.
    pub fn command_line(&self, arguments: &[&str]) -> String {
        let db = self.flags.db.as_ref().map(|path| path.to_string_lossy());
        let db = db.iter().flat_map(|path| ["--db", path.as_ref()]);
        let words = ["semicat"].into_iter().chain(arguments.iter().copied()).chain(db);
        words.map(|word| shlex::try_quote(word).unwrap_or_default()).collect::<Vec<_>>().join(" ")
    }
}
