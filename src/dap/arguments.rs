//! The arguments of the protocol's requests. Fields that the adapter does not use are ignored.

use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::launch::Launch;
use crate::lang::{Options, Program};
use crate::source::{Diagnostic, is_same_file};

/// Deserializes a request's `arguments`. Missing arguments count as an empty object.
pub(super) fn parse<T: DeserializeOwned>(arguments: &Value) -> Result<T, Diagnostic> {
    let empty = json!({});
    let arguments = if arguments.is_null() { &empty } else { arguments };
    serde_path_to_error::deserialize(arguments).map_err(|error| {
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

#[derive(Deserialize)]
pub(super) struct Restart {
    pub arguments: Option<Launch>,
}

/// A program's text, identified by its path or, if it has no file, by a reference number.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<PathBuf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_reference: Option<u64>,
}

impl Source {
    /// Returns whether `self` and `other` identify the same text, even through different paths.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (&self.path, &other.path) {
            (Some(path), Some(other_path)) => is_same_file(path, other_path),
            _ => self.source_reference == other.source_reference,
        }
    }

    /// Loads the file with default options, to answer requests that come before the launch.
    pub(super) fn load_with_defaults(&self) -> Option<Program> {
        let path = self.path.as_deref().filter(|path| path.is_file())?;
        Program::open(path, None, &Options::default()).ok()
    }
}

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    pub source: Source,
    pub breakpoints: Option<Vec<SourceBreakpoint>>,
    /// The protocol's deprecated form of `breakpoints`. It is used only if `breakpoints` is missing.
    pub lines: Option<Vec<u32>>,
}

#[derive(Deserialize)]
pub(super) struct SourceBreakpoint {
    pub line: u32,
    pub column: Option<u32>,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

/// The optional settings of a source breakpoint or a data breakpoint.
#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) struct BreakpointOptions {
    condition: Option<String>,
    hit_condition: Option<String>,
    log_message: Option<String>,
}

impl BreakpointOptions {
    pub(super) fn condition(&self) -> Option<&str> {
        unless_blank(&self.condition)
    }

    pub(super) fn hit_condition(&self) -> Option<&str> {
        unless_blank(&self.hit_condition)
    }

    pub(super) fn log_message(&self) -> Option<&str> {
        unless_blank(&self.log_message)
    }
}

/// Treats a blank setting as missing, because editors send an empty string for a setting that is not in use.
fn unless_blank(setting: &Option<String>) -> Option<&str> {
    setting.as_deref().filter(|text| !text.trim().is_empty())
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
    pub options: BreakpointOptions,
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
    count: Option<usize>,
}

impl Variables {
    /// Returns how many variables the editor asks for, or `None` if it asks for all. A count of 0 asks for all.
    pub(super) fn page_size(&self) -> Option<usize> {
        self.count.filter(|&count| count > 0)
    }
}

/// Identifies a variable by its parent's reference and its own name. Without a parent, `name` is an expression.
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
