//! What a unit holds: the fields of JSON, CSV and log lines, tests of them, and times.
//!
//! A reader finds only the fields that a query names, as ranges of the record. Nothing is decoded or
//! copied until a test or a sink asks for it.

mod access;
pub mod csv;
mod decimal;
mod escapes;
mod json;
mod json_names;
mod logfmt;
mod marks;
mod raw_requirement;
mod reader;
mod rows;
mod test;
#[cfg(test)]
mod tests;
pub mod time;
mod tree_fields;
mod values;

pub use json::MAX_DEPTH;
pub use raw_requirement::{
    key_requirement, phrase_requirement, raw_requirement, requirement_in_lines,
};
pub use reader::{FieldReader, FieldSet, GroupFields, RecordFormat};
pub use rows::{FieldForm, RowWriter, unescape_cell};
pub use test::{FieldTest, Tester};
pub use tree_fields::TreeFields;
pub use values::{Value, ValueLines};

/// The index of a field among those that a query names.
pub type FieldId = u32;
