//! A machine as a trait object, for the code that knows no language. One virtual call runs a whole slice of steps.

use std::any::Any;
use std::sync::Arc;

use super::hot_loop::{self, Slice};
use crate::machine::{
    Address, Alias, Blocked, Effects, Events, Executable, FieldInfo, Int, Io, Listener, Machine, Pause,
    Semantics, Slot, SourceMap, StopConditions,
};
use crate::source::Position;

/// Read access to a machine's state. A `field` is an index into [`Semantics::FIELDS`].
pub(crate) trait StateView {
    /// Item `index` of `field`. A field that is a single number has it at index 0.
    fn read(&self, field: usize, index: usize) -> Option<Int>;
    /// The number of items in `field`.
    fn length(&self, field: usize) -> usize;
}

/// A machine of any language. Every [`Semantics`] implements it. An error of type `String` is a message to show the user.
pub(crate) trait DynMachine: Machine + StateView {
    fn executable(&self) -> Arc<dyn Executable>;
    fn map(&self) -> &dyn SourceMap;

    /// The name and the shape of each field.
    fn names(&self) -> Vec<FieldInfo>;
    /// Sets item `index` of `field` to `value`.
    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String>;
    /// See [`Semantics::locate`].
    fn slot(&self, field: usize, index: usize) -> Slot;
    /// Whether `field` is a stack, which [`DynMachine::push`] and [`DynMachine::pop`] work on.
    fn is_growable(&self, field: usize) -> bool;
    fn push(&mut self, field: usize, value: &Int) -> Result<(), String>;
    fn pop(&mut self, field: usize) -> Result<(), String>;

    fn duplicate(&self) -> Box<dyn DynMachine>;
    fn same_state(&self, other: &dyn DynMachine) -> bool;

    /// Takes exactly one step by the language's rule, and adds what it did to `effects`.
    fn step_once(&mut self, io: &mut Io, effects: &mut Effects) -> Result<Events, Blocked>;
    /// Runs until `slice` is used up, one of `conditions` triggers, or the machine is blocked.
    fn run(
        &mut self,
        io: &mut Io,
        slice: &mut Slice,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause;
}

impl dyn DynMachine {
    pub(crate) fn downcast<M: Machine>(&self) -> Option<&M> {
        (self as &dyn Any).downcast_ref()
    }

    /// The address of the next instruction, unless the machine has halted.
    pub(crate) fn next_address(&self) -> Option<Address> {
        (!self.is_halted()).then(|| self.address())
    }

    pub(crate) fn next_position(&self) -> Option<Position> {
        self.map().position(self.next_address()?)
    }

    /// The index of the field called `name`.
    pub(crate) fn field(&self, name: &str) -> Option<usize> {
        self.names().iter().position(|field| field.text == name)
    }

    /// The expression that names the value in `slot`. It is the program's own name for it, if there is one.
    pub(crate) fn name_of(&self, slot: Slot) -> String {
        let code = self.executable();
        match Alias::find(code.aliases().unwrap_or_default(), slot) {
            Some(alias) => alias.into(),
            None => self.names()[slot.field].item(slot.index),
        }
    }

    /// Replaces the items of the list `field` with `values`. A failure can leave that half done.
    pub(crate) fn replace(&mut self, field: usize, values: &[Int]) -> Result<(), String> {
        let length = self.length(field);
        if self.is_growable(field) {
            for _ in 0..length {
                self.pop(field)?;
            }
            for value in values {
                self.push(field, value)?;
            }
            return Ok(());
        }
        // The items are written before their number is checked, so that a field which cannot be set says so first.
        for (index, value) in values.iter().take(length).enumerate() {
            self.write(field, index, value)?;
        }
        if values.len() != length {
            return Err(format!(
                "`{}` holds {length} values, not {}",
                self.names()[field].text,
                values.len()
            ));
        }
        Ok(())
    }

    /// Every item of `field`, in order.
    pub(crate) fn values(&self, field: usize) -> impl Iterator<Item = Int> {
        (0..self.length(field)).filter_map(move |index| self.read(field, index))
    }
}

impl<M: Semantics> StateView for M {
    #[inline]
    fn read(&self, field: usize, index: usize) -> Option<Int> {
        (M::FIELDS.get(field)?.read)(self, index)
    }

    fn length(&self, field: usize) -> usize {
        (M::FIELDS[field].length)(self)
    }
}

impl<M: Semantics> DynMachine for M {
    fn executable(&self) -> Arc<dyn Executable> {
        self.code().clone()
    }

    fn map(&self) -> &dyn SourceMap {
        self.code().map()
    }

    fn names(&self) -> Vec<FieldInfo> {
        M::FIELDS.iter().map(|field| field.name).collect()
    }

    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String> {
        let name = M::FIELDS[field].name.text;
        let length = self.length(field);
        let write = M::FIELDS[field].write.ok_or_else(|| format!("`{name}` cannot be set"))?;
        if index >= length {
            return Err(format!("index {index} is out of range: `{name}` has length {length}"));
        }
        write(self, index, value)
    }

    fn slot(&self, field: usize, index: usize) -> Slot {
        self.locate(field, index)
    }

    fn is_growable(&self, field: usize) -> bool {
        M::FIELDS[field].push.is_some()
    }

    fn push(&mut self, field: usize, value: &Int) -> Result<(), String> {
        M::FIELDS[field].push.ok_or("only a stack can grow")?(self, value)
    }

    fn pop(&mut self, field: usize) -> Result<(), String> {
        if self.length(field) == 0 {
            return Err(format!("the {} is empty", M::FIELDS[field].name.text));
        }
        M::FIELDS[field].pop.ok_or("only a stack can shrink")?(self);
        Ok(())
    }

    fn duplicate(&self) -> Box<dyn DynMachine> {
        Box::new(self.clone())
    }

    fn same_state(&self, other: &dyn DynMachine) -> bool {
        other.downcast() == Some(self)
    }

    fn step_once(&mut self, io: &mut Io, effects: &mut Effects) -> Result<Events, Blocked> {
        let code = Arc::clone(self.code());
        self.step(&code, io, effects)
    }

    fn run(
        &mut self,
        io: &mut Io,
        slice: &mut Slice,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause {
        hot_loop::run(self, io, slice, conditions, listener)
    }
}
