//! Reading a table with blanks.

use std::path::Path;

use semicat_core::SmallTable;

use super::{PartialTable, Subject};
use crate::error::At;
use crate::{Engine, Error, FileAccess, Result};

impl Engine {
    /// Reads a table with `?` for each blank, from a file, from `-` or from the text itself. `base`
    /// is the number of the first element: by default 1, unless the table holds a 0.
    ///
    /// ```
    /// use semicat_engine::{Engine, Enumeration};
    ///
    /// let (engine, mut request) = (Engine::temporary()?, Enumeration::default());
    /// request.partial = Some(engine.partial_table("1 2; 2 ?", request.subject, None)?);
    /// assert_eq!(engine.enumerate(&request)?[0].isomorphism, 2u32.into());
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn partial_table(
        &self,
        source: &str,
        subject: Subject,
        base: Option<u8>,
    ) -> Result<PartialTable> {
        let reads_files = self.file_access == FileAccess::Allowed;
        let looks_like_a_file =
            !source.contains([' ', ',', ';', '[', '\n']) && source.contains(char::is_alphabetic);
        let text = if reads_files && source == "-" {
            std::io::read_to_string(std::io::stdin())
                .map_err(Error::file("read", "standard input"))?
        } else if reads_files && (Path::new(source).exists() || looks_like_a_file) {
            std::io::read_to_string(self.open_file(Path::new(source))?)
                .map_err(Error::file("read", source))?
        } else {
            source.to_owned()
        };
        parse(&text, base, subject == Subject::Semigroupoids).at("the partial table")
    }
}

fn parse(text: &str, base: Option<u8>, has_undefined: bool) -> Result<PartialTable> {
    let text = text.trim_start_matches('\u{feff}');
    let text = if text.trim_start().starts_with('{') {
        let object: serde_json::Value = serde_json::from_str(text).map_err(Error::refused)?;
        let missing = || Error::refused("the JSON object has no \"table\"");
        object.get("table").ok_or_else(missing)?.to_string()
    } else {
        text.lines().filter_map(|line| line.split('#').next()).collect::<Vec<_>>().join("\n")
    };
    let row_ends: &[char] = if text.contains(']') { &[']'] } else { &[';', '\n'] };
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | '[' | '"' | ';');
    let rows =
        text.split(row_ends).map(|row| row.split(is_gap).filter(|word| !word.is_empty()).collect());
    let rows: Vec<Vec<&str>> = rows.filter(|row: &Vec<_>| !row.is_empty()).collect();

    let order = rows.len();
    let holds = |number: usize| rows.iter().flatten().any(|word| word.parse() == Ok(number));
    let first = base.map_or(usize::from(!holds(0) || holds(order)), usize::from);
    let elements = first..first + order;
    let cell = |row: usize, column: usize, word: &str| match (word, word.parse::<usize>()) {
        (_, Ok(number)) if elements.contains(&number) => Ok(Some((number - first) as u8)),
        ("?" | "_" | "*", _) => Ok(None),
        // Semigroups have no undefined product, so there these can only be blanks.
        ("null" | "-" | ".", _) | (_, Ok(0)) => Ok(has_undefined.then_some(SmallTable::UNDEFINED)),
        _ => Err(Error::refused(format_args!(
            "row {row}, column {column} holds `{}`; expected ? for a blank, or an element from {first} to {}",
            word.escape_debug(),
            elements.end - 1
        ))),
    };
    let cells = |(row, words): (usize, &Vec<&str>)| {
        (1..).zip(words).map(|(column, word)| cell(row, column, word)).collect()
    };
    Ok(PartialTable::new(&(1..).zip(&rows).map(cells).collect::<Result<Vec<_>>>()?)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layout_gives_the_same_table() {
        for layout in [
            "1 ?; ? 2",
            "# a comment\n1 _\n* 2\n",
            "0,?;?,1",
            "[[1,0],\n [0,2]]",
            r#"{"name": "x", "table": [[1,null],["?",2]]}"#,
        ] {
            assert_eq!(parse(layout, None, false).unwrap().to_string(), "1 ?; ? 2;", "{layout}");
        }
        assert_eq!(parse("[[1,null],[?,0]]", Some(1), true).unwrap().to_string(), "1 -; ? -;");
    }

    #[test]
    fn faults_are_placed() {
        let fault = |text| parse(text, None, false).unwrap_err().to_string();
        assert!(fault("1 ?; ? 3").contains("row 2, column 2 holds `3`"));
        assert!(fault("1 ?; ?").contains("row 2 has length 1"));
        assert!(fault("").contains("empty"));
    }
}
