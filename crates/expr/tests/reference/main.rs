//! An independent check on the language: seeded random programs, run both by the product and by a slow, plain
//! interpreter.
//!
//! The generator builds a tree of its own, which the interpreter evaluates and which is spelled at random for the
//! product. So they share no parser and no arithmetic but that of fractions. `FPSERIES_PROGRAMS`
//! and `FPSERIES_SEED` give the number of programs and the first seed.

mod compare;
mod functions;
mod interpreter;
mod programs;
mod series;

use fpseries_expr::*;
