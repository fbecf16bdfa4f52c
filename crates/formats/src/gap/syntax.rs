//! Parses GAP's expressions into terms. Variables are filled in, and nothing else is evaluated.

use std::collections::{BTreeSet, HashMap};

use super::skipping::changes_its_argument;
use super::term::{Orbit, Term};
use super::tokens::is_word_byte;
use super::variables::Variable;
use crate::error::{Result, refuse};
use crate::input::{Allowance, Input};

const OWN_FIELD: &str = "the field `semigroup` of a record is picked out";

pub(super) struct Parser {
    pub input: Input,
    pub variables: HashMap<String, Variable>,
    /// The variables that have been filled in, for the caller to clear.
    pub used: Vec<String>,
    /// Whether something that may change a variable has been called, for the caller to clear.
    pub may_change: bool,
    /// Whether a list has been changed in place, for the caller to clear.
    pub has_changed: bool,
    /// The variables that the script's own functions may assign or change.
    pub side_effects: BTreeSet<String>,
    pub allowance: Allowance,
    /// The brackets that are open.
    pub depth: usize,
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
            side_effects,
            allowance,
            depth: 0,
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
    pub fn operators(&mut self, mut left: Term) -> Result<Term> {
        while let Some(operator) = self.operator() {
            let mut right = self.operand()?;
            if operator == "*" && self.eat("^") {
                right = combined(right, "^", self.operand()?);
            }
            left = combined(left, operator, right);
        }
        Ok(left)
    }

    pub fn operator(&mut self) -> Option<&'static str> {
        const OPERATORS: [&str; 16] = [
            "->", "<>", "<=", ">=", "+", "-", "*", "/", "^", "=", "<", ">", "mod ", "and ", "or ",
            "in ",
        ];
        self.peek_within_expression().filter(|byte| !b",])".contains(byte))?;
        OPERATORS.into_iter().find(|operator| self.eat(operator))
    }

    fn operand(&mut self) -> Result<Term> {
        self.input.count_values(1)?;
        let mut negative = false;
        while self.eat("-") {
            negative = !negative;
        }
        let term = match self.peek() {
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
        };
        Ok(match term {
            _ if !negative => term,
            Term::Integer(value) => Term::Integer(-value),
            _ if term.is_name("infinity") => Term::Name("-infinity".to_owned()),
            _ => Term::Unknown("a value is negated".to_owned()),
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
        let mut items = self.arguments(")")?;
        match (points(&items), items.pop()) {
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

    /// Parses the rest of an operand that starts with `word`.
    pub fn named(&mut self, word: String) -> Result<Term> {
        let mut term = match (word.as_str(), self.peek_within_expression()) {
            ("function", _) => {
                self.skip_block(&word);
                return Ok(Term::function());
            }
            ("rec", Some(b'(')) => self.record()?,
            (_, Some(b'(')) => {
                let arguments = self.arguments(")")?;
                self.may_change |= changes_its_argument(&word) || self.is_own_function(&word);
                mapped(&word, arguments)
            }
            _ => self.value_of(word)?,
        };
        loop {
            match self.peek_within_expression() {
                Some(b'[') if self.token_end == self.space_end => drop(self.arguments("]")?),
                Some(b'!') if self.input.eat("!.") => drop(self.word()),
                Some(b'{') => drop(self.arguments("}")?),
                Some(b'.') if self.input.peek_at(1).is_some_and(is_word_byte) => {
                    self.input.next_byte();
                    if self.word().is_some_and(|field| field == "semigroup")
                        && matches!(term, Term::Name(_))
                    {
                        term = Term::Unknown(OWN_FIELD.to_owned());
                        continue;
                    }
                }
                _ => return Ok(term),
            }
            term = Term::Unknown("a part of a value is picked out".to_owned());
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

/// A call, with `List(items, Constructor)` written out.
fn mapped(function: &str, arguments: Vec<Term>) -> Term {
    match (function, arguments.as_slice()) {
        ("List", [Term::List(items), Term::Name(constructor)]) if constructor.len() < 64 => {
            Term::List(
                items.iter().map(|item| Term::call(constructor, vec![item.clone()])).collect(),
            )
        }
        // Our export ends so. The records' semigroups have been read already.
        ("List", [_, Term::Unknown(reason)]) if reason == OWN_FIELD => {
            Term::Name("semigroups".to_owned())
        }
        _ => Term::call(function, arguments),
    }
}

/// The few uses of operators that only spell a value.
fn combined(left: Term, operator: &str, right: Term) -> Term {
    match (operator, &left, left.as_call(), right.as_call()) {
        ("->", Term::Name(_), _, Some((constructor, [argument]))) if *argument == left => {
            Term::Name(constructor.to_owned())
        }
        ("->", ..) if matches!(&right, Term::Unknown(reason) if reason == OWN_FIELD) => right,
        ("->", ..) => Term::function(),
        ("^", _, Some(("Z", [size])), _) if right == Term::Integer(0) => {
            Term::call("One", vec![Term::call("GF", vec![size.clone()])])
        }
        ("*", Term::List(_), _, Some(("One", [ring]))) => {
            Term::call("Matrix", vec![ring.clone(), left])
        }
        ("*", _, Some(("One", [ring])), _) => Term::call("Matrix", vec![ring.clone(), right]),
        _ => Term::Unknown(format!("a value is computed with `{}`", operator.trim())),
    }
}
