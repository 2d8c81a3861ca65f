//! The Debug Adapter Protocol: one more client of the core, for editors.

mod adapter;
mod arguments;
mod breakpoints;
mod capabilities;
mod hit_condition;
mod outbox;
mod places;
mod running;
mod transport;
mod variables;

use std::io::{BufRead, Write};
use std::sync::mpsc::{TryRecvError, sync_channel};
use std::time::Duration;

pub use adapter::Adapter;
pub use transport::read_message;

use crate::lang::Options;

/// The work between two looks at what has come in. A short move ends before the next request is read.
const SLICE: Duration = Duration::from_millis(20);

/// Serves one session, until the editor leaves or sends something that cannot be answered.
pub(crate) fn serve(
    mut input: impl BufRead + Send + 'static,
    mut output: impl Write,
    defaults: Options,
) -> anyhow::Result<()> {
    let (sender, messages) = sync_channel(4);
    std::thread::Builder::new().spawn(move || {
        std::iter::from_fn(|| read_message(&mut input).transpose())
            .try_for_each(|message| sender.send(message).ok())
    })?;
    let mut adapter = Adapter::new(defaults);
    while !adapter.has_disconnected() {
        let message =
            if adapter.is_busy() { messages.try_recv() } else { messages.recv().map_err(Into::into) };
        match message {
            Ok(message) => adapter.receive(&message?)?,
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        adapter.work(SLICE);
        adapter
            .take_messages()
            .iter()
            .try_for_each(|message| transport::write_message(&mut output, message))?;
        output.flush()?;
    }
    Ok(())
}
