//! `List(items, x -> expression)`, which is read as the expression once for each item.

use super::closures;
use super::syntax::Parser;
use super::term::Term;
use super::tokens::is_word_byte;
use crate::error::Result;
use crate::input::Input;

pub(super) const OWN_FIELD: &str = "the field `semigroup` of a record is picked out";

/// What one reading of an expression costs, besides its length.
const READING: usize = 32;

impl Parser {
    /// Whether `name ->` comes next.
    pub fn arrow_is_next(&mut self) -> bool {
        self.peek();
        let text = self.input.ahead(80);
        let length = text.iter().take_while(|&&byte| is_word_byte(byte)).count();
        length > 0 && text[length..].trim_ascii_start().starts_with(b"->")
    }

    /// Parses the function that comes next, and gives its values on a list if they can be known.
    pub fn mapped(&mut self, list: &Term) -> Result<Term> {
        let name = self.word().unwrap_or_default();
        self.eat("->");
        self.peek();
        let (start, line) = (self.input.position(), self.input.line());
        let outer = self.variables.remove(&name);
        let result = self.expression().and_then(|body| {
            // Our export ends so. The records' semigroups have been read already.
            if matches!(&body, Term::Unknown(reason) if reason == OWN_FIELD) {
                return Ok(Term::Name("semigroups".to_owned()));
            }
            let items = closures::listed(list, &mut self.allowance)?;
            let marked = self.input.marked();
            let from = marked.len().checked_sub((self.input.position() - start) as usize);
            let text = from.map(|from| marked[from..].to_vec());
            match items.zip(text).filter(|_| !self.may_change) {
                Some((items, text)) => self.each(&name, items, &text, line),
                None => Ok(Term::call("List", vec![list.clone(), Term::function()])),
            }
        });
        self.variables.remove(&name);
        self.variables.extend(outer.map(|variable| (name, variable)));
        result
    }

    fn each(&mut self, name: &str, items: Vec<Term>, body: &[u8], line: u64) -> Result<Term> {
        let (place, used) = ((self.token_end, self.space_end, self.on_new_line), self.used.len());
        let value = |item: Term| {
            if item == Term::Hole {
                return Ok(item);
            }
            self.allowance.spend(READING + body.len())?;
            self.bind(name.to_owned(), item);
            let outer = std::mem::replace(&mut self.input, Input::from_bytes(body.to_vec(), line));
            (self.token_end, self.space_end) = (0, 0);
            let value = self.expression();
            self.input = outer;
            self.used.truncate(used);
            value
        };
        let values = items.into_iter().map(value).collect::<Result<_>>();
        (self.token_end, self.space_end, self.on_new_line) = place;
        values.map(Term::List)
    }
}
