//! Terms, and how they are read and printed.

use super::program::Program;
use super::{Identity, SyntaxError, prose};
use crate::Word;

/// Bounds on the recursion in reading and evaluating an identity.
const MAX_DEPTH: usize = 100;
pub(crate) const MAX_VARIABLES: usize = 100;

const MAX_WORD_LENGTH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exponent {
    Integer(u32),
    OmegaPlus(i64),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Variable(u32),
    One,
    Zero,
    /// At least two factors, none of them a product.
    Product(Vec<Term>),
    Power(Box<Term>, Exponent),
}

impl Term {
    /// The same term with each variable replaced, from left to right.
    pub(crate) fn renamed(&self, rename: &mut impl FnMut(u32) -> u32) -> Term {
        match self {
            Term::Variable(variable) => Term::Variable(rename(*variable)),
            Term::One | Term::Zero => self.clone(),
            Term::Product(factors) => {
                Term::Product(factors.iter().map(|factor| factor.renamed(rename)).collect())
            }
            Term::Power(base, exponent) => Term::Power(Box::new(base.renamed(rename)), *exponent),
        }
    }

    /// Whether it mentions the identity element, and whether the zero.
    pub(crate) fn constants(&self) -> [bool; 2] {
        let either = |[a, b]: [bool; 2], [c, d]: [bool; 2]| [a | c, b | d];
        match self {
            Term::Variable(_) => [false; 2],
            Term::One => [true, false],
            Term::Zero => [false, true],
            Term::Product(factors) => factors.iter().map(Term::constants).fold([false; 2], either),
            Term::Power(base, exponent) => {
                either(base.constants(), [*exponent == Exponent::Integer(0), false])
            }
        }
    }

    pub(crate) fn word(&self) -> Option<Word> {
        let short = |length: usize| (1..=MAX_WORD_LENGTH).contains(&length);
        match self {
            Term::Variable(variable) => Some(vec![*variable]),
            Term::Product(factors) => factors.iter().try_fold(Word::new(), |mut word, factor| {
                word.extend(factor.word()?);
                short(word.len()).then_some(word)
            }),
            Term::Power(base, Exponent::Integer(times)) => {
                let (word, times) = (base.word()?, *times as usize);
                short(word.len().saturating_mul(times)).then(|| word.repeat(times))
            }
            _ => None,
        }
    }

    pub(crate) fn text(&self, names: &[String]) -> String {
        match self {
            Term::Variable(variable) => names[*variable as usize].clone(),
            Term::One => "1".to_owned(),
            Term::Zero => "0".to_owned(),
            Term::Product(factors) => {
                let factors: Vec<String> =
                    factors.iter().map(|factor| factor.text(names)).collect();
                let mut text = String::new();
                let mut after_letter = true;
                for factor in &factors {
                    let spaced = !after_letter || factor.starts_with(['0', '1']);
                    if spaced && !text.is_empty() {
                        text.push(' ');
                    }
                    after_letter = factor.chars().all(char::is_alphabetic);
                    text += factor;
                }
                // The variables o and r must not print as a word.
                if prose::find(&text).is_some() { factors.join("*") } else { text }
            }
            Term::Power(base, exponent) => {
                let base = match **base {
                    Term::Product(_) | Term::Power(..) => format!("({})", base.text(names)),
                    _ => base.text(names),
                };
                match exponent {
                    Exponent::Integer(times) => format!("{base}^{times}"),
                    Exponent::OmegaPlus(0) => format!("{base}^w"),
                    Exponent::OmegaPlus(offset) => format!("{base}^(w{offset:+})"),
                }
            }
        }
    }
}

pub(crate) fn parse(text: &str, ordered: bool) -> Result<Identity, SyntaxError> {
    if let Some((at, message)) = prose::find(text) {
        return Err(error_at(at, message));
    }
    let mut parser = Parser::new(text.chars().collect());
    let mut sides = vec![parser.product(0)?];
    let mut relations = Vec::new();
    while parser.peek().is_some() || relations.is_empty() {
        let start = parser.at;
        let relation = parser.relation()?;
        if relation != Relation::Equal && !ordered {
            return Err(error_at(start, "an inequality needs an ordered monoid; here write `=`"));
        }
        relations.push(relation);
        sides.push(parser.product(0)?);
    }
    parser.check_subscripts()?;
    let program = Program::compile(&sides, parser.variables.len());
    Ok(Identity { variables: parser.variables, sides, relations, program })
}

pub(crate) fn error_at(at: usize, message: impl Into<String>) -> SyntaxError {
    SyntaxError { column: at + 1, message: message.into() }
}

#[derive(Default)]
pub(crate) struct Parser {
    pub text: Vec<char>,
    pub at: usize,
    pub variables: Vec<String>,
    /// The first `x0` or `x1`, which could be a product with a constant, and the first `x2` or
    /// higher, which could be a power. Together they are subscripts.
    subscripts: [Option<(usize, char, u32)>; 2],
}

impl Parser {
    pub(crate) fn new(text: Vec<char>) -> Parser {
        Parser { text, ..Parser::default() }
    }

    /// Once all is read, refuses an `x1` or `x2` that may be no subscript.
    pub(crate) fn check_subscripts(&self) -> Result<(), SyntaxError> {
        if let [Some((at, letter, digit)), None] | [None, Some((at, letter, digit))] =
            self.subscripts
        {
            let (sign, other) = if digit < 2 { ('*', "product") } else { ('^', "power") };
            let message = format!(
                "`{letter}{digit}` is ambiguous: write `{letter}_{digit}` for a variable, or \
             `{letter}{sign}{digit}` for a {other}"
            );
            return Err(error_at(at, message));
        }
        Ok(())
    }

    /// The next character that is not white space.
    pub(crate) fn peek(&mut self) -> Option<char> {
        while self.text.get(self.at).is_some_and(|c| c.is_whitespace()) {
            self.at += 1;
        }
        self.text.get(self.at).copied()
    }

    pub(crate) fn take(&mut self, spellings: &[&str]) -> bool {
        self.peek();
        let rest = &self.text[self.at..];
        let fits = |s: &&&str| s.chars().enumerate().all(|(i, c)| rest.get(i) == Some(&c));
        let found = spellings.iter().find(fits);
        self.at += found.map_or(0, |spelling| spelling.chars().count());
        found.is_some()
    }

    pub(crate) fn expected(&mut self, what: &str) -> SyntaxError {
        let found = self.peek().map_or("the end".to_owned(), |c| format!("`{c}`"));
        error_at(self.at, format!("expected {what}, found {found}"))
    }

    fn relation(&mut self) -> Result<Relation, SyntaxError> {
        if self.take(&["==", "=", "≈"]) {
            Ok(Relation::Equal)
        } else if self.take(&["<=", "≤"]) {
            Ok(Relation::AtMost)
        } else if self.take(&[">=", "≥"]) {
            Ok(Relation::AtLeast)
        } else if matches!(self.peek(), Some('+' | '-')) {
            Err(error_at(self.at, "a sum in an exponent needs brackets, as in x^(w+1)"))
        } else {
            Err(self.expected("`=`"))
        }
    }

    pub(crate) fn product(&mut self, depth: usize) -> Result<Term, SyntaxError> {
        let mut factors = Vec::new();
        loop {
            match self.factor(depth)? {
                Term::Product(inner) => factors.extend(inner),
                factor => factors.push(factor),
            }
            let starts_factor = |c: char| c.is_alphanumeric() || "([{".contains(c);
            if !self.take(&["*", "·", "."]) && !self.peek().is_some_and(starts_factor) {
                break;
            }
        }
        Ok(if factors.len() == 1 { factors.remove(0) } else { Term::Product(factors) })
    }

    /// Takes an opening bracket, and gives the one that will close it.
    pub(crate) fn open(&mut self) -> Option<&'static str> {
        let pairs = [("(", ")"), ("[", "]"), ("{", "}")];
        pairs.into_iter().find(|(open, _)| self.take(&[open])).map(|(_, close)| close)
    }

    pub(crate) fn close(&mut self, bracket: &str) -> Result<(), SyntaxError> {
        if self.take(&[bracket]) { Ok(()) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    fn factor(&mut self, depth: usize) -> Result<Term, SyntaxError> {
        if depth > MAX_DEPTH {
            return Err(error_at(self.at, format!("brackets nest more than {MAX_DEPTH} deep")));
        }
        let base = if let Some(bracket) = self.open() {
            let inner = self.product(depth + 1)?;
            self.close(bracket)?;
            inner
        } else {
            self.atom()?
        };
        if !self.take(&["^"]) {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        if matches!(self.text[self.at..], ['.', '0'..='9', ..]) {
            return Err(error_at(self.at, "an exponent is a whole number; for a product, write *"));
        }
        if self.peek() == Some('^') {
            return Err(error_at(self.at, "a power of a power needs brackets, as in (x^2)^w"));
        }
        Ok(match exponent {
            Exponent::Integer(1) => base,
            _ => Term::Power(Box::new(base), exponent),
        })
    }

    pub(crate) fn atom(&mut self) -> Result<Term, SyntaxError> {
        let (next, start) = (self.peek(), self.at);
        match next {
            Some('ω') => Err(error_at(start, "ω is an exponent: write x^ω")),
            Some(letter) if letter.is_alphabetic() => self.variable(letter),
            _ => match self.number()? {
                Some(0) if self.at == start + 1 => Ok(Term::Zero),
                Some(1) if self.at == start + 1 => Ok(Term::One),
                Some(_) => Err(error_at(start, "the only constants are 1 and 0; a power is x^2")),
                None => Err(self.expected("a variable, 1, 0 or a bracket")),
            },
        }
    }

    fn variable(&mut self, letter: char) -> Result<Term, SyntaxError> {
        let start = self.at;
        let underscored = self.text.get(start + 1) == Some(&'_');
        self.at += 1 + usize::from(underscored);
        let name = match self.number()? {
            None if underscored => return Err(self.expected("a number after `_`")),
            None => letter.to_string(),
            Some(subscript) => {
                if !underscored {
                    self.subscripts[usize::from(subscript >= 2)]
                        .get_or_insert((start, letter, subscript));
                }
                format!("{letter}_{subscript}")
            }
        };
        let known = self.variables.iter().position(|known| *known == name);
        let number = known.unwrap_or(self.variables.len());
        if number == MAX_VARIABLES {
            return Err(error_at(start, format!("more than {MAX_VARIABLES} variables")));
        }
        if known.is_none() {
            self.variables.push(name);
        }
        Ok(Term::Variable(number as u32))
    }

    /// The digits that stand right here, if any.
    fn number(&mut self) -> Result<Option<u32>, SyntaxError> {
        let start = self.at;
        let digits: String = self.text[start..].iter().take_while(|c| c.is_ascii_digit()).collect();
        self.at += digits.len();
        let read = || digits.parse().map_err(|_| error_at(start, "the number is too large"));
        (!digits.is_empty()).then(read).transpose()
    }

    fn exponent(&mut self) -> Result<Exponent, SyntaxError> {
        let bracket = self.open();
        let exponent = if self.take(&["w", "ω", "\\omega", "omega"]) {
            let minus = bracket.is_some() && self.take(&["-", "−"]);
            if minus || (bracket.is_some() && self.take(&["+"])) {
                self.peek();
                let offset = i64::from(self.number()?.ok_or_else(|| self.expected("a number"))?);
                Exponent::OmegaPlus(if minus { -offset } else { offset })
            } else {
                Exponent::OmegaPlus(0)
            }
        } else if matches!(self.peek(), Some('-' | '−')) {
            let message = "a semigroup has no negative powers; the inverse in a group is x^(w-1)";
            return Err(error_at(self.at, message));
        } else {
            let what = "an exponent such as 2, w or (w-1)";
            Exponent::Integer(self.number()?.ok_or_else(|| self.expected(what))?)
        };
        bracket.map_or(Ok(()), |bracket| self.close(bracket))?;
        Ok(exponent)
    }
}
