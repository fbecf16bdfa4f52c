//! `sources`.

use std::io::Write;

use anyhow::Result;
use semicat_core::families;
use semicat_core::names::{self, Named};
use semicat_engine::BuiltIn;
use semicat_formats::Format;

use super::Answer;
use crate::output::Output;
use crate::render::{Align, Columns, write_list};

/// The names of all the groups would fill a screen.
const LISTED_GROUP_ORDER: u32 = 16;

/// List the families, names and file formats that can be given as a SOURCE
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat sources")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, out: &mut Output) -> Result<Answer> {
        if out.is_json() {
            BuiltIn::all().try_for_each(|built_in| out.json(built_in))?;
            return Ok(Answer::Yes);
        }
        let mut columns = Columns::new([("family", Align::Left), ("meaning", Align::Left)]);
        for family in families::ALL {
            columns.row(out, [family.syntax, family.meaning].map(str::to_owned))?;
        }
        columns.finish(out)?;
        writeln!(out)?;
        let (groups, semigroups): (Vec<&Named>, _) = names::all().partition(|n| n.is_group());
        let name = |named: &&Named| named.name.to_owned();
        let small = groups.partition_point(|named| named.id.order() <= LISTED_GROUP_ORDER);
        let rest = format!("and {} more, which --json lists", groups.len() - small);
        write_list(out, "groups", groups[..small].iter().map(name).chain([rest]))?;
        write_list(out, "semigroups", semigroups.iter().map(name))?;
        write_list(out, "formats", Format::ALL.iter().map(|format| format.name().to_owned()))?;
        let others = [
            "an ID or the start of one",
            "a stored name",
            "name:NAME (never a file)",
            "stored:NAME",
            "smallsemi:N,K",
            "- for standard input",
        ];
        write_list(out, "also", others.map(str::to_owned))?;
        Ok(Answer::Yes)
    }
}
