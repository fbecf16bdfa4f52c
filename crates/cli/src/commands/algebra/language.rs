//! `language`.

use std::io::{self, Write};
use std::num::NonZeroU32;

use anyhow::Result;
use clap::ValueEnum;
use semicat_engine::algebra::{Attempt, Definable, LanguageOptions, LanguagePart, LanguageReport};

use super::lists::{self, LimitFlag, brief, elements, heading, in_full, not_computed};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted, number, plain, write_list};

const EXAMPLES: &str = "In an expression, | is union, & intersection, ! complement, . any letter and () the empty word;
*, + and ? repeat what precedes them.

Examples:
  semicat language '(ab)*'
  semicat language 'a*' --alphabet ab
  semicat language automaton.jff
  semicat language '(ab)*' --print derived-category | semicat import -";

/// Print a regular language's automaton, ordered syntactic monoid and stamp, and decide its logic
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A regular expression, or a file or text that holds expressions or automata
    source: String,
    /// The letters of SOURCE, which is then read as an expression [default: the letters it uses]
    #[arg(long, value_name = "LETTERS")]
    alphabet: Option<String>,
    /// Print just this, as JSON that other commands read
    #[arg(long, value_name = "PART")]
    print: Option<Part>,
    /// The n of the derived category C_n [default: the stability index]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    modulus: Option<u32>,
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Automaton,
    Monoid,
    Semigroup,
    StableSemigroup,
    StableMonoid,
    DerivedCategory,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (source, mut options) = (self.read.source(&self.source), LanguageOptions::default());
        (options.alphabet, options.limit) = (self.alphabet, self.limit.limit(out));
        options.modulus = self.modulus.and_then(NonZeroU32::new);
        if let Some(part) = self.print {
            let part = match part {
                Part::Automaton => LanguagePart::Automaton,
                Part::Monoid => LanguagePart::Monoid,
                Part::Semigroup => LanguagePart::Semigroup,
                Part::StableSemigroup => LanguagePart::StableSemigroup,
                Part::StableMonoid => LanguagePart::StableMonoid,
                Part::DerivedCategory => LanguagePart::DerivedCategory,
            };
            for description in context.language_parts(source, part, &options)? {
                out.json(semicat_formats::native::to_json(&description?))?;
            }
            return Ok(Answer::Yes);
        }
        for (place, report) in context.languages(source, &options)?.enumerate() {
            let report = report?;
            if out.is_json() {
                report.is_cut.then(|| self.limit.note_nulls(context));
                out.json(report)?;
            } else {
                write!(out, "{}", if place > 0 { "\n" } else { "" })?;
                write_automaton(&report, self.limit.in_text(), out)?;
                write_monoid(&report, out)?;
                heading(out, "Definable in")?;
                report.logics.iter().try_for_each(|logic| write_logic(logic, out))?;
            }
        }
        Ok(Answer::Yes)
    }
}

fn write_automaton(report: &LanguageReport, limit: usize, out: &mut Output) -> io::Result<()> {
    let LanguageReport { language, alphabet, dfa, states, .. } = report;
    writeln!(out, "L = {} over {{{}}}", plain(language), plain(&alphabet.join(", ")))?;
    let size = counted(*states as u64, "state", "states");
    heading(out, format!("Minimal automaton: {size} (→ initial, * accepting)"))?;
    let letters = [String::new()].into_iter().chain(alphabet.iter().map(|letter| plain(letter)));
    let mut columns = Columns::new(letters.map(|name| (name, Align::Right)));
    for state in (0..*states as u32).take(limit) {
        let arrow = if state == 0 { "→" } else { "" };
        let star = if dfa.is_accepting(state) { "*" } else { " " };
        let targets = dfa.transitions().row(state).iter().copied().map(number);
        columns.row(out, [format!("  {arrow}{star}{}", state + 1)].into_iter().chain(targets))?;
    }
    columns.finish(out)?;
    lists::more(states.saturating_sub(limit)).map_or(Ok(()), |rest| writeln!(out, "  {rest}"))
}

fn write_monoid(report: &LanguageReport, out: &mut Output) -> io::Result<()> {
    heading(out, format!("Syntactic monoid: {}", in_full(report.class)))?;
    write_list(out, "elements", elements(&report.elements))?;
    write_list(out, "image of L", elements(&report.image))?;
    match &report.syntactic_order {
        None => write_list(out, "order", ["not listed (--limit)".to_owned()])?,
        Some(Attempt::Done(covers)) => write_list(out, "order", lists::covers(covers))?,
        Some(Attempt::Unknown(error)) => write_list(out, "order", not_computed(error))?,
    }
    heading(out, format!("Syntactic semigroup: {}", in_full(report.semigroup.class)))?;
    write_list(out, "elements", elements(&report.semigroup.elements))?;
    heading(out, "Stamp")?;
    write_list(out, "letters", report.stamp.iter().map(|(letter, x)| format!("{letter} ↦ {x}")))?;
    let stability = match &report.stability {
        Attempt::Done(stability) => stability,
        Attempt::Unknown(error) => return write_list(out, "stability", not_computed(error)),
    };
    write_list(out, "stability", [format!("index s = {}", stability.index)])?;
    write_list(out, "stable", [format!("semigroup of {}", in_full(stability.semigroup.class))])?;
    write_list(out, "stable", [format!("monoid of {}", in_full(stability.monoid.class))])?;
    write_list(out, "φ(A^s)", elements(&stability.semigroup.elements))?;
    let derived = match &stability.derived_category {
        Attempt::Done(it) => [format!("category C_{} of {}", it.objects, in_full(it.class))],
        Attempt::Unknown(error) => not_computed(error),
    };
    write_list(out, "derived", derived)
}

fn write_logic(answer: &Definable, out: &mut Output) -> io::Result<()> {
    let (name, summary) = (answer.logic.name(), &answer.summary);
    let found = match (&answer.definable, &answer.obstruction) {
        (Attempt::Unknown(error), _) => return write_list(out, name, not_computed(error)),
        (_, None) => return write_list(out, name, [format!("yes: {summary}")]),
        (_, Some(found)) => found,
    };
    let group = found.group.as_ref().map_or(String::new(), |group| {
        format!(": it holds the group {}, as {}", brief(group.class), lists::set(&group.elements))
    });
    write_list(out, name, [format!("no: {summary}{group}")])?;
    let at: Vec<String> = found.words.iter().map(|(x, word)| format!("{x} = {word}")).collect();
    write_list(out, "", [format!("{} fails at {}", found.identity, at.join(", "))])?;
    let [prefix, suffix] = &found.context;
    let side =
        |word, is_in| format!("{prefix}[{word}]{suffix} {} L", if is_in { "∈" } else { "∉" });
    let left = side(&found.left, found.left_is_accepted);
    let right = side(&found.right, !found.left_is_accepted);
    write_list(out, "", [format!("with its sides in brackets, {left} but {right}")])
}
