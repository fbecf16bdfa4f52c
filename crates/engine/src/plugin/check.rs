//! Tests that plugins keep the laws on which the catalogue relies.

use std::path::Path;

use semicat_core::description::Generators;
use semicat_host::{Host, Plugin, check};
use serde::Serialize;

use super::Offer;
use super::analyse::Subject;
use crate::{Description, Engine, Error, Result, Source};

/// What [`Engine::check_plugins`] tests.
///
/// ```
/// let mut options = semicat_engine::plugin::CheckOptions::default();
/// options.plugins.push("no-such-plugin".into());
/// assert!(semicat_engine::Engine::temporary()?.check_plugins(&options).is_err());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Library files, or names of plugins, universes or analyses. None means all that are loaded.
    pub plugins: Vec<String>,
    /// Further cases to test on.
    pub on: Vec<Source>,
}

/// The outcome of [`Engine::check_plugins`].
///
/// ```
/// if let Ok(report) = semicat_engine::Engine::temporary()?.check_plugins(&Default::default()) {
///     println!("{} tested, all passed: {}", report.verdicts.len(), report.passed);
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// One for each universe and analysis.
    pub verdicts: Vec<Verdict>,
    /// Whether all passed and, if no plugin was named, every installed one loaded.
    pub passed: bool,
}

/// Whether one universe or analysis keeps the laws.
///
/// ```
/// let report = semicat_engine::Engine::temporary()?.check_plugins(&Default::default());
/// for verdict in report.iter().flat_map(|report| &report.verdicts) {
///     println!("{}: {}", verdict.offer, verdict.detail);
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The plugin's name.
    pub plugin: String,
    /// What was tested.
    #[serde(flatten)]
    pub offer: Offer,
    /// Whether no law was seen to fail.
    pub passed: bool,
    /// The cases tried, or else the law that fails and a case that shows it.
    pub detail: String,
}

impl Engine {
    /// Tests universes for associativity, their identity, and print then parse; and analyses for
    /// the same answers after relabelling.
    pub fn check_plugins(&self, options: &CheckOptions) -> Result<CheckReport> {
        // A name must not load whatever file in the working folder happens to share it.
        let is_file = |it: &&String| {
            self.file_access == crate::FileAccess::Allowed
                && it.contains(['.', '/', '\\'])
                && Path::new(it).is_file()
        };
        let (files, names): (Vec<_>, Vec<_>) = options.plugins.iter().partition(is_file);
        files.iter().try_for_each(|file| self.ensure_not_catalogue(Path::new(file)))?;
        let files = files.iter().map(|file| Plugin::load(Path::new(file)));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let mut plugins: Vec<&Plugin> = files.iter().collect();
        for name in names {
            plugins.push(named(self.host()?, name)?);
        }
        let mut all_loaded = true;
        if options.plugins.is_empty() {
            plugins.extend(self.host()?.plugins().map(|(plugin, _)| plugin));
            all_loaded = self.host()?.warnings().is_empty();
        }
        if plugins.is_empty() {
            return Err(Error::refused("no plugin is loaded; `semicat plugin install` adds one"));
        }

        let (mut examples, mut inputs) = (Vec::new(), Vec::new());
        for source in &options.on {
            for given in self.givens(source)? {
                let given = given?;
                if let Some(Description::Generated { generators, .. }) = given.description()
                    && let Generators::Plugin { universe, parameters, elements } = generators
                    && plugins.iter().any(|it| it.offers().any(|it| it == ("universe", universe)))
                {
                    // It is not enumerated, so it may be infinite.
                    examples.push((universe.clone(), (parameters.clone(), elements.clone())));
                } else if plugins.iter().all(|plugin| plugin.analyses.is_empty()) {
                    let place = given.place;
                    return Err(Error::refused(format!(
                        "{place} is in none of the universes being checked"
                    )));
                } else {
                    inputs.push(self.build(given)?);
                }
            }
        }
        let subjects: Vec<_> = inputs.iter().map(Subject::new).collect();
        let subjects: Vec<_> = subjects.iter().map(|it| (it.name.as_str(), it.given())).collect();

        let mut verdicts = Vec::new();
        for plugin in plugins {
            let universes = plugin.universes.iter().map(|it| {
                let extra = examples.iter().filter(|(name, _)| *name == it.name);
                let extra: Vec<_> = extra.map(|(_, example)| example.clone()).collect();
                (Offer::Universe(it.name.clone()), check::universe(it, &extra, &self.control))
            });
            let analyses = plugin.analyses.iter().map(|it| {
                (Offer::Analysis(it.name.clone()), check::analysis(it, &subjects, &self.control))
            });
            for (offer, verdict) in universes.chain(analyses) {
                // Being stopped is no fault of the plugin's.
                self.control.check()?;
                let passed = verdict.is_ok();
                let (Ok(detail) | Err(detail)) = verdict;
                verdicts.push(Verdict { plugin: plugin.name.clone(), offer, passed, detail });
            }
        }
        Ok(CheckReport { passed: all_loaded && verdicts.iter().all(|it| it.passed), verdicts })
    }
}

fn named<'a>(host: &'a Host, name: &str) -> Result<&'a Plugin> {
    let plugins = || host.plugins().map(|(plugin, _)| plugin);
    let offering = || plugins().find(|plugin| plugin.offers().any(|(_, offer)| offer == name));
    plugins().find(|plugin| plugin.name == name).or_else(offering).ok_or_else(|| {
        Error::refused(format!(
            "{name} is no library file and no loaded plugin; `semicat plugin install` builds and \
             installs a crate"
        ))
    })
}
