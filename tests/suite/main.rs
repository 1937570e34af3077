//! The integration tests, as modules of one binary so that there is one link step.

mod bad_orders;
mod brandt;
mod checkpoints;
mod class_questions;
mod common;
mod draw;
mod exports;
mod faults;
mod genera;
mod hard_inputs;
mod labels;
mod large_numbers;
mod lattices;
mod manual;
mod methods;
mod newforms;
mod notation;
mod pari;
mod premises;
mod table;
mod theta;
mod verify;
mod weights;
mod zeta;
