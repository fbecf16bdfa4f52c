//! Listing, writing, installing and uninstalling plugins.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use semicat_host::{Analysis, Field, Plugin, install, scaffold};
use serde::{Serialize, Serializer};

use super::{Place, Scope, Template, ValueType};
use crate::{Engine, Result};

/// A plugin, and what it offers.
///
/// ```
/// for plugin in semicat_engine::Engine::temporary()?.plugins()? {
///     println!("{} {} in {}", plugin.name, plugin.version, plugin.path.display());
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PluginInfo {
    /// What it calls itself.
    pub name: String,
    /// Its own version.
    pub version: String,
    /// One line about it.
    pub description: String,
    /// The version of the ABI that it was built for.
    pub abi: u32,
    /// Its file.
    #[serde(serialize_with = "crate::json::path")]
    pub path: PathBuf,
    /// Where it was found.
    #[serde(serialize_with = "place")]
    pub from: Place,
    /// Its kinds of element.
    pub universes: Vec<UniverseInfo>,
    /// Its computations.
    pub analyses: Vec<AnalysisInfo>,
}

/// A kind of element that a plugin offers.
///
/// ```
/// for plugin in semicat_engine::Engine::temporary()?.plugins()? {
///     plugin.universes.iter().for_each(|it| println!("{}: {}", it.name, it.description));
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct UniverseInfo {
    /// What follows `"universe":` in a source.
    pub name: String,
    /// One line about it.
    pub description: String,
}

/// A computation that a plugin offers.
///
/// ```
/// let error = semicat_engine::Engine::temporary()?.analysis("astrology").unwrap_err();
/// assert!(error.to_string().starts_with("no plugin offers"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AnalysisInfo {
    /// The part of `NAME.field` before the dot.
    pub name: String,
    /// One line about it.
    pub description: String,
    /// Its results.
    pub fields: Vec<FieldInfo>,
}

/// One declared result of an analysis.
///
/// ```
/// if let Ok(analysis) = semicat_engine::Engine::temporary()?.analysis("automorphisms") {
///     assert!(analysis.fields.iter().any(|field| field.name == "order"));
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its name within the analysis.
    pub name: String,
    /// Its type.
    #[serde(rename = "type", serialize_with = "value_type")]
    pub value_type: ValueType,
    /// What it depends on.
    #[serde(serialize_with = "scope")]
    pub scope: Scope,
    /// One line on what it means.
    pub description: String,
}

fn place<S: Serializer>(place: &Place, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(place.name())
}

fn value_type<S: Serializer>(value_type: &ValueType, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(value_type.name())
}

fn scope<S: Serializer>(scope: &Scope, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(scope.name())
}

/// A universe or an analysis, by name.
///
/// ```
/// let offer = semicat_engine::plugin::Offer::Universe("tropical".into());
/// assert_eq!(offer.to_string(), "universe tropical");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Offer {
    /// A kind of element.
    Universe(String),
    /// A computation on structures.
    Analysis(String),
}

impl Offer {
    /// `universe` or `analysis`, and the name.
    pub fn parts(&self) -> (&'static str, &str) {
        match self {
            Offer::Universe(name) => ("universe", name),
            Offer::Analysis(name) => ("analysis", name),
        }
    }
}

impl fmt::Display for Offer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, name) = self.parts();
        write!(f, "{what} {name}")
    }
}

/// A crate that [`Engine::new_plugin`] wrote.
///
/// ```
/// use semicat_engine::plugin::{Offer, Template};
///
/// let (engine, folder) = (semicat_engine::Engine::temporary()?, tempfile::tempdir()?);
/// let made = engine.new_plugin(folder.path().join("centre"), Template::Analysis)?;
/// assert_eq!(made.offer, Offer::Analysis("centre".into()));
/// assert!(made.path.join("src/lib.rs").exists());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NewPlugin {
    /// Its folder.
    #[serde(serialize_with = "crate::json::path")]
    pub path: PathBuf,
    /// What it offers.
    #[serde(flatten)]
    pub offer: Offer,
}

/// A plugin that [`Engine::uninstall_plugin`] deleted.
///
/// ```
/// match semicat_engine::Engine::temporary()?.uninstall_plugin("no-such-plugin") {
///     Ok(gone) => println!("deleted {}", gone.path.display()),
///     Err(error) => assert!(error.to_string().contains("is installed")),
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Uninstalled {
    /// Its name.
    pub name: String,
    /// Where its file was.
    #[serde(serialize_with = "crate::json::path")]
    pub path: PathBuf,
}

impl Engine {
    /// The plugins that are loaded, in order of precedence.
    pub fn plugins(&self) -> Result<Vec<PluginInfo>> {
        Ok(self.host()?.plugins().map(|(plugin, place)| plugin_info(plugin, place)).collect())
    }

    /// The one analysis with this name.
    pub fn analysis(&self, name: &str) -> Result<AnalysisInfo> {
        Ok(analysis_info(self.host()?.analysis(name)?))
    }

    /// Makes `folder` a crate that is a working plugin, named after the folder.
    pub fn new_plugin(&self, folder: impl Into<PathBuf>, template: Template) -> Result<NewPlugin> {
        let path = folder.into();
        let name = scaffold::create(&path, template)?;
        let offer = match template {
            Template::Universe => Offer::Universe(name),
            _ => Offer::Analysis(name),
        };
        Ok(NewPlugin { path, offer })
    }

    /// Puts a plugin in the [`user_folder`](super::user_folder), building it if need be. The source
    /// is `tropical`, `automorphisms`, a library file, a crate's folder or a git URL, and
    /// `subfolder` is the crate's place in a folder or repository.
    ///
    /// A plugin is native code, and this runs it. An engine keeps the plugins that it has loaded;
    /// [`with_plugins`](Self::with_plugins) looks again.
    pub fn install_plugin(
        &self,
        source: impl AsRef<OsStr>,
        subfolder: Option<&Path>,
    ) -> Result<PluginInfo> {
        self.ensure_not_catalogue(Path::new(&source))?;
        let plugin = install::install(self.host()?, source.as_ref(), subfolder)?;
        Ok(plugin_info(&plugin, Place::UserFolder))
    }

    /// Deletes a plugin from the user's folder. Its entries and results stay.
    pub fn uninstall_plugin(&self, name: &str) -> Result<Uninstalled> {
        Ok(Uninstalled { path: install::uninstall(self.host()?, name)?, name: name.to_owned() })
    }
}

fn plugin_info(plugin: &Plugin, from: Place) -> PluginInfo {
    let universes = plugin
        .universes
        .iter()
        .map(|it| UniverseInfo { name: it.name.clone(), description: it.description.clone() });
    PluginInfo {
        name: plugin.name.clone(),
        version: plugin.version.clone(),
        description: plugin.description.clone(),
        abi: plugin.abi_version,
        path: plugin.path.clone(),
        from,
        universes: universes.collect(),
        analyses: plugin.analyses.iter().map(analysis_info).collect(),
    }
}

fn analysis_info(analysis: &Analysis) -> AnalysisInfo {
    let field = |Field { name, value_type, scope, description, .. }| FieldInfo {
        name,
        value_type,
        scope,
        description,
    };
    AnalysisInfo {
        name: analysis.name.clone(),
        description: analysis.description.clone(),
        fields: analysis.fields.iter().cloned().map(field).collect(),
    }
}
