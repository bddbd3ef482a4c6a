//! Which lines are code, whatever their style.

mod continuations;
mod detector;
mod evidence;
mod labels;
mod line;
mod numbers;
mod rows;
mod runs;
mod strays;

pub(crate) use detector::Detector;
