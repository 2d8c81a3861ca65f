//! A program's input and output, as logs with cursors, so that both can be replayed.

use std::io::BufRead;
use std::sync::Arc;

use super::decimal::short_decimal;
use super::{Blocked, Int, Limit, reserve};

/// The logs of one run. Machines at different steps of it share them, each with its own [`Cursor`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Io {
    input: Arc<Vec<u8>>,
    /// Where input ended without a line break. A line ends there too, whatever is added later.
    line_ends: Vec<usize>,
    /// Whether asking for more input is a fault rather than a pause.
    closed: bool,
    output: Vec<u8>,
    output_limit: Option<usize>,
    draft: Option<Draft>,
    pub(super) cursor: Cursor,
    /// Whether a run ends its slice at the next step that prints.
    pub pauses_after_output: bool,
}

/// A line of numbers that is being turned into decimals, which can take minutes.
#[derive(Clone, Debug)]
struct Draft {
    /// Where in the output it belongs.
    start: usize,
    text: Vec<u8>,
    numbers: usize,
}

/// The bytes that a machine has read and written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub read: usize,
    pub written: usize,
}

impl Io {
    pub(crate) fn keeping_output(limit: usize) -> Self {
        Self { output_limit: Some(limit), ..Self::default() }
    }

    pub(crate) fn input(&self) -> &[u8] {
        &self.input
    }

    /// All output up to the furthest step reached.
    pub(crate) fn output(&self) -> &[u8] {
        &self.output
    }

    pub(crate) fn feed(&mut self, bytes: &[u8]) {
        Arc::make_mut(&mut self.input).extend_from_slice(bytes);
    }

    pub(crate) fn feed_line(&mut self, line: &str) {
        self.feed(line.as_bytes());
        self.feed(b"\n");
    }

    /// Ends the last line where it stands, if no line break has.
    pub(crate) fn seal_line(&mut self) {
        if self.input.last().is_some_and(|&byte| byte != b'\n')
            && self.line_ends.last() != Some(&self.input.len())
        {
            self.line_ends.push(self.input.len());
        }
    }

    /// The input from `start` on, cut where a line was sealed.
    pub(crate) fn input_runs(&self, start: usize) -> impl Iterator<Item = &[u8]> {
        let ends = self.line_ends.iter().copied().chain([self.input.len()]).filter(move |&end| end > start);
        let runs = ends.scan(start, |start, end| Some(&self.input[std::mem::replace(start, end)..end]));
        runs.filter(|run| !run.is_empty())
    }

    pub(crate) fn take_input_of(&mut self, other: &Self) {
        (self.input, self.line_ends) = (Arc::clone(&other.input), other.line_ends.clone());
    }

    /// Says that no more input will come.
    pub(crate) fn close(&mut self) {
        self.seal_line();
        self.closed = true;
    }

    /// Forgets output that belongs to a future which will not happen.
    pub(crate) fn truncate_output(&mut self, length: usize) {
        self.output.truncate(length);
        self.draft = None;
    }

    /// Forgets the first `length` bytes written, for a run that never goes back.
    pub(crate) fn forget_output_before(&mut self, length: usize, cursor: &mut Cursor) {
        self.output.drain(..length);
        cursor.written -= length;
    }

    /// Forgets what has been read, for a run that never goes back.
    pub(crate) fn forget_input(&mut self, cursor: &mut Cursor) {
        if self.line_ends.is_empty() {
            Arc::make_mut(&mut self.input).drain(..cursor.read);
            cursor.read = 0;
        }
    }

    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<(), Blocked> {
        self.print_start(bytes, bytes.len()).map_err(Blocked::Limit)
    }

    /// Prints the first `length` of `bytes`. Copying all of a short array takes no call, as copying a part would.
    #[inline(always)]
    fn print_start(&mut self, bytes: &[u8], length: usize) -> Result<(), Limit> {
        let end = self.end_after(length)?;
        // A replay prints what the log holds already.
        if end > self.output.len() {
            self.output.truncate(self.cursor.written);
            self.output.try_reserve(bytes.len()).map_err(|_| Limit::System)?;
            self.output.extend_from_slice(bytes);
            self.output.truncate(end);
        }
        self.cursor.written = end;
        Ok(())
    }

    #[inline(never)]
    pub(crate) fn print_number(&mut self, number: i32) -> Result<(), Limit> {
        match short_decimal(number) {
            Some((text, length)) => self.print_start(&text, length),
            None => self.print_long_number(number),
        }
    }

    #[inline(never)]
    fn print_long_number(&mut self, number: i32) -> Result<(), Limit> {
        let mut buffer = itoa::Buffer::new();
        let text = buffer.format(number);
        self.print_start(text.as_bytes(), text.len())
    }

    #[inline(always)]
    fn end_after(&self, length: usize) -> Result<usize, Limit> {
        let end = self.cursor.written + length;
        if self.output_limit.is_some_and(|limit| end > limit) { Err(Limit::Output) } else { Ok(end) }
    }

    /// Prints a line of numbers, with what goes before, between and after them. A long one is [`Blocked::Unfinished`]
    /// until the last of several calls.
    pub(crate) fn print_numbers(
        &mut self,
        numbers: &[Int],
        [before, between, after]: [&str; 3],
    ) -> Result<(), Blocked> {
        const BITS_AT_ONCE: u64 = 1 << 17;
        let start = self.cursor.written;
        let mut logged = self.output.get(start..).unwrap_or_default();
        if let Ok(length @ 1..) = logged.skip_until(b'\n') {
            self.cursor.written += length;
            return Ok(());
        }
        let draft = self.draft.take().filter(|draft| draft.start == start);
        let (mut draft, mut bits) =
            (draft.unwrap_or_else(|| Draft { start, text: before.into(), numbers: 0 }), 0);
        for number in &numbers[draft.numbers..] {
            if bits >= BITS_AT_ONCE {
                self.end_after(draft.text.len()).map_err(Blocked::Limit)?;
                self.draft = Some(draft);
                return Err(Blocked::Unfinished);
            }
            reserve(draft.text.try_reserve(number.bits() as usize / 3 + 16))?;
            draft.text.extend(if draft.numbers == 0 { "" } else { between }.as_bytes());
            match number {
                Int::Small(small) => draft.text.extend(itoa::Buffer::new().format(*small).as_bytes()),
                Int::Big(big) => draft.text.extend(big.to_string().as_bytes()),
            }
            draft.numbers += 1;
            bits += number.bits().max(16);
        }
        draft.text.extend(after.bytes().chain([b'\n']));
        self.print(&draft.text)
    }

    /// Prints the character U+0000–U+00FF that has this code.
    #[inline(never)]
    pub(crate) fn print_latin1(&mut self, code: u8) -> Result<(), Limit> {
        let mut text = [0; 2];
        let length = char::from(code).encode_utf8(&mut text).len();
        self.print_start(&text, length)
    }

    /// The next unread byte, without taking it.
    pub(crate) fn peek_byte(&self) -> Result<u8, Blocked> {
        self.input.get(self.cursor.read).copied().ok_or_else(|| self.out_of_input())
    }

    /// The rest of the line, with its line break, without taking it.
    pub(crate) fn peek_line(&self) -> Result<&[u8], Blocked> {
        let (rest, is_sealed) = self.peek_run(0);
        match rest.iter().position(|&byte| byte == b'\n') {
            Some(at) => Ok(&rest[..=at]),
            None if is_sealed => Ok(rest),
            None => Err(self.out_of_input()),
        }
    }

    /// The unread input from `skip` bytes on up to the next sealed line end, and whether there is one.
    pub(crate) fn peek_run(&self, skip: usize) -> (&[u8], bool) {
        let start = (self.cursor.read + skip).min(self.input.len());
        let line_end = self.line_ends.get(self.line_ends.partition_point(|&line_end| line_end <= start));
        (&self.input[start..line_end.copied().unwrap_or(self.input.len())], line_end.is_some())
    }

    pub(crate) fn consume(&mut self, bytes: usize) {
        self.cursor.read += bytes;
    }

    /// What blocks a step that wants more input than there is.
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
