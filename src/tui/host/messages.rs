//! Everything that can wake the screen, on one channel.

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

pub(super) enum Message {
    Terminal(Event),
    FileChanged,
    /// Piped input, or its end.
    Input(Result<Option<Vec<u8>>, Diagnostic>),
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspend,
    /// A signal to end, or else the terminal has closed.
    End(Option<i32>),
}

pub(super) struct Inbox {
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    /// Messages that came while waiting for another.
    held: VecDeque<Message>,
    keys: OnDemand,
    input: OnDemand,
}

/// A thread that reads once for each time it is asked. Between times, the source is free for others.
struct OnDemand {
    ask: Sender<()>,
    is_reading: bool,
}

impl OnDemand {
    fn spawn(
        sender: &Sender<Message>,
        mut read: impl FnMut() -> Message + Send + 'static,
    ) -> io::Result<Self> {
        let ((ask, asked), sender) = (channel(), sender.clone());
        thread::Builder::new().spawn(move || asked.iter().try_for_each(|()| sender.send(read())).is_ok())?;
        Ok(Self { ask, is_reading: false })
    }

    fn ask(&mut self) {
        self.is_reading = self.is_reading || self.ask.send(()).is_ok();
    }
}

impl Inbox {
    pub(super) fn new() -> io::Result<Self> {
        let (sender, receiver) = channel();
        #[cfg(unix)]
        super::signals::listen(&sender)?;
        let keys = OnDemand::spawn(&sender, || event::read().map_or(Message::End(None), Message::Terminal))?;
        let mut stream = InputStream::new(io::stdin());
        let input = OnDemand::spawn(&sender, move || Message::Input(stream.read(0)))?;
        Ok(Self { sender, receiver, held: VecDeque::new(), keys, input })
    }

    /// The next message, unless `timeout` passes first.
    pub(super) fn receive(&mut self, timeout: Option<Duration>) -> Option<Message> {
        // Long enough for the reader to hand over a key that has been typed already.
        const HANDOVER: Duration = Duration::from_micros(500);
        self.held.pop_front().or_else(|| {
            self.keys.ask();
            self.wait(timeout.map(|timeout| timeout.max(HANDOVER)))
        })
    }

    fn wait(&mut self, timeout: Option<Duration>) -> Option<Message> {
        let message = timeout
            .map_or_else(|| self.receiver.recv().ok(), |timeout| self.receiver.recv_timeout(timeout).ok())?;
        match message {
            Message::Terminal(_) => self.keys.is_reading = false,
            Message::Input(_) => self.input.is_reading = false,
            _ => {}
        }
        Some(message)
    }

    pub(super) fn ask_for_input(&mut self) {
        self.input.ask();
    }

    /// Stops reading keys until the next [`Inbox::receive`], so that none meant for an editor is taken.
    pub(super) fn release_terminal(&mut self) {
        #[cfg(unix)]
        while self.keys.is_reading
            && super::signals::nudge_reader()
            && let Some(message) = self.wait(Some(Duration::from_secs(1)))
        {
            self.held.push_back(message);
        }
    }

    pub(super) fn watch(&self, path: &Path) -> Result<RecommendedWatcher, Diagnostic> {
        let sender = self.sender.clone();
        watch(path, move || _ = sender.send(Message::FileChanged))
    }
}
