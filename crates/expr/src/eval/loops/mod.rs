//! Sums and products over an index.

mod body;
mod cutoff;
mod foresight;
mod order;
mod product;
mod scalar;
mod sparse;
mod sum;
