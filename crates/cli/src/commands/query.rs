//! `query`.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use semicat_engine::formats::sheet::{SheetFormat, SheetWriter};
use semicat_engine::{
    Completeness, CrossTable, Datum, Field, Kind, Match, Page, Query, Snapshot, displayed, heading,
};

use super::Answer;
use super::selection::Search;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, grouped, headline, plain};

const EXAMPLES: &str = r#"Examples:
  semicat query 'order <= 6 and inverse and not commutative'
  semicat query 'order = 6 and satisfies("xyx = xy")' --count
  semicat query 'order <= 5 and regular' --group-by idempotents --up-to equivalence
  semicat query 'order <= 6 and band' --group-by order,d_classes --format latex
  semicat query 'order = 6' --random 5 --seed 1 --columns id,smallsemi,rank"#;

/// What a terminal is shown unless --limit says otherwise.
const SCREENFUL: u64 = 60;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Latex,
}

/// Search the catalogue by invariants, and say whether the answer is complete
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    search: Search,
    /// Print only the number of matches
    #[arg(long)]
    count: bool,
    /// Count the matches with each value of these fields; the last of several heads the columns
    #[arg(long, value_name = "FIELD,…", value_delimiter = ',')]
    group_by: Vec<String>,
    /// List these fields, and no others
    #[arg(long, value_name = "FIELD,…", value_delimiter = ',', conflicts_with_all = ["count", "group_by"])]
    columns: Vec<String>,
    /// How to print the list or the groups
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,
    /// List N matches, drawn uniformly at random
    #[arg(long, value_name = "N", conflicts_with_all = ["count", "group_by"])]
    random: Option<usize>,
    /// Draw the same matches as whenever this number is given
    #[arg(long, value_name = "N", requires = "random")]
    seed: Option<u64>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let only_counts = self.count && self.group_by.is_empty();
        let is_text = self.format == Format::Text;
        ensure!(is_text || !out.is_json(), "--format and --json cannot be used together");
        ensure!(is_text || !only_counts, "--format applies to a list or to --group-by");
        let (query, snapshot) = (self.search.query(context)?, context.snapshot()?);
        let (total, verdict) = if !self.group_by.is_empty() {
            let (fields, options) =
                (fields(&self.group_by, context)?, self.search.table_options(context)?);
            let table = snapshot.tabulate(&query, &fields, &options)?;
            self.write_groups(&table, context, out)?;
            (Some(table.count), table.verdict)
        } else {
            let page = self.search.page(context)?;
            let query = context.arranged_by(query, &page.sort)?;
            if only_counts {
                let count = snapshot.count(&query)?;
                if out.is_json() {
                    out.json(&count)?;
                }
                (Some(count.count), count.verdict)
            } else {
                (self.list(&snapshot, &query, page, context, out)?, snapshot.verdict(&query)?)
            }
        };
        snapshot.warn_if_undecided();
        let up_to = self.search.relation.up_to.name();
        let total = total.filter(|_| !out.is_json()).map(|it| counted(it, "match", "matches"));
        let mut lines = Vec::from_iter(total.map(|total| format!("{total} up to {up_to}.")));
        lines.push(verdict.to_string());
        let remedies = remedies(context, &verdict.coverage).into_iter();
        lines.extend(remedies.map(|command| format!("  To complete it: {command}")));
        if is_text && !out.is_json() {
            writeln!(out, "{}", lines.join("\n"))?;
        } else if !self.count || !is_text {
            context.note(lines.join("\n"));
        }
        Ok(Answer::Yes)
    }

    fn write_groups(&self, table: &CrossTable, context: &Context, out: &mut Output) -> Result<()> {
        if out.is_json() {
            table.cells().try_for_each(|cell| out.json(cell))?;
        } else {
            // A program needs each heading to stand alone.
            let headings = table.headings(self.format == Format::Csv);
            let mut rows = Rows::new(self.format, headings, out)?;
            table.lines().try_for_each(|line| rows.add(line, |number| grouped(number)))?;
            rows.finish()?;
        }
        if table.rows.len() < table.all_rows {
            let (listed, all) = (grouped(table.rows.len()), grouped(table.all_rows));
            context.note(format_args!("Listed {listed} of {all} rows."));
        }
        table.overlap.iter().for_each(|text| context.note(text));
        Ok(())
    }

    /// Returns the number of matches, if it was found out.
    fn list(
        &self,
        snapshot: &Snapshot,
        query: &Query,
        mut page: Page,
        context: &Context,
        out: &mut Output,
    ) -> Result<Option<u64>> {
        let chosen = fields(&self.columns, context)?;
        let sample = self.random.map(|size| snapshot.sample(query, size, self.seed)).transpose()?;
        let query = sample.as_ref().map_or(query, |sample| &sample.query);
        if let Some(sample) = sample.as_ref().filter(|_| self.seed.is_none()) {
            context.note(format_args!("Drawn with --seed {}.", sample.seed));
        }
        if out.is_json() {
            snapshot.for_each_with(query, &page, &chosen, |found| match chosen.is_empty() {
                true => Ok(out.json(found)?),
                false => Ok(out.json(found.only(&chosen))?),
            })?;
            return Ok(None);
        }
        let is_for_screen = out.is_terminal() && self.format == Format::Text && sample.is_none();
        let is_cut_for_screen = is_for_screen && page.limit.is_none();
        page.limit = page.limit.or(is_cut_for_screen.then_some(SCREENFUL));
        let is_usual = chosen.is_empty();
        let fields = match is_usual {
            true => [vec![Field::Id], Match::usual_columns(query, page.sort.as_ref())].concat(),
            false => chosen,
        };
        let headings =
            fields.iter().map(heading).chain(is_usual.then(|| ("what".to_owned(), false)));
        let (mut rows, mut listed) = (Rows::new(self.format, headings.collect(), out)?, 0);
        snapshot.for_each_with(query, &page, &fields, |found| {
            let values = fields.iter().map(|field| displayed(field, found.value(field)));
            let name = found.details.names.first().map_or(String::new(), |it| format!("{it}, "));
            let what = is_usual.then(|| Datum::Text(name + &headline(found.entry.invariants())));
            listed += 1;
            Ok(rows.add(values.chain(what).collect(), ToString::to_string)?)
        })?;
        rows.finish()?;
        let total = match &sample {
            Some(sample) => sample.population,
            None if page.offset == 0 && Some(listed) != page.limit => listed,
            None => snapshot.count(query)?.count,
        };
        if total > listed {
            let advice = if is_cut_for_screen { "; --limit N or a pipe lists more" } else { "" };
            context.note(format_args!("Listed {}{advice}.", grouped(listed)));
        }
        Ok(Some(total))
    }
}

fn fields(names: &[String], context: &Context) -> semicat_engine::Result<Vec<Field>> {
    names.iter().map(|name| context.parse_field(name)).collect()
}

/// Rows under headings, in any [`Format`].
enum Rows<'a> {
    Text(Columns, &'a mut Output),
    Sheet(SheetWriter<'a>),
}

impl<'a> Rows<'a> {
    fn new(format: Format, headings: Vec<(String, bool)>, out: &'a mut Output) -> io::Result<Self> {
        let side = |is_number| if is_number { Align::Right } else { Align::Left };
        let format = match format {
            Format::Csv => SheetFormat::Csv,
            Format::Latex => SheetFormat::Latex,
            Format::Text => {
                let headings = headings.into_iter().map(|(text, it)| (plain(&text), side(it)));
                return Ok(Rows::Text(Columns::new(headings), out));
            }
        };
        SheetWriter::new(format, &headings, out).map(Rows::Sheet)
    }

    /// `number` writes a number for people.
    fn add(&mut self, cells: Vec<Datum>, number: fn(&Datum) -> String) -> io::Result<()> {
        let text = |it: &Datum| if let Datum::Number(_) = it { number(it) } else { it.to_string() };
        match self {
            Rows::Text(columns, out) => columns.row(*out, cells.iter().map(text)),
            Rows::Sheet(writer) => writer.row(&Vec::from_iter(cells.iter().map(Datum::to_json))),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Rows::Text(columns, out) => columns.finish(out),
            Rows::Sheet(writer) => writer.finish(),
        }
    }
}

/// The commands that would make the answer complete, where there are such.
fn remedies(context: &Context, verdict: &Completeness) -> Vec<String> {
    // Past this, only a restricted enumeration fits on a disk.
    const LARGEST_WHOLE_ORDER: u32 = 7;
    if verdict.gaps.iter().any(|gap| gap.last.is_none()) {
        return vec!["bound the order, as in `order <= 6 and …`".to_owned()];
    }
    let mut commands = Vec::new();
    for gap in &verdict.gaps {
        let last = gap.last.unwrap_or(gap.first);
        let orders =
            if last == gap.first { last.to_string() } else { format!("{}..{last}", gap.first) };
        let noun = if gap.kind == Kind::Semigroup { "semigroups" } else { "semigroupoids" };
        let mut arguments = vec!["enumerate", noun, "--order", &orders];
        if let Some(restriction) =
            verdict.restriction.as_ref().filter(|_| last > LARGEST_WHOLE_ORDER)
        {
            arguments.extend(["--where", restriction]);
        }
        let alternative = if gap.kind == Kind::Semigroup {
            ""
        } else {
            "   (or add `and semigroup` to the query)"
        };
        commands.push(context.command_line(&arguments) + alternative);
    }
    for analysis in &verdict.unanalysed {
        commands.push(context.command_line(&["analyse", analysis, "--where", &verdict.candidates]));
    }
    commands
}
