//! One channel for everything that can wake the event loop: keys, piped input, changed files and signals.

use std::collections::VecDeque;
use std::io;
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event};
use notify::RecommendedWatcher;

use super::watch::watch;
use crate::source::{Diagnostic, InputStream};

/// The shortest wait for a message. It gives the reading thread time to pass on a key that has already been typed.
const MIN_TIMEOUT: Duration = Duration::from_micros(500);

pub(super) enum Message {
    Terminal(Event),
    FileChanged,
    /// Piped input, or `None` at its end.
    Input(Result<Option<Vec<u8>>, Diagnostic>),
    /// Another process has sent SIGTSTP.
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspend,
    /// The process must end, because `signal` has come. Without a signal, the terminal has closed.
    Terminate {
        signal: Option<i32>,
    },
}

/// The receiving end of the channel, with the threads that read the terminal and standard input.
pub(super) struct Inbox {
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    /// Messages that came during [`Inbox::release_terminal`], and have not been delivered yet.
    held: VecDeque<Message>,
    terminal_reader: OnDemandReader,
    input_reader: OnDemandReader,
}

/// A thread that reads once each time it is asked. In between, another process can read from the same source.
struct OnDemandReader {
    requests: Sender<()>,
    /// Whether the thread has been asked, and its message has not been received yet.
    is_reading: bool,
}

impl OnDemandReader {
    /// Starts a thread that calls `read` for each request, and sends the result to `messages`.
    fn spawn(
        messages: Sender<Message>,
        mut read: impl FnMut() -> Message + Send + 'static,
    ) -> io::Result<Self> {
        let (requests, incoming_requests) = channel();
        thread::Builder::new().spawn(move || {
            for () in incoming_requests {
                if messages.send(read()).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self { requests, is_reading: false })
    }

    /// Asks for one read, unless one is already under way.
    fn request(&mut self) {
        if !self.is_reading {
            self.is_reading = self.requests.send(()).is_ok();
        }
    }
}

/// Waits for the next event from the terminal. It skips the releases of keys, which Windows reports too.
fn read_terminal() -> Message {
    loop {
        match event::read() {
            Ok(event) if event.is_key_release() => {}
            Ok(event) => return Message::Terminal(event),
            Err(_) => return Message::Terminate { signal: None },
        }
    }
}

impl Inbox {
    /// Starts the reading threads, and starts to catch signals.
    pub(super) fn new() -> io::Result<Self> {
        let (sender, receiver) = channel();
        #[cfg(unix)]
        super::signals::listen(&sender)?;
        let terminal_reader = OnDemandReader::spawn(sender.clone(), read_terminal)?;
        let mut stdin = InputStream::new(io::stdin());
        let input_reader = OnDemandReader::spawn(sender.clone(), move || Message::Input(stdin.read(0)))?;
        Ok(Self { sender, receiver, held: VecDeque::new(), terminal_reader, input_reader })
    }

    /// Returns the next message, or `None` if `timeout` passes first. Without a `timeout`, it waits for ever.
    pub(super) fn receive(&mut self, timeout: Option<Duration>) -> Option<Message> {
        if let Some(message) = self.held.pop_front() {
            return Some(message);
        }
        self.terminal_reader.request();
        self.wait(timeout.map(|timeout| timeout.max(MIN_TIMEOUT)))
    }

    /// Waits for a message on the channel, without asking for a new read.
    fn wait(&mut self, timeout: Option<Duration>) -> Option<Message> {
        let message = match timeout {
            Some(timeout) => self.receiver.recv_timeout(timeout).ok()?,
            None => self.receiver.recv().ok()?,
        };
        match message {
            Message::Terminal(_) => self.terminal_reader.is_reading = false,
            Message::Input(_) => self.input_reader.is_reading = false,
            _ => {}
        }
        Some(message)
    }

    /// Asks for one [`Message::Input`].
    pub(super) fn ask_for_input(&mut self) {
        self.input_reader.request();
    }

    /// Stops reading the terminal until the next [`Inbox::receive`], so that an editor gets all of its keys.
    pub(super) fn release_terminal(&mut self) {
        #[cfg(unix)]
        while self.terminal_reader.is_reading
            && super::signals::wake_terminal_reader()
            && let Some(message) = self.wait(Some(Duration::from_secs(1)))
        {
            self.held.push_back(message);
        }
    }

    /// Sends [`Message::FileChanged`] for changes to `path`, for as long as the returned watcher is kept.
    pub(super) fn watch(&self, path: &Path) -> Result<RecommendedWatcher, Diagnostic> {
        let sender = self.sender.clone();
        watch(path, move || {
            let _ = sender.send(Message::FileChanged);
        })
    }
}
