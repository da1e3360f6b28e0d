//! Living inside Python: the GIL, signals, deadlines and the interpreter's exit.
//!
//! A call from Python starts by making a [`pacer::Pacer`], which sets up all of these.

pub mod gil;
pub mod pacer;
pub mod shutdown;
pub mod signals;
