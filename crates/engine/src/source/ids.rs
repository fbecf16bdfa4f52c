//! A file of IDs as a source.

use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};
use std::sync::Arc;

use semicat_catalogue::Catalogue;
use semicat_core::IdPrefix;

use super::{shipped, stored};
use crate::error::At;
use crate::{Engine, Entry, Error, Given, Place, Result};

type Reader = Box<dyn Read + Send>;

/// The IDs of a file, and the snapshot in which they are looked up.
pub(crate) struct IdList {
    catalogue: Catalogue,
    ids: Vec<(Place, IdPrefix)>,
}

/// The words of a line. A list from Python or GAP, and a column of CSV, will do as well.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let line = line.split('#').next().unwrap_or_default();
    let is_gap = |c: char| c.is_whitespace() || ",;\"'[]\u{feff}".contains(c);
    line.split(is_gap).filter(|word| !word.is_empty())
}

fn is_heading(word: &&str) -> bool {
    word.eq_ignore_ascii_case("id")
}

/// Whether the whole lines of `start` show that it is no list of IDs.
fn starts_otherwise(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let (lines, _) = text.rsplit_once('\n').unwrap_or_default();
    let first = lines.lines().flat_map(words).find(|word| !is_heading(word));
    first.is_some_and(|word| word.parse::<IdPrefix>().is_err())
}

/// Whether the text starts with IDs, perhaps under the heading `id`. Returns the reader unread.
pub(super) fn starts_with_id(mut reader: Reader) -> std::io::Result<(bool, Reader)> {
    const LOOKED_AT: usize = 1 << 12;
    let (mut start, mut piece) = (Vec::new(), [0; LOOKED_AT]);
    // A slow producer of something else, such as a running Mace4, is not waited for.
    while start.len() < LOOKED_AT && !starts_otherwise(&start) {
        match reader.read(&mut piece) {
            Ok(0) => break,
            Ok(length) => start.extend_from_slice(&piece[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    let text = String::from_utf8_lossy(&start);
    let mut words = text.lines().flat_map(words).peekable();
    words.next_if(is_heading);
    // A table may stand under its ID, or have a label that looks like the start of one.
    let are_ids: Vec<bool> = words.take(64).map(|word| word.parse::<IdPrefix>().is_ok()).collect();
    let ids = are_ids.iter().filter(|&&is_id| is_id).count();
    let is_list = are_ids.first() == Some(&true) && 2 * ids >= are_ids.len();
    Ok((is_list, Box::new(Cursor::new(start).chain(reader))))
}

impl Engine {
    pub(super) fn read_ids(&self, reader: Reader, name: &str) -> Result<IdList> {
        let (source, mut ids): (Arc<str>, _) = (name.into(), Vec::new());
        for (line, text) in (1..).zip(BufReader::new(reader).lines()) {
            self.control.check()?;
            let text = text.map_err(Error::file("read", name))?;
            for word in words(&text) {
                let place = Place { source: Arc::clone(&source), record: 1, line };
                match word.parse() {
                    Ok(id) => ids.push((place, id)),
                    Err(_) if ids.is_empty() && is_heading(&word) => {}
                    Err(_) => {
                        let word: String = word.chars().take(40).collect();
                        let message = format!("`{word}` is not an ID, and this is a list of IDs");
                        return Err(Error::refused(message).at(place));
                    }
                }
            }
        }
        Ok(IdList { catalogue: self.read_catalogue()?, ids })
    }
}

impl IdList {
    /// Each entry. One that is missing is [`Error::NotStored`], at its line.
    pub fn entries(&self) -> impl Iterator<Item = Result<Entry>> {
        self.ids.iter().map(|(place, id)| {
            let entry = self.catalogue.find(*id).at(place)?;
            entry.ok_or_else(|| Error::NotStored(id.to_string()).at(place))
        })
    }

    /// Each structure, named by its ID. A class that ships with the program need not be stored.
    pub fn givens(self) -> impl Iterator<Item = Result<Given>> {
        let IdList { catalogue, ids } = self;
        ids.into_iter().map(move |(place, id)| match catalogue.find(id).at(&place)? {
            Some(entry) => stored(&catalogue, &entry, &entry.id().to_string()).at(&place),
            None => match id.whole().and_then(shipped) {
                Some(description) => Ok(Given::new(description, &id.to_string())),
                None => Err(Error::NotStored(id.to_string()).at(&place)),
            },
        })
    }
}
