//! `language`.

use std::io::Write;
use std::path::Path;

use anyhow::{Context as _, Result, bail};
use clap::ValueEnum;
use semicat_core::build::Built;
use semicat_core::description::Generators;
use semicat_core::toolbox::{Preorder, Subsemigroup};
use semicat_core::{Control, Description, Element, Error, IdPrefix, families, names};
use semicat_formats::native;
use semicat_language::{Definability, Language, Logic, Obstruction, Separation};
use serde_json::{Map, Value, json};

use super::notation::Notation;
use super::sheet::{Class, LimitFlag, Lists, Sheet, write_covers};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted, grouped, plain};

const EXAMPLES: &str = "In an expression, | is union, & intersection, ! complement, . any letter and () the empty word;
*, + and ? repeat what precedes them.

Examples:
  semicat language '(ab)*'
  semicat language 'a*' --alphabet ab
  semicat language automaton.jff
  semicat language '(ab)*' --print derived-category | semicat import -";

/// Past this, the ID of a derived category is left to `--print derived-category`.
const MOST_ARROWS: usize = 1_000_000;

/// Past this, the syntactic order takes more than 100 MB, and is not listed.
const MOST_ORDERED: usize = 18_000;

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
    StableSemigroup,
    StableMonoid,
    DerivedCategory,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        if self.alphabet.is_some() || (self.read.from.is_none() && is_bare_expression(&self.source))
        {
            let description = Description::Regex {
                pattern: self.source.clone(),
                alphabet: self.alphabet.clone(),
            };
            self.answer(&description, &self.source, context, out)?;
            return Ok(Answer::Yes);
        }
        for (number, given) in context.givens(self.read.source(&self.source))?.enumerate() {
            let given = given?;
            let Some(description) = given.description() else {
                bail!("{}: {NOT_A_LANGUAGE}", given.place)
            };
            let title = match (given.names.first(), description) {
                (Some(name), _) | (None, Description::Regex { pattern: name, .. }) => name.clone(),
                _ => given.place.to_string(),
            };
            if number > 0 && !out.is_json() && self.print.is_none() {
                writeln!(out)?;
            }
            self.answer(description, &title, context, out)
                .with_context(|| given.place.to_string())?;
        }
        Ok(Answer::Yes)
    }

    fn answer(
        &self,
        description: &Description,
        title: &str,
        context: &Context,
        out: &mut Output,
    ) -> Result<()> {
        let control = &context.control;
        let language = Language::new(description, control).context(NOT_A_LANGUAGE)??;
        if matches!(description, Description::Regex { pattern, .. } if may_mean_union(pattern)) {
            context.note("Here + means \"once or more\". Union is written |.");
        }
        let definability = Definability::new(&language, control);
        let study = Study { language: &language, definability, modulus: self.modulus, control };
        if let Some(part) = self.print {
            return Ok(out.json(native::to_json(&study.description(part)?))?);
        }
        let lists =
            Lists::new(Notation::over(language.monoid(), language.alphabet()), self.limit, out);
        let mut sheet = Sheet::new(out, &lists);
        writeln!(
            sheet,
            "L = {} over {{{}}}",
            plain(title),
            plain(&language.alphabet().join(", "))
        )?;
        sheet.field("language", || title);
        sheet.field("alphabet", || language.alphabet());
        study.automaton(&mut sheet)?;
        study.monoid(&mut sheet)?;
        study.stamp(&mut sheet)?;
        study.logic(&mut sheet)?;
        Ok(sheet.finish(context)?)
    }
}

const NOT_A_LANGUAGE: &str = "this is neither a regular expression nor an automaton; for the syntactic \
monoid of a subset, use `semicat structure --subset`";

/// Whether a source is none of the other things that it could be. A missing file is not one.
fn is_bare_expression(source: &str) -> bool {
    let text = source.trim_start();
    let is_name = |part: &str| {
        part.len() > 1 && part.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
    };
    let file_name = source.rsplit(std::path::is_separator).next().unwrap_or(source);
    let is_path = source.contains('/')
        || Path::new(source).is_absolute()
        || file_name
            .rsplit_once('.')
            .is_some_and(|(stem, ending)| is_name(&format!("{stem}_")) && is_name(ending));
    let is_document =
        text.starts_with(['{', '<']) || text.contains('"') || text.contains("Automaton(");
    let is_semigroup = matches!(families::parse(source), Some(Ok(_)))
        || source.parse::<IdPrefix>().is_ok()
        || names::all().any(|named| named.names().any(|name| name == source));
    !(source == "-" || is_path || is_document || is_semigroup || Path::new(source).is_file())
}

/// Whether a + stands between two expressions, in a pattern that has no other union.
fn may_mean_union(pattern: &str) -> bool {
    let continues =
        |rest: &str| rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(');
    !pattern.contains('|') && pattern.split('+').skip(1).any(continues)
}

struct Study<'a> {
    language: &'a Language,
    definability: Definability<'a>,
    modulus: Option<u32>,
    control: &'a Control,
}

impl Study<'_> {
    fn class(&self, elements: &[Element]) -> Result<Class> {
        let monoid = self.language.monoid().structure().semigroup();
        Class::of_subset(monoid, self.definability.green(), elements, self.control)
    }

    fn modulus(&self) -> semicat_core::Result<u32> {
        self.modulus.map_or_else(|| Ok(self.definability.stability()?.index() as u32), Ok)
    }

    fn description(&self, part: Part) -> Result<Description> {
        let language = self.language;
        let stable = match part {
            Part::Automaton => return Ok(language.automaton().description(language.alphabet())),
            Part::Monoid => return Ok(language.monoid_description()),
            Part::DerivedCategory => {
                return Ok(language.derived_category(self.modulus()?, self.control)?);
            }
            Part::StableSemigroup => self.definability.stability()?.stable_semigroup(),
            Part::StableMonoid => self.definability.stability()?.stable_monoid(),
        };
        let (monoid, green) =
            (language.monoid().structure().semigroup(), self.definability.green());
        let stable = Subsemigroup::from_subset(monoid, green, stable, self.control)?;
        let generators = stable.structure.semigroup().generators().iter();
        let maps = generators.map(|&x| language.action(stable.elements[x as usize])).collect();
        Ok(Description::Generated { generators: Generators::Transformations(maps), monoid: false })
    }

    fn automaton(&self, sheet: &mut Sheet) -> Result<()> {
        let (dfa, lists) = (self.language.automaton(), sheet.lists);
        sheet.field("states", || dfa.states());
        let description =
            || native::to_json(&dfa.description(self.language.alphabet()))["automaton"].take();
        sheet.field("automaton", || lists.fits(dfa.states()).then(description));
        let states = counted(dfa.states() as u64, "state", "states");
        sheet.heading(format_args!("Minimal automaton: {states} (→ initial, * accepting)"))?;
        let letters = self.language.alphabet().iter().map(|letter| plain(letter));
        let mut columns = Columns::new(
            [String::new()].into_iter().chain(letters).map(|name| (name, Align::Right)),
        );
        for state in (0..dfa.states() as u32).take(lists.limit) {
            let (arrow, star) = (
                if state == 0 { "→" } else { "" },
                if dfa.is_accepting(state) { "*" } else { " " },
            );
            let targets =
                dfa.transitions().row(state).iter().map(|target| (target + 1).to_string());
            columns
                .row(sheet, [format!("  {arrow}{star}{}", state + 1)].into_iter().chain(targets))?;
        }
        columns.finish(sheet)?;
        Ok(sheet.count_rest(dfa.states())?)
    }

    fn monoid(&self, sheet: &mut Sheet) -> Result<()> {
        let (structure, lists) = (self.language.monoid().structure(), sheet.lists);
        let class = Class::of(structure, &self.control.budgeted())?;
        sheet.field("order", || class.order);
        sheet.field("id", || class.id.map(|id| id.to_string()));
        sheet.field("name", || class.name());
        sheet.field("monoid", || native::to_json(&self.language.monoid_description()));
        sheet.heading(format_args!("Syntactic monoid: {class}"))?;
        let (elements, image): (Vec<Element>, _) =
            (structure.elements().collect(), self.language.image());
        sheet.elements("elements", "elements", &elements)?;
        sheet.elements("image", "image of L", &image)?;
        sheet.field("syntactic_order", || Value::Null);
        if elements.len() > MOST_ORDERED {
            let why = format!("not listed past {} elements", grouped(MOST_ORDERED));
            return Ok(sheet.line("order", [why])?);
        }
        if !lists.fits(elements.len()) {
            return Ok(sheet.line("order", ["not listed (--limit)".to_owned()])?);
        }
        match Preorder::syntactic(structure.semigroup(), &image, &self.control.budgeted()) {
            Ok(order) => {
                Ok(write_covers(sheet, "syntactic_order", "order", &order.covers(&elements))?)
            }
            Err(error) => sheet.not_computed("order", error),
        }
    }

    fn stamp(&self, sheet: &mut Sheet) -> Result<()> {
        let (lists, notation) = (sheet.lists, &sheet.lists.notation);
        sheet.heading("Stamp")?;
        let images =
            || notation.generators().map(|(letter, x)| (letter.to_owned(), notation.value_json(x)));
        sheet.field("stamp", || images().collect::<Map<String, Value>>());
        sheet.line(
            "letters",
            notation.generators().map(|(letter, x)| format!("{letter} ↦ {}", notation.value(x))),
        )?;
        for key in [
            "stability_index",
            "stable_semigroup_order",
            "stable_semigroup",
            "stable_monoid_order",
            "stable_monoid",
            "derived_category",
        ] {
            sheet.field(key, || Value::Null);
        }
        let stability = match self.definability.stability() {
            Ok(stability) => stability,
            Err(error) => return sheet.not_computed("stability", error),
        };
        sheet.field("stability_index", || stability.index());
        sheet.line("stability", [format!("index s = {}", stability.index())])?;
        let (semigroup, monoid) = (stability.stable_semigroup(), stability.stable_monoid());
        let semigroup_class = self.class(&semigroup)?;
        let monoid_class = if monoid == semigroup { semigroup_class } else { self.class(&monoid)? };
        for (kind, class, elements) in
            [("semigroup", semigroup_class, &semigroup), ("monoid", monoid_class, &monoid)]
        {
            sheet.field(&format!("stable_{kind}_order"), || class.order);
            sheet.field(&format!("stable_{kind}"), || {
                class.json_with("elements", lists.json(elements))
            });
            sheet.line("stable", [format!("{kind} of {class}")])?;
        }
        sheet.line("φ(A^s)", lists.texts(&semigroup))?;

        let (n, control) = (self.modulus()?, self.control.budgeted());
        let known_order =
            (n as usize == stability.index()).then(|| stability.derived_category_order() as usize);
        let build = || Built::new(&self.language.derived_category(n, &control)?, &control);
        let category = if known_order.is_some_and(|order| order > MOST_ARROWS) {
            Err(Error::OutOfTime)
        } else {
            build()
        };
        let class = match (category, known_order) {
            (Ok(category), _) => Class::of(category.structure(), &control)?,
            (
                Err(Error::OutOfTime | Error::TooLarge(_) | Error::TooManyElements { .. }),
                Some(order),
            ) => Class { order, id: None },
            (Err(error), _) => return sheet.not_computed("derived", error),
        };
        sheet.field("derived_category", || class.json_with("objects", n.into()));
        Ok(sheet.line("derived", [format!("category C_{n} of {class}")])?)
    }

    fn logic(&self, sheet: &mut Sheet) -> Result<()> {
        sheet.heading("Definable in")?;
        let mut reasons = Map::new();
        for logic in Logic::ALL {
            let (verdict, reason) = match self.definability.obstruction(logic, self.control) {
                Ok(None) => {
                    sheet.line(logic.name(), [format!("yes: {}", logic.criterion(true))])?;
                    (Some(true), json!({ "summary": logic.criterion(true) }))
                }
                Ok(Some(obstruction)) => {
                    (Some(false), self.obstruction(logic, &obstruction, sheet)?)
                }
                Err(error) => {
                    let reason = json!({ "summary": format!("not computed: {error}") });
                    sheet.not_computed(logic.name(), error).map(|()| (None, reason))?
                }
            };
            sheet.field(logic.key(), || verdict);
            reasons.insert(logic.key().to_owned(), reason);
        }
        sheet.field("reasons", || reasons);
        Ok(())
    }

    /// Prints the reason, and gives it as JSON.
    fn obstruction(&self, logic: Logic, found: &Obstruction, sheet: &mut Sheet) -> Result<Value> {
        let (lists, notation) = (sheet.lists, &sheet.lists.notation);
        let group = (!found.group.is_empty()).then(|| self.class(&found.group)).transpose()?;
        let detail = group.map(|group| {
            format!(": it holds the group {}, as {}", group.brief(), lists.set(&found.group))
        });
        sheet.line(
            logic.name(),
            [format!("no: {}{}", logic.criterion(false), detail.unwrap_or_default())],
        )?;

        let words = || {
            found.words.iter().map(|(variable, word)| (variable.to_string(), notation.spell(word)))
        };
        let at: Vec<String> =
            words().map(|(variable, word)| format!("{variable} = {word}")).collect();
        sheet.line("", [format!("{} fails at {}", found.identity, at.join(", "))])?;
        let Separation { prefix, accepted, rejected, suffix, .. } = &found.separation;
        let in_context = |side: &[u32]| {
            let around = |word: &Vec<u32>| {
                if word.is_empty() { String::new() } else { notation.spell(word) }
            };
            format!("{}[{}]{}", around(prefix), notation.spell(side), around(suffix))
        };
        let mut sides = [(rejected, "∉"), (accepted, "∈")];
        sides.rotate_left(usize::from(found.left_is_accepted));
        let [left, right] = sides.map(|(side, sign)| format!("{} {sign} L", in_context(side)));
        sheet.line("", [format!("with its sides in brackets, {left} but {right}")])?;
        Ok(json!({
            "summary": logic.criterion(false),
            "identity": found.identity,
            "words": words().map(|(variable, word)| (variable, word.into())).collect::<Map<String, Value>>(),
            "left": notation.spell(sides[0].0),
            "right": notation.spell(sides[1].0),
            "prefix": notation.spell(prefix),
            "suffix": notation.spell(suffix),
            "accepted": if found.left_is_accepted { "left" } else { "right" },
            "group": group.map(|group| group.json_with("elements", lists.json(&found.group))),
        }))
    }
}
