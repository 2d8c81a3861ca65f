//! Tells the user where copied text has gone. The terminal does not report whether the text has arrived.

use std::env;

use crate::source::count;

/// Returns the message for `length` bytes that were sent to the clipboard. It names a multiplexer that may drop them.
pub(super) fn sent_message(length: usize) -> String {
    let bytes = count(length, "byte");
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    // Over ssh, only `TERM` shows that there is a tmux.
    let is_in_tmux = is_set("TMUX") || env::var("TERM").is_ok_and(|name| name.starts_with("tmux"));
    if is_in_tmux {
        format!("sent {bytes} to tmux, which copies only with `set -g set-clipboard on`")
    } else if is_set("STY") {
        format!("sent {bytes}, but GNU Screen passes nothing on to the clipboard")
    } else {
        format!("sent {bytes} to the terminal's clipboard")
    }
}
