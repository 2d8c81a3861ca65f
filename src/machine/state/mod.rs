//! What a machine's state is made of: integers, named fields, input and output, and the limits on them.

pub(super) mod decimal;
pub(super) mod field;
pub(super) mod int;
pub(super) mod io;
pub(super) mod limits;
