//! Shows the console's replies: as a notice, a panel or a popup, or by moving the panes.

use super::{App, HostRequest};
use crate::console::Reply;
use crate::debugger::{ExplanationNode, StopReason};
use crate::lang::Found;
use crate::machine::{Status, explain_blocked};
use crate::tui::component::{Answer, Departure};
use crate::tui::overlays::{Help, MenuPopup, Overlay};
use crate::tui::panels::{VisitsPanel, WhyPanel};

impl App {
    /// Shows `reply`, or does what it asks of the screen.
    pub(super) fn show(&mut self, reply: Reply) {
        match reply {
            Reply::Added(_) if self.is_starting_up => {}
            Reply::Output if self.core.session().output().is_empty() => self.say("nothing printed yet"),
            Reply::Moved => self.show_new_position(),
            Reply::Warning(_) if self.is_editing() => {}
            Reply::Warning(warning) => self.mention(&warning),
            Reply::Found(found) => self.show_found(found),
            Reply::Kept(message) => {
                self.say(&message);
                self.restart_cases();
            }
            Reply::Cases => self.open_cases(),
            Reply::Menu(menu) => self.ui.overlays.push(Overlay::Menu(MenuPopup::new(menu))),
            Reply::Explanation(nodes) => self.show_explanation(nodes),
            Reply::Visits(visits) if !visits.rows.is_empty() => {
                self.ui.open_panel(VisitsPanel::open(visits, self.core.session()));
            }
            Reply::Help => self.ui.overlays.push(Overlay::Help(Help::default())),
            Reply::Theme(name) => self.use_theme(&name),
            Reply::Edit if self.is_modified() => {
                self.say("the editor would not see your edits: save them first");
            }
            Reply::Edit => self.host_requests.push_back(HostRequest::Edit),
            Reply::Write(path) => self.answer(Answer::Write { path, overwrites: false, then: None }),
            Reply::Copy => self.host_requests.push_back(HostRequest::Copy),
            Reply::Open(Some(call)) => self.open(call),
            Reply::Open(None) => self.leave(Departure::Picker),
            Reply::Quit => self.leave(Departure::Quit),
            other => self.say(&other.into_excerpt(self.core.session())),
        }
    }

    /// Shows the code that a language's finder has found, and keeps it so that the user can try or insert it.
    fn show_found(&mut self, found: Found) {
        let Found { title, code, remarks, .. } = found;
        if !code.is_empty() {
            self.say(&format!("{title} {code}\n`:` then ↑ tries that, and `i` then ctrl-f inserts it"));
            self.ui.history.add(&format!("exec {code}"));
            self.editing.found_code = Some(code);
        }
        for remark in &remarks {
            self.say(remark);
        }
    }

    /// Opens a Why panel with `nodes`. If they start below the root, they are added to the open panel's tree instead.
    fn show_explanation(&mut self, nodes: Vec<ExplanationNode>) {
        let session = self.core.session();
        if nodes.first().is_some_and(|node| node.depth == 0) {
            self.ui.open_panel(WhyPanel::open(nodes, session));
        } else if let Some(panel) = &mut self.ui.panel
            && let Some(tree) = panel.list_as::<WhyPanel>()
        {
            let row = tree.graft(nodes, session);
            panel.select(row);
        }
    }

    /// Updates the screen after the run has moved to another step, or has been given another program.
    pub(super) fn show_new_position(&mut self) {
        self.reconcile_draft();
        if self.cases.suite().is_some_and(|suite| !suite.is_for(self.program())) {
            self.restart_cases();
        }
        let session = self.core.session();
        self.ui.follow_run(session);
        if session.status() != Status::Paused || !matches!(session.reason(), StopReason::Arrived) {
            self.player.pause();
        }
        if !self.is_editing() {
            self.explain_blocked_step();
        }
    }

    /// If the run has stopped because its next step cannot be taken, says why.
    fn explain_blocked_step(&mut self) {
        let session = self.core.session();
        let StopReason::Blocked(blocked) = session.reason() else { return };
        let can_retype_input = session.status() == Status::Fault && session.is_at_added_input();
        if let Some(problem) = explain_blocked(blocked, session.now()) {
            self.mention(&problem);
        }
        if can_retype_input {
            self.say("`:rerun` starts again and asks for the input anew");
        }
    }

    pub(super) fn use_theme(&mut self, name: &str) {
        match self.settings.themes.load(name) {
            Ok(theme) => {
                self.settings.theme = theme;
                self.say(&format!("theme {name}"));
            }
            Err(problem) => self.report(&problem),
        }
    }
}
