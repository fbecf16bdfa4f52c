//! Standard output: results, as text or as JSON lines.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::sync::Arc;

use serde::Serialize;

use crate::context::Context;
use crate::progress::Terminal;

pub struct Output {
    stdout: BufWriter<Stdout>,
    /// The progress bar, if it shares a screen with the results.
    screen: Option<Arc<Terminal>>,
    json: bool,
    reader_left: bool,
    outlives_reader: bool,
}

impl Output {
    pub fn new(context: &Context) -> Output {
        let screen = io::stdout().is_terminal().then(|| Arc::clone(context.progress()));
        // A person sees each line at once; a pipe gets large blocks.
        let capacity = if screen.is_some() { 0 } else { 1 << 16 };
        Output {
            stdout: BufWriter::with_capacity(capacity, io::stdout()),
            screen,
            json: context.flags.json,
            reader_left: false,
            outlives_reader: false,
        }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    pub fn is_terminal(&self) -> bool {
        self.screen.is_some()
    }

    /// Makes a closed pipe discard the output, and not end the command: for one that has more to do
    /// than print.
    pub fn outlive_reader(&mut self) {
        self.outlives_reader = true;
    }

    /// Whether the pipe was closed, as by `head`.
    pub fn reader_left(&self) -> bool {
        self.reader_left
    }

    fn attempt<T>(
        &mut self,
        discarded: T,
        act: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<T>,
    ) -> io::Result<T> {
        if !self.reader_left {
            match act(&mut self.stdout) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.reader_left = true,
                done => return done,
            }
        }
        if self.outlives_reader { Ok(discarded) } else { Err(ErrorKind::BrokenPipe.into()) }
    }

    /// Prints one JSON object on a line.
    pub fn json(&mut self, object: impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(&object)?;
        line.push(b'\n');
        self.write_all(&line)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.screen.iter().for_each(|screen| screen.clear());
        self.attempt(bytes.len(), |stdout| stdout.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), Write::flush)
    }
}
