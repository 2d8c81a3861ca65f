//! The features that the adapter announces in its response to `initialize`.

use serde_json::{Value, json};

use crate::lang::Language;

pub(super) fn capabilities() -> Value {
    let filters: Vec<Value> = catchable_events().iter().map(CatchableEvent::exception_filter).collect();
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsBreakpointLocationsRequest": true,
        "supportsDataBreakpoints": true,
        "supportsStepBack": true,
        "supportsRestartRequest": true,
        "supportsTerminateRequest": true,
        "supportsSetVariable": true,
        "supportsEvaluateForHovers": true,
        "exceptionBreakpointFilters": filters,
    })
}

/// An event that the `catch` command accepts. The editor offers it as an exception filter.
struct CatchableEvent {
    name: &'static str,
    /// The names of the languages that have this event.
    languages: Vec<String>,
}

impl CatchableEvent {
    fn exception_filter(&self) -> Value {
        let label = if self.languages.len() < Language::ALL.len() {
            format!("catch {} ({})", self.name, self.languages.join(", "))
        } else {
            format!("catch {}", self.name)
        };
        json!({ "filter": self.name, "label": label, "default": false })
    }
}

/// Lists the events of every language, because the program's language is not known before the launch.
fn catchable_events() -> Vec<CatchableEvent> {
    let mut events: Vec<CatchableEvent> = Vec::new();
    for language in Language::ALL {
        for (name, _) in language.events() {
            match events.iter_mut().find(|event| event.name == name) {
                Some(event) => event.languages.push(language.to_string()),
                None => events.push(CatchableEvent { name, languages: vec![language.to_string()] }),
            }
        }
    }
    events
}
