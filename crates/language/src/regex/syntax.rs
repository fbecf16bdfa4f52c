//! Reading a regular expression. From loosest to tightest: `|`, `&`, product, `!`, repetition.

use semicat_core::identities::SyntaxError;

/// A bound on the recursion in reading and compiling.
const MAX_DEPTH: usize = 200;

#[derive(Debug)]
pub(super) enum Expression {
    /// One of the listed letters, or one of the others.
    Letters {
        listed: Ranges,
        negated: bool,
    },
    /// With no choices, the empty language.
    Union(Vec<Expression>),
    /// With no factors, the empty word.
    Product(Vec<Expression>),
    Complement(Box<Expression>),
    Repeat {
        body: Box<Expression>,
        least: u32,
        most: Option<u32>,
    },
}

/// A set of letters, as the ends of disjoint ranges in order. One range can span most of Unicode.
#[derive(Debug, Default)]
pub(super) struct Ranges(Vec<(char, char)>);

impl Ranges {
    fn new(mut ranges: Vec<(char, char)>) -> Ranges {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let overlaps = next.0 <= kept.1;
            if overlaps {
                kept.1 = kept.1.max(next.1);
            }
            overlaps
        });
        Ranges(ranges)
    }

    pub(super) fn contains(&self, letter: char) -> bool {
        let at = self.0.partition_point(|&(_, last)| last < letter);
        self.0.get(at).is_some_and(|&(first, _)| first <= letter)
    }
}

type Parsed<T = Expression> = Result<T, SyntaxError>;

/// The expression and its alphabet: the one given, or else the letters used, sorted.
pub(super) fn parse(text: &str, alphabet: Option<Vec<char>>) -> Parsed<(Expression, Vec<char>)> {
    let mut parser =
        Parser { text: text.chars().collect(), at: 0, alphabet, used: Vec::new(), first_one: None };
    let expression = parser.union(0)?;
    if parser.peek().is_some() {
        return Err(error_at(parser.at, "this `)` closes nothing"));
    }
    if let Some(alphabet) = parser.alphabet {
        return Ok((expression, alphabet));
    }
    if let Some((at, word, sign)) = spelt_operator(&parser.text) {
        let message =
            format!("`{word}` could be letters or mean {sign}: give the alphabet, or write {sign}");
        return Err(error_at(at, message));
    }
    let used: Vec<char> = Ranges::new(parser.used).0.into_iter().flat_map(|(a, z)| a..=z).collect();
    let digits = used.iter().filter(|c| c.is_ascii_digit()).count();
    if let Some(at) = parser.first_one.filter(|_| digits == 1 && used.len() > 1) {
        let message = "1 could be a letter or the empty word: give the alphabet, or write ()";
        return Err(error_at(at, message));
    }
    Ok((expression, used))
}

/// The first word that is a usual spelling of one of our signs, with its place and that sign.
fn spelt_operator(text: &[char]) -> Option<(usize, String, &'static str)> {
    let mut end = 0;
    text.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic()).find_map(|letters| {
        let start = end;
        end += letters.len();
        let is_spaced = text.get(end).is_some_and(|c| c.is_whitespace());
        let word: String = letters.iter().collect();
        let sign = match word.as_str() {
            "or" | "OR" | "U" | "union" if is_spaced && start > 0 => "|",
            "and" | "AND" if is_spaced && start > 0 => "&",
            "not" | "NOT" if is_spaced || text.get(end) == Some(&'(') => "!",
            "eps" | "epsilon" | "lambda" | "λ" | "Λ" | "ϵ" => "()",
            "Σ" => ".",
            "Ø" => "∅",
            _ => return None,
        };
        Some((start, word, sign))
    })
}

fn error_at(at: usize, message: impl Into<String>) -> SyntaxError {
    SyntaxError { column: at + 1, message: message.into() }
}

fn complement(expression: Expression) -> Expression {
    Expression::Complement(Box::new(expression))
}

struct Parser {
    text: Vec<char>,
    at: usize,
    alphabet: Option<Vec<char>>,
    /// The letters and ranges met.
    used: Vec<(char, char)>,
    /// Where the letter 1 first occurs.
    first_one: Option<usize>,
}

impl Parser {
    /// The next character that is not white space.
    fn peek(&mut self) -> Option<char> {
        self.at += self.text[self.at..].iter().take_while(|c| c.is_whitespace()).count();
        self.text.get(self.at).copied()
    }

    fn take(&mut self, any_of: &str) -> bool {
        let found = self.peek().is_some_and(|c| any_of.contains(c));
        self.at += usize::from(found);
        found
    }

    fn expected(&mut self, what: &str) -> SyntaxError {
        let found = self.peek().map_or("the end".to_owned(), |c| format!("`{c}`"));
        error_at(self.at, format!("expected {what}, found {found}"))
    }

    fn require(&mut self, closer: &str) -> Parsed<()> {
        if self.take(closer) { Ok(()) } else { Err(self.expected(&format!("`{closer}`"))) }
    }

    fn deeper(&self, depth: usize) -> Parsed<usize> {
        let too_deep = || error_at(self.at, format!("operators nest more than {MAX_DEPTH} deep"));
        (depth < MAX_DEPTH).then_some(depth + 1).ok_or_else(too_deep)
    }

    fn union(&mut self, depth: usize) -> Parsed {
        let mut choices = vec![self.intersection(depth)?];
        while self.take("|∪") {
            choices.push(self.intersection(depth)?);
        }
        Ok(Expression::Union(choices))
    }

    fn intersection(&mut self, depth: usize) -> Parsed {
        let first = self.product(depth)?;
        if !matches!(self.peek(), Some('&' | '∩')) {
            return Ok(Expression::Product(first));
        }
        let (mut complements, mut factors) = (Vec::new(), first);
        loop {
            if factors.is_empty() {
                return Err(self.expected("an expression on each side of `&`"));
            }
            complements.push(complement(Expression::Product(factors)));
            if !self.take("&∩") {
                return Ok(complement(Expression::Union(complements)));
            }
            factors = self.product(depth)?;
        }
    }

    fn product(&mut self, depth: usize) -> Parsed<Vec<Expression>> {
        let mut factors = Vec::new();
        while self.peek().is_some_and(|c| !"|∪&∩)".contains(c)) {
            factors.push(self.factor(depth)?);
        }
        Ok(factors)
    }

    fn factor(&mut self, depth: usize) -> Parsed {
        if self.take("!~¬") {
            return Ok(complement(self.factor(self.deeper(depth)?)?));
        }
        let mut factor = self.atom(depth)?;
        for repeats in 0.. {
            let Some((least, most)) = self.repetition()? else { break };
            if repeats == 4 {
                return Err(error_at(self.at - 1, "too many repetition operators in a row"));
            }
            factor = Expression::Repeat { body: Box::new(factor), least, most };
        }
        Ok(factor)
    }

    fn repetition(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let raised = self.take("^");
        let bounds = if self.take("*") {
            (0, None)
        } else if self.take("+") {
            (1, None)
        } else if self.take("?") {
            (0, Some(1))
        } else if self.take("{") {
            let (start, least) = (self.at, self.number()?);
            let most = match self.take(",") {
                false => Some(least),
                true if self.peek() == Some('}') => None,
                true => Some(self.number()?),
            };
            if most.is_some_and(|most| most < least) {
                return Err(error_at(start, "the lower bound is above the upper one"));
            }
            self.require("}")?;
            (least, most)
        } else if raised {
            let times = self.number()?;
            (times, Some(times))
        } else {
            return Ok(None);
        };
        Ok(Some(bounds))
    }

    fn number(&mut self) -> Parsed<u32> {
        self.peek();
        let start = self.at;
        let digits: String = self.text[start..].iter().take_while(|c| c.is_ascii_digit()).collect();
        if digits.is_empty() {
            return Err(self.expected("a number"));
        }
        self.at += digits.len();
        digits.parse().map_err(|_| error_at(start, "the number is too large"))
    }

    fn atom(&mut self, depth: usize) -> Parsed {
        let next = self.peek();
        let declared = self.alphabet.as_ref().map(|all| next.is_some_and(|c| all.contains(&c)));
        if self.take("(") {
            let inner = self.union(self.deeper(depth)?)?;
            self.require(")").map(|()| inner)
        } else if self.take("[") {
            self.class()
        } else if self.take(".") {
            Ok(Expression::Letters { listed: Ranges::default(), negated: true })
        } else if (declared != Some(true) && self.take("ε"))
            || (declared == Some(false) && self.take("1"))
        {
            Ok(Expression::Product(Vec::new()))
        } else if self.take("∅") || (declared == Some(false) && self.take("0")) {
            Ok(Expression::Union(Vec::new()))
        } else {
            let letter = self.letter()?;
            Ok(Expression::Letters { listed: Ranges(vec![(letter, letter)]), negated: false })
        }
    }

    fn class(&mut self) -> Parsed {
        let (negated, mut listed) = (self.take("^"), Vec::new());
        while !self.take("]") {
            if self.peek().is_none() {
                return Err(self.expected("`]`"));
            }
            let (start, first) = (self.at, self.letter()?);
            let last = if self.take("-") { self.letter()? } else { first };
            if last < first {
                return Err(error_at(start, "the range runs backwards"));
            }
            self.used.push((first, last));
            listed.push((first, last));
        }
        Ok(Expression::Letters { listed: Ranges::new(listed), negated })
    }

    fn letter(&mut self) -> Parsed<char> {
        let escaped = self.take("\\");
        let declared = |c: char| self.alphabet.as_ref().map(|alphabet| alphabet.contains(&c));
        let is_letter = |&c: &char| match escaped {
            true => !c.is_alphanumeric() && !c.is_whitespace(),
            false => c.is_alphanumeric() || (declared(c) == Some(true) && !OPERATORS.contains(c)),
        };
        let Some(letter) = self.text.get(self.at).copied().filter(is_letter) else {
            return Err(self.expected(if escaped { "a symbol after `\\`" } else { "a letter" }));
        };
        if declared(letter) == Some(false) {
            return Err(error_at(self.at, format!("`{letter}` is not in the alphabet")));
        }
        self.used.push((letter, letter));
        if letter == '1' {
            self.first_one.get_or_insert(self.at);
        }
        self.at += 1;
        Ok(letter)
    }
}

/// Symbols that need a backslash to be letters.
const OPERATORS: &str = "|∪&∩!~¬*+?^.()[]{}\\∅";
