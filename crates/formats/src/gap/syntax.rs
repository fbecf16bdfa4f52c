//! Parses GAP's expressions, filling in variables and [evaluating](super::evaluate) as it goes.

use std::collections::{BTreeSet, HashMap};

use super::evaluate;
use super::mapping::OWN_FIELD;
use super::skipping::changes_its_argument;
use super::term::{Orbit, Term};
use super::tokens::is_word_byte;
use super::variables::Variable;
use crate::error::{Result, refuse};
use crate::input::{Allowance, Input};

/// Operators with how tightly they bind. A sign binds between `*` and `^`.
#[rustfmt::skip]
const OPERATORS: [(&str, u8); 16] = [
    ("->", 0), ("<>", 3), ("<=", 3), (">=", 3), ("+", 4), ("-", 4), ("*", 5), ("/", 5), ("^", POWER),
    ("=", 3), ("<", 3), (">", 3), ("mod", 5), ("and", 2), ("or", 1), ("in", 3),
];
const POWER: u8 = 6;

pub(super) struct Parser {
    pub input: Input,
    pub variables: HashMap<String, Variable>,
    /// The variables that have been filled in, for the caller to clear.
    pub used: Vec<String>,
    /// Whether something that may change a variable has been called, for the caller to clear.
    pub may_change: bool,
    /// Whether a list has been changed in place, for the caller to clear.
    pub has_changed: bool,
    /// The variables whose semigroups were replaced by unknown values, for the caller to clear.
    pub replaced: Vec<String>,
    /// The variables that the script's own functions may assign or change.
    pub side_effects: BTreeSet<String>,
    pub allowance: Allowance,
    /// The brackets that are open.
    pub depth: usize,
    /// Those of them that hold a function's arguments.
    calls: usize,
    /// Where the last token ended, and where the white space after it did.
    pub token_end: u64,
    pub space_end: u64,
    pub on_new_line: bool,
}

impl Parser {
    pub fn new(input: Input) -> Parser {
        let (variables, used, side_effects, allowance) = Default::default();
        Parser {
            input,
            variables,
            used,
            may_change: false,
            has_changed: false,
            replaced: Vec::new(),
            side_effects,
            allowance,
            depth: 0,
            calls: 0,
            token_end: 0,
            space_end: 0,
            on_new_line: true,
        }
    }

    /// Goes on with other text, and the same variables.
    pub fn restart(&mut self, input: Input) {
        let (variables, allowance) =
            (std::mem::take(&mut self.variables), std::mem::take(&mut self.allowance));
        let side_effects = std::mem::take(&mut self.side_effects);
        *self = Parser { variables, side_effects, allowance, ..Parser::new(input) };
    }

    pub fn expression(&mut self) -> Result<Term> {
        let first = self.operand()?;
        self.operators(first)
    }

    /// Parses the rest of an expression that starts with `left`.
    pub fn operators(&mut self, left: Term) -> Result<Term> {
        let value = self.binding(left, 1)?;
        if self.operator().is_none() {
            return Ok(value);
        }
        let mut body = Term::Hole;
        while self.eat("->") {
            let first = self.operand()?;
            body = self.binding(first, 1)?;
        }
        Ok(match body.as_call() {
            Some((constructor, [argument]))
                if matches!(value, Term::Name(_)) && *argument == value && !self.may_change =>
            {
                Term::Name(constructor.to_owned())
            }
            _ => Term::function(),
        })
    }

    /// Applies the operators that bind at least as tightly as `level`.
    fn binding(&mut self, mut left: Term, level: u8) -> Result<Term> {
        while let Some((operator, own)) = self.operator().filter(|&(_, own)| own >= level) {
            self.eat(operator);
            let first = self.operand()?;
            let right = self.binding(first, own + 1)?;
            left = evaluate::binary(left, operator, right, &mut self.allowance);
        }
        Ok(left)
    }

    /// The operator that comes next. No printed value starts with `*`, `/`, `^` or `+`, so those
    /// carry an expression over a line break.
    pub fn operator(&mut self) -> Option<(&'static str, u8)> {
        let byte = self.peek().filter(|byte| !b",])".contains(byte))?;
        if self.peek_within_expression().is_none() && !b"*/^+".contains(&byte) {
            return None;
        }
        let text = self.input.ahead(4);
        OPERATORS.into_iter().find(|(operator, _)| {
            text.strip_prefix(operator.as_bytes()).is_some_and(|rest| {
                !is_word_byte(byte) || !rest.first().copied().is_some_and(is_word_byte)
            })
        })
    }

    fn operand(&mut self) -> Result<Term> {
        self.input.count_values(1)?;
        let mut negative = false;
        while self.eat("-") {
            negative = !negative;
        }
        let mut term = self.primary()?;
        if !negative {
            return Ok(term);
        }
        if self.operator().is_some_and(|(_, level)| level == POWER) {
            self.eat("^");
            term = evaluate::binary(term, "^", self.primary()?, &mut self.allowance);
        }
        Ok(evaluate::negated(term))
    }

    fn primary(&mut self) -> Result<Term> {
        Ok(match self.peek() {
            Some(b'0'..=b'9') => self.integer()?,
            Some(b'[') => {
                self.open()?;
                self.list(Vec::new())?
            }
            Some(b'(') => self.parenthesised()?,
            Some(quote @ (b'"' | b'\'')) => Term::Text(self.string(quote)?),
            Some(b'<') => self.view()?,
            _ => match self.word() {
                Some(word) => self.named(word)?,
                None => return Err(self.unexpected("a value")),
            },
        })
    }

    /// Parses the rest of an open list, of which `items` have been read with no comma after them.
    pub fn list(&mut self, mut items: Vec<Term>) -> Result<Term> {
        while items.is_empty() || self.eat(",") {
            match self.peek() {
                Some(b']') => break,
                Some(b',') => {
                    self.input.count_values(1)?;
                    items.push(Term::Hole);
                }
                _ => items.push(self.expression()?),
            }
        }
        if self.eat("..") {
            let last = self.expression()?;
            self.close("]")?;
            return range(&items, &last, &mut self.allowance);
        }
        self.close("]")?;
        match points(&items) {
            Some(points) if self.orbit_is_next() => self.orbits(Orbit { points, is_cycle: false }),
            _ => Ok(Term::List(items)),
        }
    }

    /// The prompt puts no space between the orbits of one element, but may break the line.
    fn orbit_is_next(&mut self) -> bool {
        matches!(self.peek_within_expression(), Some(b'(' | b'['))
            && (self.on_new_line
                || self.token_end == self.space_end
                || self.input.peek() == Some(b'('))
            && self
                .input
                .peek_at(1)
                .is_some_and(|byte| byte.is_ascii_digit() || self.input.peek() == Some(b'('))
    }

    fn orbits(&mut self, first: Orbit) -> Result<Term> {
        let mut orbits = vec![first];
        while self.orbit_is_next() {
            let is_cycle = self.peek() == Some(b'(');
            let items = self.arguments(if is_cycle { ")" } else { "]" })?;
            let Some(points) = points(&items) else { refuse!("a cycle must hold only numbers") };
            orbits.push(Orbit { points, is_cycle });
        }
        Ok(Term::Orbits(orbits))
    }

    fn parenthesised(&mut self) -> Result<Term> {
        let start = self.input.position();
        let mut items = self.arguments(")")?;
        let marked = self.input.marked();
        let text = &marked[marked.len().saturating_sub((self.input.position() - start) as usize)..];
        let is_computed =
            text.iter().any(|byte| byte.is_ascii_alphabetic() || b"+-*/^".contains(byte));
        match (points(&items), items.pop()) {
            (_, Some(only)) if items.is_empty() && is_computed => Ok(only),
            (_, None) => Ok(Term::Orbits(vec![Orbit { points: Vec::new(), is_cycle: true }])),
            (Some(points), _) => self.orbits(Orbit { points, is_cycle: true }),
            (None, Some(only)) if items.is_empty() => Ok(only),
            _ => Ok(Term::Unknown("a cycle's points are computed".to_owned())),
        }
    }

    /// Parses from the opening bracket that comes next to `closing`.
    fn arguments(&mut self, closing: &str) -> Result<Vec<Term>> {
        self.open()?;
        let mut arguments = Vec::new();
        while self.peek() != closing.bytes().next() && (arguments.is_empty() || self.eat(",")) {
            arguments.push(self.expression()?);
        }
        self.close(closing)?;
        Ok(arguments)
    }

    /// Parses the arguments of a function, and applies it.
    fn call(&mut self, function: &str) -> Result<Term> {
        self.open()?;
        let mut arguments = Vec::new();
        while self.peek() != Some(b')') && (arguments.is_empty() || self.eat(",")) {
            if let ("List", [list]) = (function, arguments.as_slice())
                && self.arrow_is_next()
            {
                let values = self.mapped(list)?;
                return self.close(")").map(|()| values);
            }
            arguments.push(self.expression()?);
        }
        self.close(")")?;
        self.may_change |= changes_its_argument(function) || self.is_own_function(function);
        if function.contains("AssignGeneratorVar") {
            self.assign_generators(arguments.first());
        }
        Ok(match self.may_change {
            true => Term::call(function, arguments),
            false => evaluate::call(function, arguments, &mut self.allowance),
        })
    }

    /// Parses the rest of an operand that starts with `word`.
    pub fn named(&mut self, word: String) -> Result<Term> {
        let term = match (word.as_str(), self.peek_within_expression()) {
            ("function", _) => {
                self.skip_block(&word);
                return Ok(Term::function());
            }
            ("rec", Some(b'(')) => self.record()?,
            (_, Some(b'(')) => {
                self.calls += 1;
                let value = self.call(&word);
                self.calls -= 1;
                value?
            }
            _ => self.value_of(word)?,
        };
        self.parts(term)
    }

    /// Parses what picks parts of a value, such as `[2]`, `{[1, 2]}` and `.1`.
    fn parts(&mut self, mut term: Term) -> Result<Term> {
        let (mut is_item, mut after_sublist) = (false, false);
        loop {
            term = match self.peek_within_expression() {
                Some(byte @ (b'[' | b'{')) if byte == b'{' || self.token_end == self.space_end => {
                    let index = self.arguments(if byte == b'[' { "]" } else { "}" })?;
                    // After a sublist, GAP picks from each of its items.
                    let is_known = !self.may_change && !after_sublist;
                    (is_item, after_sublist) = (byte == b'[', byte == b'{');
                    match is_known {
                        true => evaluate::item(&term, &index, after_sublist, &mut self.allowance),
                        false => evaluate::part(),
                    }
                }
                Some(b'!') if self.input.eat("!.") => {
                    self.word();
                    evaluate::part()
                }
                Some(b'.') if self.input.peek_at(1).is_some_and(is_word_byte) => {
                    self.input.next_byte();
                    match (self.word().unwrap_or_default(), &term) {
                        (field, Term::Name(_)) if field == "semigroup" => {
                            Term::Unknown(OWN_FIELD.to_owned())
                        }
                        (field, _) => evaluate::field(&term, &field, &mut self.allowance),
                    }
                }
                // A variable would share this list with its parent, and changes are not followed
                // from one to the other.
                _ if is_item
                    && self.calls == 0
                    && matches!(term, Term::List(_) | Term::Record(_)) =>
                {
                    return Ok(evaluate::part());
                }
                _ => return Ok(term),
            };
        }
    }

    fn record(&mut self) -> Result<Term> {
        self.open()?;
        let mut fields = Vec::new();
        while let Some(name) = self.word() {
            if !self.eat(":=") {
                return Err(self.unexpected("`:=`"));
            }
            fields.push((name, self.expression()?));
            if !self.eat(",") {
                break;
            }
        }
        self.close(")")?;
        Ok(Term::Record(fields))
    }

    /// What the prompt shows between angle brackets.
    fn view(&mut self) -> Result<Term> {
        self.open()?;
        let mut words = Vec::new();
        while words.len() < 4
            && let Some(word) = self.word()
        {
            words.push(word);
        }
        let words = words.join(" ");
        let term = match words.as_str() {
            "bipartition" | "block bijection" if self.eat(":") => {
                let mut blocks = vec![self.operand()?];
                while self.eat(",") {
                    blocks.push(self.operand()?);
                }
                Term::call("Bipartition", vec![Term::List(blocks)])
            }
            "identity partial perm on" if self.peek() == Some(b'[') => {
                let domain = Term::integers(self.operand()?.each(Term::integer)?);
                Term::call("PartialPerm", vec![domain.clone(), domain])
            }
            "empty partial perm" => Term::call("EmptyPartialPerm", Vec::new()),
            _ => return Ok(self.summary(words)),
        };
        self.close(">")?;
        Ok(term)
    }

    fn summary(&mut self, words: String) -> Term {
        let (mut text, mut open) = (words.into_bytes(), 1);
        while let Some(byte) = self.input.next_byte() {
            open += i64::from(byte == b'<') - i64::from(byte == b'>');
            if open == 0 {
                break;
            }
            text.push(byte);
        }
        self.depth -= 1;
        Term::Summary(
            String::from_utf8_lossy(&text).split_whitespace().collect::<Vec<_>>().join(" "),
        )
    }
}

fn points(items: &[Term]) -> Option<Vec<i64>> {
    let point = |item: &Term| if let Term::Integer(point) = item { Some(*point) } else { None };
    items.iter().map(point).collect()
}

pub(super) fn range(start: &[Term], last: &Term, allowance: &mut Allowance) -> Result<Term> {
    let (first, step, last) = match (points(start).as_deref(), last) {
        (Some(&[first]), &Term::Integer(last)) => (first, 1, last),
        (Some(&[first, second]), &Term::Integer(last)) => {
            (first, i128::from(second) - i128::from(first), last)
        }
        _ => return Ok(Term::Unknown("the ends of a range are computed".to_owned())),
    };
    let span = i128::from(last) - i128::from(first);
    if step == 0 || span % step != 0 {
        refuse!("the range from {first} in steps of {step} misses {last}");
    }
    let length = (span / step + 1).max(0);
    allowance.spend(usize::try_from(length).unwrap_or(usize::MAX))?;
    Ok(Term::integers((0..length).map(|index| (i128::from(first) + index * step) as i64)))
}
