//! A program's input and output, as logs with cursors, so that both can be replayed.

use std::io::BufRead;
use std::sync::Arc;

use crate::machine::{Blocked, Int, Limit, reserve};

/// The input and output logs of one run.
/// Machines at different steps of the run share the logs, each with its own [`Cursor`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Io {
    input: Arc<Vec<u8>>,
    /// The offsets at which a line was sealed: it ends there without a line break, whatever is added later.
    line_ends: Vec<usize>,
    /// Whether asking for more input is a fault rather than a pause.
    closed: bool,
    output: Vec<u8>,
    output_limit: Option<usize>,
    partial_line: Option<PartialLine>,
    /// The cursor of the machine that is running.
    pub(in crate::machine) cursor: Cursor,
    /// Whether a run ends its slice at the next step that prints.
    pub pauses_after_output: bool,
}

/// A line of numbers that is partly converted to decimal. Converting a whole line can take minutes.
#[derive(Clone, Debug)]
struct PartialLine {
    /// The offset in the output at which the line will start.
    start: usize,
    text: Vec<u8>,
    /// How many of the numbers are in `text`.
    converted: usize,
}

impl PartialLine {
    /// Appends `number`, after `separator` unless it is the first.
    fn push(&mut self, number: &Int, separator: &str) -> Result<(), Blocked> {
        // A decimal digit holds more than 3 bits. The rest is room for the sign and the punctuation.
        reserve(self.text.try_reserve(number.bits() as usize / 3 + 16))?;
        if self.converted > 0 {
            self.text.extend(separator.as_bytes());
        }
        match number {
            Int::Small(small) => self.text.extend(itoa::Buffer::new().format(*small).as_bytes()),
            Int::Big(big) => self.text.extend(big.to_string().as_bytes()),
        }
        self.converted += 1;
        Ok(())
    }
}

/// How many bytes a machine has read and written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub read: usize,
    pub written: usize,
}

impl Io {
    /// Creates empty logs that hold at most `limit` bytes of output.
    pub(crate) fn keeping_output(limit: usize) -> Self {
        Self { output_limit: Some(limit), ..Self::default() }
    }

    pub(crate) fn input(&self) -> &[u8] {
        &self.input
    }

    /// Returns all output up to the furthest step that any machine has reached.
    pub(crate) fn output(&self) -> &[u8] {
        &self.output
    }

    /// Returns the number of bytes that the running machine has printed.
    #[inline(always)]
    pub(crate) fn printed(&self) -> usize {
        self.cursor.written
    }

    pub(crate) fn feed(&mut self, bytes: &[u8]) {
        Arc::make_mut(&mut self.input).extend_from_slice(bytes);
    }

    pub(crate) fn feed_line(&mut self, line: &str) {
        self.feed(line.as_bytes());
        self.feed(b"\n");
    }

    /// Ends the last line of input where it stands, unless it has ended already.
    pub(crate) fn seal_line(&mut self) {
        let lacks_line_break = self.input.last().is_some_and(|&byte| byte != b'\n');
        let is_sealed = self.line_ends.last() == Some(&self.input.len());
        if lacks_line_break && !is_sealed {
            self.line_ends.push(self.input.len());
        }
    }

    /// Returns the input from offset `start` on, split wherever a line was sealed. No piece is empty.
    pub(crate) fn input_runs(&self, start: usize) -> impl Iterator<Item = &[u8]> {
        let mut runs = Vec::new();
        let mut run_start = start;
        for end in self.line_ends.iter().copied().chain([self.input.len()]) {
            if end > run_start {
                runs.push(&self.input[run_start..end]);
                run_start = end;
            }
        }
        runs.into_iter()
    }

    /// Replaces the input log with that of `other`.
    pub(crate) fn take_input_of(&mut self, other: &Self) {
        self.input = Arc::clone(&other.input);
        self.line_ends = other.line_ends.clone();
    }

    /// Marks the end of the input. A step that reads beyond it then faults.
    pub(crate) fn close(&mut self) {
        self.seal_line();
        self.closed = true;
    }

    /// Keeps only the first `length` bytes of output, when the steps that printed the rest are discarded.
    pub(crate) fn truncate_output(&mut self, length: usize) {
        self.output.truncate(length);
        self.partial_line = None;
    }

    /// Drops the first `length` bytes of output, and adjusts `cursor`. It is for a run that never goes back.
    pub(crate) fn forget_output_before(&mut self, length: usize, cursor: &mut Cursor) {
        self.output.drain(..length);
        cursor.written -= length;
    }

    /// Drops the input that `cursor` has passed, and adjusts `cursor`. It is for a run that never goes back.
    /// It does nothing once a line has been sealed.
    pub(crate) fn forget_input(&mut self, cursor: &mut Cursor) {
        if self.line_ends.is_empty() {
            Arc::make_mut(&mut self.input).drain(..cursor.read);
            cursor.read = 0;
        }
    }

    /// Appends `bytes` to the output at the cursor.
    #[inline(always)]
    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<(), Limit> {
        let end = self.end_after(bytes.len())?;
        // During a replay the log already holds these bytes, so only the cursor moves.
        if end > self.output.len() {
            self.output.truncate(self.cursor.written);
            self.output.try_reserve(bytes.len()).map_err(|_| Limit::System)?;
            self.output.extend_from_slice(bytes);
        }
        self.cursor.written = end;
        Ok(())
    }

    /// Prints `number` in decimal.
    #[inline(never)]
    pub(crate) fn print_number(&mut self, number: i32) -> Result<(), Limit> {
        self.print(itoa::Buffer::new().format(number).as_bytes())
    }

    /// Returns the output offset after `length` more bytes, unless that exceeds the output limit.
    #[inline(always)]
    fn end_after(&self, length: usize) -> Result<usize, Limit> {
        let end = self.cursor.written + length;
        if self.output_limit.is_some_and(|limit| end > limit) { Err(Limit::Output) } else { Ok(end) }
    }

    /// Prints `numbers` on one line, with the texts `before`, `between` and `after` them.
    ///
    /// One call converts only a part of a long line, and returns [`Blocked::Unfinished`]. The caller then repeats the
    /// call until the line is printed.
    pub(crate) fn print_numbers(
        &mut self,
        numbers: &[Int],
        [before, between, after]: [&str; 3],
    ) -> Result<(), Blocked> {
        const BITS_PER_CALL: u64 = 1 << 17;
        /// A small number counts as this many bits, since each number has a fixed cost.
        const LEAST_BITS_PER_NUMBER: u64 = 16;

        // During a replay the log already holds the line, so only the cursor moves.
        let start = self.cursor.written;
        let mut logged = self.output.get(start..).unwrap_or_default();
        if let Ok(length @ 1..) = logged.skip_until(b'\n') {
            self.cursor.written += length;
            return Ok(());
        }

        let mut line = match self.partial_line.take() {
            Some(line) if line.start == start => line,
            _ => PartialLine { start, text: before.into(), converted: 0 },
        };
        let mut bits = 0;
        for number in &numbers[line.converted..] {
            if bits >= BITS_PER_CALL {
                self.end_after(line.text.len()).map_err(Blocked::Limit)?;
                self.partial_line = Some(line);
                return Err(Blocked::Unfinished);
            }
            line.push(number, between)?;
            bits += number.bits().max(LEAST_BITS_PER_NUMBER);
        }
        line.text.extend(after.as_bytes());
        line.text.push(b'\n');
        self.print(&line.text).map_err(Blocked::Limit)
    }

    /// Prints the character with the code point `code`, in UTF-8.
    #[inline(never)]
    pub(crate) fn print_latin1(&mut self, code: u8) -> Result<(), Limit> {
        self.print(char::from(code).encode_utf8(&mut [0; 2]).as_bytes())
    }

    /// Returns the next unread byte, without consuming it.
    pub(crate) fn peek_byte(&self) -> Result<u8, Blocked> {
        self.input.get(self.cursor.read).copied().ok_or_else(|| self.out_of_input())
    }

    /// Returns the rest of the current line, with its line break if it has one, without consuming it.
    pub(crate) fn peek_line(&self) -> Result<&[u8], Blocked> {
        let (rest, is_sealed) = self.peek_run(0);
        match rest.iter().position(|&byte| byte == b'\n') {
            Some(at) => Ok(&rest[..=at]),
            None if is_sealed => Ok(rest),
            None => Err(self.out_of_input()),
        }
    }

    /// Returns the unread input after its first `skip` bytes, up to the next sealed line end.
    /// The flag is true if there is such a line end, and false if the slice runs to the end of the input.
    pub(crate) fn peek_run(&self, skip: usize) -> (&[u8], bool) {
        let start = (self.cursor.read + skip).min(self.input.len());
        let next_line_end = self.line_ends.partition_point(|&line_end| line_end <= start);
        match self.line_ends.get(next_line_end) {
            Some(&line_end) => (&self.input[start..line_end], true),
            None => (&self.input[start..], false),
        }
    }

    pub(crate) fn consume(&mut self, bytes: usize) {
        self.cursor.read += bytes;
    }

    /// Returns what blocks a step that needs more input than there is.
    pub(crate) fn out_of_input(&self) -> Blocked {
        if self.closed {
            Blocked::fault(
                "the input has ended",
                "give the program more input, as arguments or on standard input",
            )
        } else {
            Blocked::NeedsInput
        }
    }
}
