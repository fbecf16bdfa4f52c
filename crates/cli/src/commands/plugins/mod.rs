//! `plugin` and `analyse`.

mod analyse;
mod check;
mod manage;
mod stored;

use anyhow::Result;
use clap::Subcommand;
use semicat_core::Description;
use semicat_formats::native;
use semicat_host::Given;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use semicat_engine::Input;

#[derive(Subcommand)]
pub enum Command {
    Analyse(analyse::Arguments),
    /// List, write, install and test plugins
    #[command(subcommand, after_help = manage::EXAMPLES)]
    Plugin(manage::Command),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Analyse(command) => command.run(context, out),
            Command::Plugin(command) => command.run(context, out),
        }
    }
}

/// A structure from a source, with what an analysis may know of how it was given.
struct Subject {
    input: Input,
    /// The universe's name, and its parameters as JSON.
    universe: Option<(String, String)>,
}

impl Subject {
    fn new(input: Input) -> Subject {
        let generated =
            input.description.as_ref().filter(|it| matches!(it, Description::Generated { .. }));
        let universe = generated.and_then(|description| {
            let mut json = native::to_json(description);
            let name = json["universe"].as_str()?.to_owned();
            json.as_object_mut()?
                .retain(|key, _| !["universe", "generators", "monoid"].contains(&key.as_str()));
            Some((name, json.to_string()))
        });
        Subject { input, universe }
    }

    fn given(&self) -> Given<'_> {
        let universe = self.universe.as_ref().map(|(name, json)| (name.as_str(), json.as_str()));
        Given::new(&self.input.built, universe)
    }
}
