//! `serve`.

use std::io::Write;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context as _, Result};
use semicat_web::{Limits, Server, Settings};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;

const EXAMPLES: &str = "Examples:
  semicat serve
  semicat serve --db thesis.db --port 9000

The catalogue is only read. A request builds at most 1,000,000 elements unless --max-elements says otherwise.";

/// Browse and search the catalogue in a web browser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The port, or 0 for any free one
    #[arg(long, value_name = "N", default_value_t = 8188)]
    port: u16,
    /// The address to listen on; 0.0.0.0 lets other machines in, with no password
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    bind: IpAddr,
    /// Answer to this host name too; may be repeated
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// The time allowed for one request [default: 10]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
}

#[derive(serde::Serialize)]
struct Listening {
    url: String,
    port: u16,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        // A file that is no catalogue is refused now, and not at every request.
        context.snapshot()?;
        let mut limits = Limits::default();
        if let Some(seconds) = self.time_limit {
            limits.time = Duration::try_from_secs_f64(seconds)
                .context("--time-limit needs a number of seconds")?;
        }
        limits.budget = context.flags.budget.unwrap_or(limits.budget);
        limits.elements = context.flags.max_elements.map_or(limits.elements, Into::into);
        let (catalogue, address) =
            (context.catalogue_path()?, SocketAddr::new(self.bind, self.port));
        let mut settings = Settings::for_engine(context, address)?;
        (settings.allowed_hosts, settings.limits) = (self.allow_host, limits);
        let server = Server::bind(settings).with_context(|| {
            format!("cannot listen on {address} (--port N chooses another port)")
        })?;
        context.cancel_on_interrupt()?;

        let url = format!("http://{}/", server.address());
        if out.is_json() {
            out.json(Listening { url, port: server.address().port() })?;
        } else {
            writeln!(out, "{url}")?;
        }
        out.flush()?;
        context.note(format_args!("Serving {}, read-only. Ctrl-C stops.", catalogue.display()));
        if !self.bind.is_loopback() {
            context.warn("whoever can reach this address can read the catalogue, with its notes and file names");
        }
        server.run(context.control())?;
        Ok(Answer::Yes)
    }
}
