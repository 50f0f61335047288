//! Implicit equations, and the recursive definitions that lazy series do not solve.
//!
//! The equations are only ever evaluated, at trial polynomials. Their first terms, which may be
//! nonlinear or irregular, are worked out once, modulo a random prime, as a [`Script`](crate::graph::Script).
//! Each modulus replays that, and goes on by Newton's method.

mod linear;
mod newton;
mod planner;
mod residuals;
mod start;
