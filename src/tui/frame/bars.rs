//! The title line and the key bar.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use crate::debug::Reason;
use crate::lang::Origin;
use crate::machine::Status;
use crate::source::{shorten, visible};
use crate::tui::app::{App, Popup};
use crate::tui::pad::Pad;
use crate::tui::sheet::Keys;
use crate::tui::stage::Stage;
use crate::tui::theme::Role;

/// Why the run stands where it does, or what it is doing.
fn verdict(app: &App) -> (String, Role) {
    let session = app.debugger.session();
    match (app.debugger.progress(), session.status(), &session.reason) {
        _ if app.is_waiting => ("waiting for input".into(), Role::Warning),
        _ if app.player.is_playing() => (format!("playing at {}", app.player.speed()), Role::Good),
        (Some(progress), ..) => {
            let done = progress
                .done
                .map(|done| format!(" {:.0}%", 100.0 * done.clamp(0.0, 1.0)))
                .unwrap_or_default();
            (progress.label + &done, Role::Good)
        }
        (_, Status::Halted, _) => (session.verdict(), Role::Good),
        (_, Status::Fault | Status::MemoryLimit, _) => (session.verdict(), Role::Error),
        (_, _, Reason::Hit(_)) => (session.verdict(), Role::Breakpoint),
        (_, Status::Paused, Reason::Arrived) => (last_warning(app).unwrap_or_default(), Role::Warning),
        _ => (session.verdict(), Role::Warning),
    }
}

fn last_warning(app: &App) -> Option<String> {
    let step = app.debugger.recall()?.steps().back()?;
    step.events.warnings(step.before.warnings()).next().map(|warning| format!("warning: {}", warning.message))
}

pub(super) fn title(pad: &mut Pad<'_>, app: &App) {
    let session = app.debugger.session();
    let (language, origin) = (session.program.language(), session.program.origin());
    let name = match origin {
        Origin::File(path) => Path::new(path.file_name().unwrap_or_default()).display().to_string(),
        Origin::Example(example) => example.name.into(),
        Origin::Inline if session.program.bytes().is_empty() => "scratch".into(),
        Origin::Inline => "-e".into(),
    };
    let about = format!(" · {language}{}", (Stage::of(language).subtitle)(session.machine()));
    let stale = if app.is_stale { " · file has errors" } else { "" };

    let step = format!("step {}", session.now.step);
    let (verdict, role) = verdict(app);
    let verdict = if verdict.is_empty() { verdict } else { format!(" · {verdict}") };
    let width = pad.width();
    let left_width = (visible(&name).width() + about.width() + stale.width()).min(width / 3);
    let start = width
        .saturating_sub(step.len() + verdict.width() + 1)
        .max((left_width + 3).min(width.saturating_sub(step.len() + 10)));

    // A long name gives way before the language does.
    let name = shorten(&name, start.saturating_sub(3 + about.width() + stale.width()).max(16));
    pad.within(pad.rect(1, 0, start.saturating_sub(3), 1)).line(
        0,
        0,
        &[(&name, Role::Strong), (stale, Role::Error), (&about, Role::Text)],
    );
    pad.line(start, 0, &[(&step, Role::Strong), (&verdict, role)]);
}

/// All that a tiny terminal shows.
pub(super) fn cramped(pad: &mut Pad<'_>, app: &App) {
    let (step, (verdict, role)) = (format!("step {} ", app.debugger.steps()), verdict(app));
    let hint = if verdict.is_empty() { "(too small)" } else { "" };
    pad.line(0, 0, &[(&step, Role::Strong), (&verdict, role), (hint, Role::Muted)]);
}

/// The keys that apply now. Those that do not fit are dropped from the right, but never help and quit.
pub(super) fn keys(pad: &mut Pad<'_>, app: &App) {
    let session = app.debugger.session();
    let is_moving = app.is_moving();
    let mut offers = match (&app.popup, session.status()) {
        (Some(Popup::Help { .. }), _) => vec![("down", "scroll"), ("page-down", "page"), ("cancel", "close")],
        (Some(Popup::Surfaces { .. }), _) => {
            vec![("down", "choose"), ("enter", "switch to it"), ("cancel", "close")]
        }
        _ if app.player.is_playing() => vec![("play", "pause"), ("faster", "faster"), ("slower", "slower")],
        _ if is_moving => vec![("cancel", "interrupt")],
        (_, Status::Paused | Status::Endless) => {
            vec![
                ("step", "step"),
                ("back", "back"),
                ("continue", "continue"),
                ("break", "break"),
                ("play", "play"),
                ("command", "command"),
            ]
        }
        _ if session.program.bytes().is_empty() => vec![("command", "command")],
        _ => vec![
            ("back", "back"),
            ("reverse-continue", "reverse"),
            ("restart", "restart"),
            ("command", "command"),
        ],
    };
    let mut always = &[("help", "help"), ("quit", "quit")][..];
    if app.popup.is_some() {
        always = &[];
    } else if !is_moving {
        match app.focus.keys {
            Keys::Scroll => offers.insert(0, ("down", "scroll")),
            Keys::Choose => offers.insert(0, ("right", "turn the view")),
            Keys::Cursor(_) => {}
        }
        if app.is_zoomed {
            offers.insert(0, ("zoom", "unzoom"));
        }
        offers.extend((!session.changes().is_empty()).then_some(("undo", "undo")));
        offers.extend(Stage::of(session.program.language()).special_key);
        offers.extend([
            ("next", "next"),
            ("watch", "watch"),
            ("goto", "goto"),
            ("focus", "pane"),
            ("edit", "edit"),
        ]);
    }

    let label = |&(name, label): &(&str, &str)| {
        let key = if name == "enter" { name.into() } else { app.settings.keymap.key_of(name)?.to_string() };
        Some((key, format!(" {label}  ")))
    };
    let width = |(key, label): &(String, String)| key.width() + label.width();
    let always: Vec<_> = always.iter().filter_map(label).collect();
    let mut room = (pad.width() + 1).saturating_sub(always.iter().map(width).sum());
    let fitting = offers
        .iter()
        .filter_map(label)
        .take_while(|offer| room.checked_sub(width(offer)).map(|left| room = left).is_some());
    let mut x = 1;
    for (key, label) in fitting.chain(always) {
        x = pad.line(x, 0, &[(&key, Role::Key), (label.trim_end(), Role::Text)]) + 2;
    }
}
