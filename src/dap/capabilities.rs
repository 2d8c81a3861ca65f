//! What the adapter tells an editor that it can do. That is before any launch, so the filters are those of all languages.

use serde_json::{Value, json};

use crate::lang::Language;

pub(super) fn capabilities() -> Value {
    let mut events: Vec<(&str, Vec<String>)> = Vec::new();
    for (language, (name, _)) in
        Language::ALL.into_iter().flat_map(|language| language.events().map(move |event| (language, event)))
    {
        match events.iter_mut().find(|(known, _)| *known == name) {
            Some((_, languages)) => languages.push(language.to_string()),
            None => events.push((name, vec![language.to_string()])),
        }
    }
    let filter = |(name, languages): &(&str, Vec<String>)| {
        let only = if languages.len() < Language::ALL.len() {
            format!(" ({})", languages.join(", "))
        } else {
            String::new()
        };
        json!({ "filter": name, "label": format!("catch {name}{only}"), "default": false })
    };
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
        "exceptionBreakpointFilters": events.iter().map(filter).collect::<Vec<_>>(),
    })
}
