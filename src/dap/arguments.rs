//! The arguments of requests, as far as they are used. Editors send more, and may leave out any that are optional.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::console::call;
use crate::lang::{Options, Program};
use crate::source::{Diagnostic, expand_home};

pub(super) fn parse<T: DeserializeOwned>(arguments: &Value) -> Result<T, Diagnostic> {
    let none = json!({});
    serde_path_to_error::deserialize(if arguments.is_null() { &none } else { arguments }).map_err(|error| {
        let place = if error.path().iter().len() == 0 {
            "the arguments".into()
        } else {
            format!("`{}`", error.path())
        };
        Diagnostic::error(format!("in {place}: {}", error.inner()))
    })
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Initialize {
    pub lines_start_at1: Option<bool>,
    pub columns_start_at1: Option<bool>,
    pub path_format: Option<String>,
    pub supports_invalidated_event: Option<bool>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    program: String,
    args: Option<Vec<Word>>,
    lang: Option<String>,
    pub input: Option<String>,
    pub stop_on_entry: Option<bool>,
    pub no_debug: Option<bool>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "expected a string or an integer")]
enum Word {
    Text(String),
    Integer(i64),
}

impl Launch {
    pub(super) fn load(&self, defaults: &Options) -> Result<Program, Diagnostic> {
        let text = |word: &Word| match word {
            Word::Text(text) => text.clone(),
            Word::Integer(integer) => integer.to_string(),
        };
        let options = call::parse(&self.args.iter().flatten().map(text).collect::<Vec<_>>(), defaults)?;
        Program::open(expand_home(&self.program), self.lang.as_deref().map(str::parse).transpose()?, &options)
    }
}

#[derive(Deserialize)]
pub(super) struct Restart {
    pub arguments: Option<Launch>,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) struct Source {
    pub path: Option<PathBuf>,
    pub source_reference: Option<u64>,
}

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    pub source: Source,
    pub breakpoints: Option<Vec<SourceBreakpoint>>,
    /// The older way to give them.
    pub lines: Option<Vec<u32>>,
}

#[derive(Deserialize)]
pub(super) struct SourceBreakpoint {
    pub line: u32,
    pub column: Option<u32>,
    #[serde(flatten)]
    pub filters: Filters,
}

/// What a breakpoint of any kind can have. Editors send an empty string for none.
#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) struct Filters {
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct SetDataBreakpoints {
    pub breakpoints: Vec<DataBreakpoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DataBreakpoint {
    pub data_id: String,
    #[serde(flatten)]
    pub filters: Filters,
}

#[derive(Deserialize)]
pub(super) struct SetExceptionBreakpoints {
    pub filters: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BreakpointLocations {
    pub source: Source,
    pub line: u32,
    pub column: Option<u32>,
    pub end_line: Option<u32>,
    pub end_column: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    pub start_frame: Option<u64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    pub variables_reference: usize,
    pub filter: Option<String>,
    pub start: Option<usize>,
    pub count: Option<usize>,
}

/// A variable by its parent, or else an expression.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Named {
    pub variables_reference: Option<usize>,
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct SetVariable {
    #[serde(flatten)]
    pub variable: Named,
    pub value: String,
}

#[derive(Deserialize)]
pub(super) struct Evaluate {
    pub expression: String,
    pub context: Option<String>,
}
