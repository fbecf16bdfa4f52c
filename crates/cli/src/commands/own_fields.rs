//! `define` and `import-fields`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use semicat_engine::{Definition, OnExisting, ValueOptions};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, plain};

const DEFINE: &str = r#"Examples:
  semicat define left_normal 'band and satisfies("xyz = xzy")'
  semicat query 'order = 5 and left_normal' --count
  semicat define
  semicat define left_normal --remove"#;

const IMPORT_FIELDS: &str = "Examples:
  semicat import-fields mine.csv
  semicat query 'order = 4 and mine.genus > 1'
  semicat import-fields --remove mine

The first row names the columns. The column `id`, or else the first, holds IDs or names.";

#[derive(Subcommand)]
pub enum Command {
    /// Keep a query as a yes/no field of the catalogue; with no EXPR, list the definitions
    #[command(after_help = DEFINE)]
    Define(Define),
    /// Store the columns of a CSV file as fields of the entries that it names
    #[command(after_help = IMPORT_FIELDS)]
    ImportFields(ImportFields),
}

#[derive(Args)]
pub struct Define {
    /// The name of the field
    name: Option<String>,
    /// The query, which may use other definitions
    #[arg(value_name = "EXPR")]
    expression: Option<String>,
    /// Remove the definition of NAME
    #[arg(long, requires = "name", conflicts_with = "expression")]
    remove: bool,
    /// List the definitions
    #[arg(long, conflicts_with_all = ["expression", "remove"])]
    list: bool,
}

#[derive(Args)]
pub struct ImportFields {
    /// The CSV file, or - for standard input
    #[arg(required_unless_present = "remove")]
    file: Option<PathBuf>,
    /// Call the fields NAME.column [default: the name of the file]
    #[arg(long = "as", value_name = "NAME")]
    name: Option<String>,
    /// Forget what was imported under this name before
    #[arg(long)]
    replace: bool,
    /// Add to what was imported under this name before; a new row replaces an old one
    #[arg(long, conflicts_with = "replace")]
    update: bool,
    /// Skip bad rows, such as those of structures that are not stored
    #[arg(long)]
    keep_going: bool,
    /// Delete what was imported as NAME
    #[arg(long, value_name = "NAME", conflicts_with_all = ["file", "name", "replace", "update"])]
    remove: Option<String>,
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Define(command) => command.run(context, out),
            Command::ImportFields(command) => command.run(context, out),
        }?;
        Ok(Answer::Yes)
    }
}

impl Define {
    fn run(self, context: &Context, out: &mut Output) -> Result<()> {
        let (done, definition) = match (&self.name, &self.expression) {
            (None, _) => return list(context.definitions()?, context, out),
            (Some(name), Some(expression)) => ("Defined", context.define(name, expression)?),
            (Some(name), None) if self.remove => ("Removed", context.undefine(name)?),
            (Some(name), None) => return list(vec![context.definition(name)?], context, out),
        };
        match out.is_json() {
            true => Ok(out.json(definition)?),
            false => Ok(writeln!(out, "{done} {}: {}", definition.name, plain(&definition.query))?),
        }
    }
}

fn list(definitions: Vec<Definition>, context: &Context, out: &mut Output) -> Result<()> {
    if definitions.is_empty() {
        context.note("Nothing is defined.");
    }
    let mut columns = Columns::new([("field", Align::Left), ("query", Align::Left)]);
    for definition in definitions {
        if let Some(fault) = &definition.fault {
            context.warn(format_args!("`{}` cannot be used: {fault}", definition.name));
        }
        match out.is_json() {
            true => out.json(definition)?,
            false => columns.row(out, [definition.name, definition.query])?,
        }
    }
    Ok(columns.finish(out)?)
}

impl ImportFields {
    fn run(self, context: &Context, out: &mut Output) -> Result<()> {
        let Some(file) = &self.file else {
            for known in context.remove_fields(&self.remove.unwrap_or_default())? {
                match out.is_json() {
                    true => out.json(known)?,
                    false => writeln!(out, "Removed {}.", known.field)?,
                }
            }
            return Ok(());
        };
        let mut options = ValueOptions::default();
        options.keep_going = self.keep_going;
        options.on_existing = match (self.replace, self.update) {
            (true, _) => OnExisting::Replace,
            (_, true) => OnExisting::Update,
            _ => OnExisting::Refuse,
        };
        let done = context.import_fields_from(file, self.name.as_deref(), &options)?;
        if out.is_json() {
            return Ok(out.json(done)?);
        }
        let mut columns = Columns::new([("field", Align::Left), ("type", Align::Left)]);
        for known in &done.fields {
            columns.row(out, [known.field.to_string(), known.datum_type.name().to_owned()])?;
        }
        columns.finish(out)?;
        write!(out, "Stored for {}", counted(done.entries, "entry", "entries"))?;
        if done.rejected > 0 {
            write!(out, "; skipped {}", counted(done.rejected, "row", "rows"))?;
        }
        Ok(writeln!(out, ".")?)
    }
}
