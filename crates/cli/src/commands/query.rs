//! `query`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::wording::overlap;
use semicat_engine::{
    Completeness, Datum, DatumType, Field, Group, Kind, Match, Page, Query, Snapshot,
};

use super::Answer;
use super::selection::Search;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, group_name, grouped, headline};

const EXAMPLES: &str = r#"Examples:
  semicat query 'order <= 6 and inverse and not commutative'
  semicat query 'order = 6 and satisfies("xyx = xy")' --count
  semicat query 'order <= 5 and regular' --group-by idempotents --up-to equivalence"#;

/// What a terminal is shown unless --limit says otherwise.
const SCREENFUL: u64 = 60;

/// Search the catalogue by invariants, and say whether the answer is complete
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    search: Search,
    /// Print only the number of matches
    #[arg(long)]
    count: bool,
    /// Count the matches with each value of this field
    #[arg(long, value_name = "FIELD")]
    group_by: Option<String>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (query, page) = (self.search.query(context)?, self.search.page()?);
        let group_by = self.group_by.as_deref().map(str::parse::<Field>).transpose()?;
        let query = context.arranged_by(query, group_by.as_ref().or(page.sort.as_ref()))?;
        let snapshot = context.snapshot()?;
        let up_to = self.search.relation.up_to.name();
        let total = match group_by {
            Some(field) => {
                let groups = snapshot.group_by(&query, &field)?;
                let total = snapshot.total(&query, &field, &groups)?;
                let overlap = overlap(&field, groups.iter().map(|it| it.count).sum(), total);
                write_groups(out, &field, groups)?;
                overlap.inspect(|text| context.note(text));
                Some(total)
            }
            None if self.count => {
                let count = snapshot.count(&query)?;
                if out.is_json() {
                    out.json(&count)?;
                }
                Some(count.count)
            }
            None => write_matches(context, out, &snapshot, &query, page)?,
        };
        let verdict = snapshot.verdict(&query)?;
        snapshot.warn_if_undecided();
        if let Some(total) = total.filter(|_| !out.is_json()) {
            writeln!(out, "{} up to {up_to}.", counted(total, "match", "matches"))?;
        }
        let mut lines = vec![verdict.to_string()];
        lines.extend(
            remedies(context, &verdict.coverage)
                .into_iter()
                .map(|command| format!("  To complete it: {command}")),
        );
        if !out.is_json() {
            writeln!(out, "{}", lines.join("\n"))?;
        } else if !self.count {
            context.note(lines.join("\n"));
        }
        Ok(Answer::Yes)
    }
}

fn write_groups(out: &mut Output, field: &Field, groups: Vec<Group>) -> Result<()> {
    let mut columns =
        Columns::new([(field.to_string(), alignment(field)), ("count".to_owned(), Align::Right)]);
    for group in groups {
        match out.is_json() {
            true => out.json(group)?,
            false => columns.row(out, [shown(field, &group.value), grouped(group.count)])?,
        }
    }
    Ok(columns.finish(out)?)
}

/// Returns the number of matches, if it was found out.
fn write_matches(
    context: &Context,
    out: &mut Output,
    snapshot: &Snapshot,
    query: &Query,
    mut page: Page,
) -> Result<Option<u64>> {
    if out.is_json() {
        snapshot.for_each(query, &page, |found| Ok(out.json(found)?))?;
        return Ok(None);
    }
    let is_cut_for_screen = out.is_terminal() && page.limit.is_none();
    page.limit = page.limit.or(is_cut_for_screen.then_some(SCREENFUL));
    let fields = Match::usual_columns(query, page.sort.as_ref());
    let headings = fields.iter().map(|field| (field.to_string(), alignment(field)));
    let text = |heading: &str| (heading.to_owned(), Align::Left);
    let mut columns = Columns::new([text("id")].into_iter().chain(headings).chain([text("what")]));
    let mut listed = 0;
    snapshot.for_each(query, &page, |found| {
        let values = fields.iter().map(|field| shown(field, &found.value(field)));
        let name = found.details.names.first().map_or(String::new(), |name| format!("{name}, "));
        let (id, what) = (found.entry.id().to_string(), name + &headline(found.entry.invariants()));
        listed += 1;
        Ok(columns.row(out, [id].into_iter().chain(values).chain([what]))?)
    })?;
    columns.finish(out)?;
    if page.offset == 0 && Some(listed) != page.limit {
        return Ok(Some(listed));
    }
    let total = snapshot.count(query)?.count;
    if total > listed {
        let advice = if is_cut_for_screen { "; --limit N or a pipe lists more" } else { "" };
        context.note(format_args!("Listed {}{advice}.", grouped(listed)));
    }
    Ok(Some(total))
}

fn alignment(field: &Field) -> Align {
    if field.datum_type() == Some(DatumType::Number) { Align::Right } else { Align::Left }
}

fn shown(field: &Field, value: &Datum) -> String {
    match (field, value) {
        (Field::Invariant(_), Datum::Text(id)) => {
            id.parse().map_or_else(|_| id.clone(), group_name)
        }
        _ => value.to_string(),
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
