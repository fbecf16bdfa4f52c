//! Transformations as the users of libsemigroups write them, counting from 0:
//! `FroidurePin([Transf([1, 0, 2]), Transf([0, 0, 2])])`.

use std::collections::HashMap;

use semicat_core::Description;
use semicat_core::description::{Generators, Images};

use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;
use crate::record::Drafts;
use crate::{Options, Record};

/// Names that only gather generators.
const GATHERING: [&str; 5] = ["FroidurePin", "Konieczny", "libsemigroups_pybind11", "list", "make"];
/// Methods that add generators to what they are called on.
const ADDING: [&str; 5] = ["add_generator", "add_generators", "append", "extend", "closure"];
/// The starts of methods that only ask or compute.
const ASKING: [&str; 8] =
    ["size", "number_of_", "is_", "run", "enumerate", "current_", "degree", "contains"];

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The text after `Transf(`, or after a variant such as `Transf16(` and `Transf<>(`.
fn after_constructor(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("Transf")?.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = rest.trim_start_matches(|c: char| "<>".contains(c) || c.is_ascii_digit());
    let rest = [".make", "::make"].iter().find_map(|it| rest.strip_prefix(it)).unwrap_or(rest);
    rest.trim_start().strip_prefix('(').map(str::trim_start)
}

pub(crate) fn is_in(text: &str) -> bool {
    let opens =
        |at: usize| after_constructor(&text[at..]).is_some_and(|it| it.starts_with(['[', '{']));
    text.match_indices("Transf").any(|(at, _)| opens(at))
}

/// Each statement with its line. One goes on while a bracket is open.
fn statements(text: &str) -> Vec<(u64, String)> {
    let (mut all, mut open): (Vec<(u64, String)>, i64) = (Vec::new(), 0);
    for (line, text) in (1..).zip(text.lines()) {
        let code = text.split('#').next().and_then(|it| it.split("//").next()).unwrap_or_default();
        let code = code.strip_prefix(">>> ").or(code.strip_prefix("... ")).unwrap_or(code);
        for part in code.trim_end().split(';') {
            match all.last_mut().filter(|_| open > 0) {
                Some((_, statement)) => statement.extend([" ", part]),
                None => all.push((line, part.to_owned())),
            }
            open = open.max(0) + part.matches(['(', '[', '{']).count() as i64
                - part.matches([')', ']', '}']).count() as i64;
        }
    }
    if open > 0 {
        all.last_mut().into_iter().for_each(|(_, statement)| statement.push_str(" …"));
    }
    all
}

struct Value {
    maps: Vec<Images>,
    line: u64,
    is_semigroup: bool,
    is_list: bool,
    is_used: bool,
}

#[derive(Default)]
struct Script {
    values: Vec<Value>,
    variables: HashMap<String, usize>,
    allowance: Allowance,
}

impl Script {
    /// The transformations in an expression that does nothing but list them.
    fn gathered(&mut self, expression: &str) -> Result<Vec<Images>> {
        let (mut maps, mut rest) = (Vec::new(), expression);
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "[]{}(),<".contains(c));
            let (name, after) = rest.split_at(rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()));
            if rest.is_empty() {
                return Ok(maps);
            } else if let Some(inside) =
                after_constructor(rest).and_then(|it| it.strip_prefix(['[', '{']))
                && let Some((images, after)) = inside.split_once([']', '}'])
                && let Ok(images) = images
                    .trim()
                    .trim_end_matches(',')
                    .split(',')
                    .map(|it| it.trim().parse())
                    .collect::<Result<Images, _>>()
            {
                if images.iter().any(|&image| image as usize >= images.len()) {
                    refuse!(
                        "Transf counts from 0, so its images must be less than {}",
                        images.len()
                    );
                }
                maps.push(images);
                rest = after;
            } else if let Some(&place) =
                self.variables.get(name).filter(|_| !after.starts_with(['[', '(']))
            {
                let value = &mut self.values[place];
                self.allowance.spend(value.maps.iter().map(Vec::len).sum())?;
                value.is_used |= !value.is_semigroup;
                maps.extend_from_slice(&value.maps);
                rest = after;
            } else if GATHERING.contains(&name) {
                rest = after.trim_start_matches('.');
            } else {
                refuse!("{} is not a Transf with its images, and code is never run", quoted(rest));
            }
        }
    }

    fn statement(&mut self, code: &str, line: u64) -> Result<()> {
        let words = || code.split(|c| !is_in_name(c));
        let is_relevant = is_in(code)
            || words().any(|word| self.variables.contains_key(word) || word == "FroidurePin");
        if !is_relevant || words().any(|word| word == "import") || code.starts_with("print(") {
            return Ok(());
        }
        if code.starts_with(char::is_whitespace) && !self.values.is_empty() && code.contains('.') {
            refuse!("{} may be in a loop, and code is never run", quoted(code.trim()));
        }
        let (target, expression) = match code.split_once('=') {
            Some((target, value)) if target.trim().chars().all(is_in_name) => {
                (Some(target.trim()), value.trim())
            }
            _ => (None, code.trim()),
        };
        if let Some((owner, call)) = expression.split_once('.')
            && let Some((&place, (method, arguments))) =
                self.variables.get(owner).zip(call.split_once('('))
        {
            if ADDING.contains(&method) && target.is_none() {
                let more = self.gathered(arguments)?;
                self.values[place].maps.extend(more);
                return Ok(());
            } else if ASKING.iter().any(|start| method.starts_with(start)) {
                self.variables.remove(target.unwrap_or_default());
                return Ok(());
            }
        }
        if let Some(&place) = self.variables.get(expression) {
            self.variables.extend(target.map(|name| (name.to_owned(), place)));
            return Ok(());
        }
        let maps = self.gathered(expression)?;
        let is_semigroup = GATHERING[..2].iter().any(|name| expression.contains(name));
        let is_list = expression.starts_with(['[', '{']) || maps.len() > 1;
        self.variables.extend(target.map(|name| (name.to_owned(), self.values.len())));
        self.values.push(Value { maps, line, is_semigroup, is_list, is_used: false });
        Ok(())
    }
}

/// Each semigroup, and each list that goes into none. Failing those, all the transformations are
/// one generating set.
pub(crate) fn read(bytes: &[u8], options: &Options) -> Result<Drafts> {
    let mut script = Script::default();
    for (line, code) in statements(&String::from_utf8_lossy(bytes)) {
        // A list may be empty at first, and be appended to.
        match code.replace(' ', "").strip_suffix("=[]") {
            Some(name) => {
                script.variables.insert(name.to_owned(), script.values.len());
                script.values.push(Value {
                    maps: Vec::new(),
                    line,
                    is_semigroup: false,
                    is_list: true,
                    is_used: false,
                });
            }
            None => script.statement(&code, line).map_err(|error| error.at(line))?,
        }
    }
    script.values.retain(|value| !value.is_used && !value.maps.is_empty());
    let (whole, loose): (Vec<_>, Vec<_>) =
        script.values.into_iter().partition(|value| value.is_semigroup || value.is_list);
    let mut sets: Vec<_> = whole.into_iter().map(|value| (value.maps, value.line)).collect();
    let mut warnings = Vec::new();
    match loose.first().map(|value| value.line) {
        Some(line) if sets.is_empty() => {
            sets.push((loose.into_iter().flat_map(|it| it.maps).collect(), line))
        }
        Some(line) => {
            warnings.push(format!("at line {line}, a Transf outside any list was passed over"))
        }
        None => {}
    }
    let keeps_text = options.keep_text;
    Ok(Box::new(sets.into_iter().map(move |(maps, line)| {
        let written = |map: &Images| format!("Transf({map:?})");
        let text = keeps_text.then(|| {
            format!("[{}]", maps.iter().map(written).collect::<Vec<_>>().join(", ")).into_bytes()
        });
        let description =
            Description::Generated { generators: Generators::Transformations(maps), monoid: false };
        Record { text, warnings: std::mem::take(&mut warnings), ..Record::new(description, line) }
            .into_draft()
    })))
}
