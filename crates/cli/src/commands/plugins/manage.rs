//! `plugin`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Subcommand;
use semicat_engine::plugin::{FieldInfo, NewPlugin, PluginInfo, Scope, Template, user_folder};

use super::{Answer, check};
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, plain};

pub const EXAMPLES: &str = "\
A plugin is native code, and runs with your rights. Install only what you trust.

Examples:
  semicat plugin new affine --universe
  semicat plugin install affine
  semicat plugin check affine";

#[derive(Subcommand)]
pub enum Command {
    /// Show the plugins that are loaded, from where, and what they offer
    #[command(after_help = "Example:\n  semicat plugin list")]
    List,
    /// Write a Rust crate that is a working plugin, to change into your own
    #[command(after_help = "Example:\n  semicat plugin new centre --analysis")]
    New {
        /// The folder to make, whose name is the plugin's
        name: PathBuf,
        /// Start with a new kind of element [default]
        #[arg(long, conflicts_with = "analysis")]
        universe: bool,
        /// Start with a computation on structures
        #[arg(long)]
        analysis: bool,
    },
    /// Put a plugin in your plugin folder; it is native code, and runs with your rights
    #[command(
        after_help = "Examples:\n  semicat plugin install tropical\n  semicat plugin install ./centre"
    )]
    Install {
        /// tropical, automorphisms, a library file, a crate's folder or a git URL
        source: OsString,
        /// The crate's place inside the folder or repository
        #[arg(long, value_name = "FOLDER")]
        path: Option<PathBuf>,
    },
    /// Delete a plugin from your plugin folder; its entries and results stay
    #[command(after_help = "Example:\n  semicat plugin uninstall centre")]
    Uninstall {
        /// The plugin's name
        name: String,
    },
    Check(check::Arguments),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::List => {
                for plugin in context.plugins()? {
                    describe(out, &plugin)?;
                }
                if let Some(folder) = user_folder() {
                    context.note(format_args!(
                        "`semicat plugin install` adds to {}",
                        folder.display()
                    ));
                }
            }
            Command::New { name, analysis, .. } => {
                let template = if analysis { Template::Analysis } else { Template::Universe };
                next_steps(out, &context.new_plugin(name, template)?)?;
            }
            Command::Install { source, path } => {
                let plugin = context.install_plugin(source, path.as_deref())?;
                context.note("Installed. A plugin is native code, and runs with your rights.");
                describe(out, &plugin)?;
            }
            Command::Uninstall { name } => {
                let gone = context.uninstall_plugin(&name)?;
                if out.is_json() {
                    out.json(&gone)?;
                } else {
                    writeln!(out, "Deleted {}", gone.path.display())?;
                }
            }
            Command::Check(command) => return command.run(context, out),
        }
        Ok(Answer::Yes)
    }
}

fn next_steps(out: &mut Output, made: &NewPlugin) -> Result<()> {
    if out.is_json() {
        return Ok(out.json(made)?);
    }
    let ((what, name), folder) = (made.offer.parts(), made.path.to_string_lossy());
    writeln!(
        out,
        "Made a plugin that offers the {what} \"{name}\". Its code is in src/lib.rs. Next:"
    )?;
    writeln!(out, "  cd {}", shlex::try_quote(&folder)?)?;
    Ok(writeln!(out, "  cargo test\n  semicat plugin install .\n  semicat plugin check {name}")?)
}

fn describe(out: &mut Output, plugin: &PluginInfo) -> Result<()> {
    if out.is_json() {
        return Ok(out.json(plugin)?);
    }
    writeln!(out, "{} {}: {}", plugin.name, plain(&plugin.version), plain(&plugin.description))?;
    writeln!(out, "  {} ({})", plain(&plugin.path.to_string_lossy()), plugin.from.name())?;
    for universe in &plugin.universes {
        writeln!(out, "  universe {}: {}", universe.name, plain(&universe.description))?;
    }
    for analysis in &plugin.analyses {
        writeln!(out, "  analysis {}: {}", analysis.name, plain(&analysis.description))?;
        let width = analysis.fields.iter().map(|field| field.name.len()).max().unwrap_or(0);
        for FieldInfo { name, description, value_type, scope, .. } in &analysis.fields {
            let (name, value_type) = (Align::Left.pad(name, width), value_type.name());
            let remark = if *scope == Scope::Representation { " (not stored)" } else { "" };
            writeln!(out, "    {name}  {value_type:7}  {}{remark}", plain(description))?;
        }
    }
    Ok(())
}
