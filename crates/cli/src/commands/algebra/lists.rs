//! Lists of elements as text, and the flags that shape them.

use std::fmt::Display;
use std::io::{self, Write};

use semicat_engine::algebra::{Class, Limit, List, Shown, Style};
use semicat_engine::wording::grouped;

use crate::context::Context;
use crate::output::Output;

#[derive(clap::Args, Clone, Copy)]
pub struct StyleFlags {
    /// Show elements as words in the generators [default, but for tables and Rees matrices]
    #[arg(long, conflicts_with = "values")]
    words: bool,
    /// Show elements as values: transformations, matrices, or a table's own labels
    #[arg(long)]
    values: bool,
}

impl StyleFlags {
    pub fn style(self) -> Style {
        match (self.words, self.values) {
            (true, _) => Style::Words,
            (_, true) => Style::Values,
            _ => Style::Usual,
        }
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct LimitFlag {
    /// The longest list to print; in JSON a longer one is null [default: 40, or 100000 with --json]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl LimitFlag {
    pub fn in_text(self) -> usize {
        self.limit.unwrap_or(40)
    }

    fn in_json(self) -> usize {
        self.limit.unwrap_or(100_000)
    }

    pub fn limit(self, out: &Output) -> Limit {
        if out.is_json() { Limit::WholeUpTo(self.in_json()) } else { Limit::First(self.in_text()) }
    }

    pub fn note_nulls(self, context: &Context) {
        let most = self.in_json();
        context.note(format!("Lists of more than {most} items are null; --limit N raises that."));
    }

    /// The first items, and a count of the rest.
    pub fn cut(self, items: impl ExactSizeIterator<Item = String>) -> Vec<String> {
        let rest = more(items.len().saturating_sub(self.in_text()));
        items.take(self.in_text()).chain(rest).collect()
    }
}

pub fn more(count: usize) -> Option<String> {
    (count > 0).then(|| format!("and {} more (--limit)", grouped(count)))
}

/// The text of each item, and a count of the rest.
pub fn each<T>(list: &List<T>, text: impl Fn(&T) -> String) -> Vec<String> {
    list.items.iter().map(text).chain(more(list.length - list.items.len())).collect()
}

/// Ends a table of the items of a list.
pub fn write_rest<T>(out: &mut Output, list: &List<T>) -> io::Result<()> {
    more(list.length - list.items.len()).map_or(Ok(()), |rest| writeln!(out, "  {rest}"))
}

pub fn elements(list: &List<Shown>) -> Vec<String> {
    if list.length == 0 { vec!["none".to_owned()] } else { each(list, Shown::to_string) }
}

pub fn set(list: &List<Shown>) -> String {
    format!("{{{}}}", each(list, Shown::to_string).join(", "))
}

pub fn covers(list: &List<[Shown; 2]>) -> Vec<String> {
    if list.length == 0 {
        vec!["equality".to_owned()]
    } else {
        each(list, |[u, v]| format!("{u} < {v}"))
    }
}

pub fn not_computed(error: &semicat_core::Error) -> [String; 1] {
    [match error {
        semicat_core::Error::OutOfTime => "not computed: the time ran out (--budget)".to_owned(),
        other => format!("not computed: {other}"),
    }]
}

pub fn heading(out: &mut Output, title: impl Display) -> io::Result<()> {
    writeln!(out, "\n{title}")
}

/// The name, or failing that the ID, or failing that the order.
pub fn brief(class: Class) -> String {
    let known = class.name.map(str::to_owned).or(class.id.map(|id| id.to_string()));
    known.unwrap_or_else(|| format!("of order {}", grouped(class.order)))
}

pub fn in_full(class: Class) -> String {
    let unknown = || "ID not computed within the limits (--budget)".to_owned();
    let name = class.name.map_or(String::new(), |name| format!(" ({name})"));
    format!(
        "order {}, {}{name}",
        grouped(class.order),
        class.id.map_or_else(unknown, |id| id.to_string())
    )
}
