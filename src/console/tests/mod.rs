//! Tests that drive a debugger by its commands.

mod asking;
mod commands;
mod mismatch;
mod saving;

use super::{command, saved};
use crate::debugger::tests::cramped;
use crate::lang::Language;
use crate::testing::debugging::{open, run, snapshot};
use crate::{Debugger, Status};
