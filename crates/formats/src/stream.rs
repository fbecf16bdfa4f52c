//! From bytes to records: the order in which the stages run, and batches for parallel parsing.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::error::Result;
use crate::input::{self, Input, Status};
use crate::numbers::Numbered;
use crate::record::Drafts;
use crate::{
    Error, ErrorKind, Format, Options, Record, detect, gap, jflap, limits, listing, lists, mace4,
    native, presentation, regex, table, transf, uacalc,
};

/// How much detection sees. It holds the longest line of a GAP table file.
const HEAD_BYTES: usize = 64 << 10;

/// The most records, and roughly the most table cells, in a batch that is already parsed.
const BATCH_RECORDS: usize = 512;
const BATCH_CELLS: usize = 1 << 18;

/// Starts to read `source`, which may be compressed.
///
/// Input that holds no record gives an error, either here or as the only item.
pub fn read(source: Box<dyn Read + Send>, options: &Options) -> Result<Records> {
    if options.base.is_some_and(|base| base > 1) {
        return Err(Error::new("the base must be 0 or 1"));
    }
    let status = Arc::new(Status::default());
    let mut input = unpack(source, &status)?;
    let format = match options.format.or_else(|| detect::binary(input.available())) {
        Some(binary @ (Format::GapPickle | Format::GapTables | Format::Workbook)) => binary,
        asked => {
            input = input::decoded(input, options.encoding.as_deref())?;
            read_head(&mut input)?;
            if input.is_whole() {
                blank_code_fences(input.available_mut());
            }
            let head = String::from_utf8_lossy(input.available());
            detect::text(&head, input.is_whole(), asked)?
        }
    };
    let options = Arc::new(options.clone());
    let cutter = match format {
        Format::Mace4 => Cutter::Mace4(mace4::Cutter::new(input, options)),
        Format::Json => Cutter::Json(native::Cutter::new(input, options)),
        _ => Cutter::Parsed(Numbered::new(drafts(format, input, &options)?, &options)),
    };
    let batches = Batches { cutter: Some(cutter), status, yielded: false };
    Ok(Records { format, batches, current: Vec::new().into_iter() })
}

fn drafts(format: Format, input: Input, options: &Arc<Options>) -> Result<Drafts> {
    let options = options.clone();
    Ok(match format {
        Format::Gap => gap::text(input, options)?,
        Format::GapPickle => gap::pickle(input, options),
        Format::GapCompact => gap::compact(input, options),
        Format::GapTables => gap::table_file(input, options),
        Format::Kigen if !input.available().iter().any(|byte| b"[({".contains(byte)) => {
            table::text(input, options, false)
        }
        Format::Lists if transf::is_in(&String::from_utf8_lossy(input.available())) => {
            transf::read(&input.whole()?, &options)?
        }
        Format::Kigen | Format::Lists | Format::Mace4Portable => {
            lists::read(input, options, format)
        }
        Format::Csv => listing::read(input, options)?,
        Format::Workbook => table::workbook(input.whole()?, options)?,
        Format::Uacalc => uacalc::xml(&input.whole()?, &options)?,
        Format::UacalcAlg => Box::new([uacalc::alg(&input.whole()?, &options)].into_iter()),
        Format::Jflap => Box::new([jflap::read(&input.whole()?)].into_iter()),
        Format::Presentation => presentation::read(&input.whole()?, options.keep_text),
        Format::Regex => {
            Box::new([regex::read(&input.whole()?, options.format.is_some())].into_iter())
        }
        _ => table::text(input, options, format == Format::Latex),
    })
}

fn unpack(mut source: Box<dyn Read + Send>, status: &Arc<Status>) -> Result<Input> {
    let packed = Arc::default();
    for layer in 0..=limits::COMPRESSION_LAYERS {
        let mut input = Input::new(source, status.clone());
        read_head(&mut input)?;
        if detect::binary(input.available()).is_some() {
            return Ok(input);
        }
        match input::decompressed(input, &packed, layer == 0) {
            Ok(inner) => source = inner,
            Err(plain) => return Ok(*plain),
        }
    }
    let limit = limits::COMPRESSION_LAYERS;
    Err(Error::unreadable(format!("the input is past the limit of {limit} layers of compression")))
}

/// A running Mace4 may be slow to fill the head, and need not.
fn read_head(input: &mut Input) -> Result<()> {
    while input.available().len() < HEAD_BYTES
        && !detect::starts_as_mace4(input.available())
        && input.read_ahead()
    {}
    match input.early_failure() {
        Some(failure) => Err(failure),
        None => Ok(()),
    }
}

/// Text copied from a README or a chat comes between lines of backquotes.
fn blank_code_fences(text: &mut [u8]) {
    for line in text.split_mut(|&byte| byte == b'\n') {
        if line.trim_ascii_start().starts_with(b"```") {
            line.fill(b' ');
        }
    }
}

/// The records of one input, in order. A bad record is an error in its place.
pub struct Records {
    format: Format,
    batches: Batches,
    current: std::vec::IntoIter<Result<Record>>,
}

impl Records {
    /// The format being read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The remaining records in batches, to be parsed on any thread.
    pub fn batches(self) -> impl Iterator<Item = Batch> + Send {
        let started: Vec<_> = self.current.collect();
        let started = (!started.is_empty()).then(|| Batch::parsed(started));
        started.into_iter().chain(self.batches)
    }
}

impl Iterator for Records {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Result<Record>> {
        loop {
            match self.current.next() {
                Some(record) => return Some(record),
                None => self.current = self.batches.next()?.parse().into_iter(),
            }
        }
    }
}

enum Cutter {
    Mace4(mace4::Cutter),
    Json(native::Cutter),
    Parsed(Numbered),
}

struct Batches {
    cutter: Option<Cutter>,
    status: Arc<Status>,
    yielded: bool,
}

impl Iterator for Batches {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        let body = match self.cutter.as_mut()? {
            Cutter::Mace4(cutter) => cutter.next().map(Body::Mace4),
            Cutter::Json(cutter) => cutter.next().map(Body::Json),
            Cutter::Parsed(records) => gather(records, &self.status).map(Body::Parsed),
        };
        // What a cutter makes of a stream that broke off is not to be trusted.
        let failure = self.status.failure.get();
        match body {
            Some(body) if failure.is_none() || matches!(body, Body::Parsed(_)) => {
                self.yielded = true;
                let guessed_encoding = self.status.guessed_encoding.load(Ordering::Relaxed);
                Some(Batch { body, guessed_encoding })
            }
            _ => {
                self.cutter = None;
                let empty = || Error::of_kind(ErrorKind::Empty, "the input is empty of structures");
                let last = failure.cloned().or_else(|| (!self.yielded).then(empty))?;
                Some(Batch::parsed(vec![Err(last)]))
            }
        }
    }
}

fn gather(records: &mut Numbered, status: &Status) -> Option<Vec<Result<Record>>> {
    let (mut batch, mut cells) = (Vec::new(), 0);
    while batch.len() < BATCH_RECORDS && cells < BATCH_CELLS && status.failure.get().is_none() {
        let Some(record) = records.next().filter(|_| status.failure.get().is_none()) else { break };
        cells += match record.as_ref().map(|record| &record.description) {
            Ok(semicat_core::Description::Table(table)) => table.cells().len(),
            Ok(_) => BATCH_CELLS / 16,
            Err(_) => 0,
        };
        batch.push(record);
    }
    (!batch.is_empty()).then_some(batch)
}

/// Some consecutive records. Those of Mace4 and JSON are still bytes.
pub struct Batch {
    body: Body,
    guessed_encoding: bool,
}

enum Body {
    Mace4(mace4::Chunk),
    Json(native::Chunk),
    Parsed(Vec<Result<Record>>),
}

impl Batch {
    fn parsed(records: Vec<Result<Record>>) -> Batch {
        Batch { body: Body::Parsed(records), guessed_encoding: false }
    }

    /// The records, in order.
    pub fn parse(self) -> Vec<Result<Record>> {
        let mut records = match self.body {
            Body::Mace4(chunk) => chunk.parse(),
            Body::Json(chunk) => chunk.parse(),
            Body::Parsed(records) => records,
        };
        if self.guessed_encoding {
            records.iter_mut().for_each(mention_guessed_encoding);
        }
        records
    }
}

fn mention_guessed_encoding(outcome: &mut Result<Record>) {
    const GUESS: &str = "the text is not UTF-8, so it was read as Windows-1252; another code page can be named with --encoding";
    match outcome {
        Err(error) => error.add_remark(GUESS),
        Ok(Record { name, aliases, note, labels, warnings, .. }) => {
            let mut texts =
                name.iter().chain(&*aliases).chain(&*note).chain(labels.iter().flatten());
            if texts.any(|text| !text.is_ascii()) {
                warnings.push(GUESS.to_owned());
            }
        }
    }
}
