//! What the algorithms need of their coefficients. Everything above this module is written against it.
//!
//! A kind of coefficient is an [`Element`]. Its ring has the arithmetic of [`Algebra`], and a [`Carrier`] for its
//! transforms. [`Linear`] and [`Quadratic`] follow from those, plainly, and a ring overrides what it can do faster.

mod algebra;
mod bivariate;
mod carrier;
mod element;
mod linear;
mod plan;
mod quadratic;
mod words;

pub(crate) use algebra::Algebra;
pub(crate) use bivariate::MIN_ROW;
pub(crate) use carrier::Carrier;
pub use element::Domain;
pub(crate) use element::{Element, RingOf, same_modulus};
pub(crate) use linear::Linear;
pub(crate) use plan::Plan;
pub(crate) use quadratic::Quadratic;
#[cfg(feature = "fields")]
pub(crate) use quadratic::{divide_by_sums, evaluate_in_blocks};
