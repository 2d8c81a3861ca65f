//! A server for the Debug Adapter Protocol, through which an editor drives the debugger's core.

mod adapter;
mod arguments;
mod breakpoints;
mod capabilities;
mod debuggee;
mod hit_condition;
mod launch;
mod outbox;
mod positions;
mod stopped;
mod transport;
mod variables;

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::time::Duration;

pub use adapter::Adapter;
pub use transport::read_message;

use crate::lang::Options;
use crate::source::Diagnostic;

/// The ID of the only thread that the editor is shown.
const THREAD_ID: u64 = 1;

/// How long the adapter works between two checks for requests. A shorter move ends before the next request is read.
const WORK_SLICE: Duration = Duration::from_millis(20);

/// How many messages may wait for the adapter before the reading thread blocks.
const MAX_QUEUED_MESSAGES: usize = 4;

/// Serves one session, until the editor disconnects or sends a message that cannot be answered.
///
/// `defaults` holds the limits for a launch that sets none.
pub(crate) fn serve(
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
    defaults: Options,
) -> anyhow::Result<()> {
    let incoming = read_in_background(input)?;
    let mut adapter = Adapter::new(defaults);
    while !adapter.has_disconnected() {
        let received =
            if adapter.is_busy() { incoming.try_recv() } else { incoming.recv().map_err(TryRecvError::from) };
        match received {
            Ok(message) => adapter.receive(&message?)?,
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        adapter.work(WORK_SLICE);
        for message in adapter.take_messages() {
            transport::write_message(&mut output, &message)?;
        }
        output.flush()?;
    }
    Ok(())
}

/// Starts a thread that reads messages from `input`, so that requests can arrive while the program runs.
fn read_in_background(
    mut input: impl BufRead + Send + 'static,
) -> io::Result<Receiver<Result<Vec<u8>, Diagnostic>>> {
    let (sender, receiver) = sync_channel(MAX_QUEUED_MESSAGES);
    std::thread::Builder::new().spawn(move || {
        while let Some(message) = read_message(&mut input).transpose() {
            if sender.send(message).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}
