//! Far terms and long exact runs, by a recurrence that is derived from the program's form.
//!
//! Each step's value is a rational function, an algebraic function, or a solution of a linear
//! differential equation, and these kinds are closed under the operations. See Stanley, "Differentiably
//! finite power series" (1980). The algebra is done modulo primes, and the recurrence is rebuilt and
//! confirmed as any exact result is. Its initial terms come from the evaluator.

mod algebraic;
mod closed;
mod closure;
mod differential;
mod equation;
mod hypergeometric;
mod quotient;
mod recurrence;
mod systems;

pub(crate) use recurrence::derive;
