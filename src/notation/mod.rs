//! What people type and read: expressions, requests, documents and reports.

mod classes;
pub(crate) mod document;
mod export;
mod expression;
mod forms;
mod genera;
pub(crate) mod json;
mod lattice_writer;
mod lexer;
mod order;
mod polynomial;
pub(crate) mod premises;
pub(crate) mod report;
mod request;
pub(crate) mod source;
mod stream;
mod table;
mod values;

pub use document::Document;
pub use forms::Operators;
pub use report::{Format, Report};
pub use request::OrderRequest;
pub use table::Sweep;
