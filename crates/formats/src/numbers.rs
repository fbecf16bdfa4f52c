//! Tables of bare numbers, and whether they count from 0 or from 1.

use std::collections::VecDeque;

use semicat_core::{Control, Description, Structure, Table, canonical};

use crate::error::{Result, counted, quoted, refuse};
use crate::record::{Content, Draft, Drafts};
use crate::{Error, Options, Record};

/// How many cells of undecided tables are held while a later table may still show the base.
const HELD_CELLS: usize = 1 << 22;

/// What the notation says about the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Custom {
    /// It only hints at this base, which breaks a tie between associative readings.
    Likely(u8),
    /// It has this base, unless an entry shows otherwise.
    Usual(u8),
    /// It has this base, whatever the options say.
    Fixed(u8),
}

/// A square table whose entries lie in `0..=order`, or are undefined.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    order: usize,
    cells: Vec<u16>,
    custom: Custom,
}

impl Numbers {
    /// An empty table, for [`push`](Self::push) to fill.
    pub fn new(order: usize, custom: Custom) -> Result<Numbers> {
        Table::check_order(order)?;
        Ok(Numbers { order, cells: Vec::new(), custom })
    }

    /// Reads a list of rows, in which `entry` gives `None` for an undefined product.
    pub fn from_rows<Cell>(
        rows: &[&[Cell]],
        custom: Custom,
        options: &Options,
        entry: impl Fn(&Cell) -> Result<Option<i64>>,
    ) -> Result<Numbers> {
        let mut numbers = Numbers::new(rows.len(), custom)?;
        for (a, row) in (1..).zip(rows) {
            if row.len() != rows.len() {
                refuse!(
                    "row {a} has {}, but the table has {}{}",
                    counted(row.len(), "entry", "entries"),
                    counted(rows.len(), "row", "rows"),
                    if rows.iter().all(|other| other.len() == row.len()) {
                        "; if the rows are maps, write each as Transformation([...])"
                    } else {
                        ""
                    }
                );
            }
            for (b, cell) in (1..).zip(*row) {
                let entry =
                    entry(cell).map_err(|error| error.within(format!("row {a}, column {b}")));
                numbers.push(entry?, options)?;
            }
        }
        Ok(numbers)
    }

    pub fn push(&mut self, entry: Option<i64>, options: &Options) -> Result<()> {
        let order = self.order as i64;
        let marker = options.undefined.as_deref().and_then(|marker| match marker {
            "n" if self.custom != Custom::Fixed(1) => Some(order),
            other => other.parse().ok(),
        });
        let cell = match entry {
            Some(value) if entry != marker && (0..=order).contains(&value) => value as u16,
            Some(value) if entry != marker => refuse!(
                "{} holds {value}, but the table has only {}{}",
                self.place(self.cells.len()),
                counted(self.order, "element", "elements"),
                if value < 0 { undefined_hint(&value.to_string()) } else { String::new() }
            ),
            _ => Table::UNDEFINED,
        };
        self.cells.push(cell);
        Ok(())
    }

    fn place(&self, cell: usize) -> String {
        format!("row {}, column {}", cell / self.order + 1, cell % self.order + 1)
    }

    /// Where the entry is that only a table of this base can hold.
    fn evidence_for(&self, base: u8) -> Option<usize> {
        let telling = if base == 0 { 0 } else { self.order as u16 };
        self.cells.iter().position(|&cell| cell == telling)
    }

    /// The base that the entries show, if they show one.
    pub fn evident_base(&self) -> Result<Option<u8>> {
        match (self.evidence_for(0), self.evidence_for(1)) {
            (Some(_), Some(_)) => refuse!(
                "the table holds both 0 and {n}, which is one value too many for order {n}; pass \
                 --undefined 0 if 0 marks an undefined product, or --undefined n if {n} does, as \
                 in SmallCategories",
                n = self.order
            ),
            (zero, top) => Ok(zero.map(|_| 0).or(top.map(|_| 1))),
        }
    }

    pub fn to_table(&self, base: u8) -> Result<Table> {
        if let Some(at) = self.evidence_for(1 - base) {
            self.evident_base()?;
            refuse!(
                "{} holds {}, but the elements are numbered from {base} to {}",
                self.place(at),
                self.cells[at],
                self.order - 1 + usize::from(base)
            );
        }
        let shifted =
            |&cell: &u16| if cell == Table::UNDEFINED { cell } else { cell - u16::from(base) };
        Ok(Table::new(self.order, self.cells.iter().map(shifted).collect())?)
    }

    fn to_structure(&self, base: u8) -> Option<Structure> {
        checked(&self.to_table(base).ok()?)
    }
}

pub(crate) fn undefined_hint(marker: &str) -> String {
    format!(
        "; if that marks an undefined product, pass {}",
        quoted(&format!("--undefined={marker}"))
    )
}

/// The structure, if the table is one.
pub(crate) fn checked(table: &Table) -> Option<Structure> {
    Structure::from_table(table, &Control::default()).ok()
}

/// Whether two readings of a table are known to come to the same thing.
pub(crate) fn isomorphic(first: &Structure, second: &Structure) -> bool {
    matches!(canonical::isomorphism(first, second, &Control::default().budgeted()), Ok(Some(_)))
}

/// The base that the options state, or imply by spending 0 or the order on undefined products.
pub(crate) fn stated_base(options: &Options) -> Option<u8> {
    options.base.or(match options.undefined.as_deref() {
        Some("n") => Some(0),
        Some("0") => Some(1),
        _ => None,
    })
}

/// Gives the bare tables of one file a common base, holding them back until one shows it.
pub(crate) struct Numbered {
    drafts: std::iter::Fuse<Drafts>,
    stated: Option<u8>,
    /// The file's base, and the line of the table that decided it.
    shared: Option<(u8, u64)>,
    held: VecDeque<Result<Draft>>,
}

impl Numbered {
    pub fn new(drafts: Drafts, options: &Options) -> Numbered {
        Numbered {
            drafts: drafts.fuse(),
            stated: stated_base(options),
            shared: None,
            held: VecDeque::new(),
        }
    }

    /// Reads on until the base is known, starting with the one table held.
    fn settle(&mut self) {
        let mut cells = 0;
        while let Some(last) = self.held.back() {
            // Every record counts for something, so that memory is bounded whatever comes.
            cells += 64;
            if let Some((numbers, line)) = undecided(last) {
                if let Ok(Some(base)) = numbers.evident_base() {
                    self.shared = Some((base, line));
                    return;
                }
                cells += numbers.cells.len();
            }
            match (cells < HELD_CELLS).then(|| self.drafts.next()).flatten() {
                Some(draft) => self.held.push_back(draft),
                None => break,
            }
        }
        self.settle_by_associativity();
    }

    fn settle_by_associativity(&mut self) {
        let tables = || self.held.iter().filter_map(undecided);
        let Some((first, line)) = tables().next() else { return };
        let likely = match first.custom {
            Custom::Likely(base) => base,
            Custom::Usual(base) | Custom::Fixed(base) => {
                self.shared = Some((base, line));
                return;
            }
        };
        let valid =
            |base| tables().filter(|(numbers, _)| numbers.to_structure(base).is_some()).count();
        let lead = valid(likely).cmp(&valid(1 - likely));
        self.shared = Some((if lead.is_ge() { likely } else { 1 - likely }, line));
        if lead.is_ne() {
            return;
        }
        let differs = |draft: &Result<Draft>| {
            let readings =
                undecided(draft).and_then(|(n, _)| n.to_structure(0).zip(n.to_structure(1)));
            readings.is_some_and(|(zero, one)| !isomorphic(&zero, &one))
        };
        if let Some(Ok(draft)) = self.held.iter_mut().find(|draft| differs(draft)) {
            draft.warnings.push(format!(
                "the table is associative whether it counts from 0 or from 1, and the two are not \
                 isomorphic; it was read from {likely} (choose with --base 0|1)",
            ));
        }
    }

    fn finish(&self, mut draft: Draft) -> Result<Record> {
        let mut decided_at = None;
        if let Content::Numbers(numbers) = &draft.description {
            draft.base = match (self.stated, numbers.custom, self.shared) {
                (_, Custom::Fixed(base), _) | (Some(base), ..) => base,
                (.., shared) => {
                    decided_at = shared.map(|(_, line)| line);
                    shared.map_or(1, |(base, _)| base)
                }
            };
        }
        let base = draft.base;
        draft.try_map(|content| match content {
            Content::Described(description) => Ok(description),
            Content::Numbers(numbers) => {
                numbers.evident_base()?;
                numbers.to_table(base).map(Description::Table).map_err(|error| match decided_at {
                    Some(line) => Error::new(format!(
                        "{}: the tables of one file share a base, which the one at line {line} \
                         decided; put them in separate files, or state the base with --base 0|1",
                        error.cause()
                    )),
                    None => error,
                })
            }
        })
    }
}

/// The table and its line, if its base depends on the file's.
fn undecided(draft: &Result<Draft>) -> Option<(&Numbers, u64)> {
    match draft {
        Ok(Record { description: Content::Numbers(numbers), line, .. })
            if !matches!(numbers.custom, Custom::Fixed(_)) =>
        {
            Some((numbers, *line))
        }
        _ => None,
    }
}

impl Iterator for Numbered {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Result<Record>> {
        let mut draft = self.held.pop_front().or_else(|| self.drafts.next())?;
        if self.stated.is_none() && self.shared.is_none() && undecided(&draft).is_some() {
            self.held.push_back(draft);
            self.settle();
            draft = self.held.pop_front()?;
        }
        Some(draft.and_then(|draft| self.finish(draft)))
    }
}

/// A whole number as programs and spreadsheets write it: `3`, `03`, `3.0`, `3,0` or `3.0e+00`.
pub(crate) fn whole_number(text: &str) -> Option<i64> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    text.trim_start_matches(['+', '-']).bytes().next().filter(u8::is_ascii_digit)?;
    // With any other digits after it, a comma may be grouping thousands or parting two cells.
    let text = text.strip_suffix(",00").or(text.strip_suffix(",0")).unwrap_or(text);
    whole_float(text.parse().ok()?)
}

pub(crate) fn whole_float(number: f64) -> Option<i64> {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    (number.fract() == 0.0 && number.abs() < EXACT).then_some(number as i64)
}
