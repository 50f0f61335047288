//! Products whose factors arrive a term at a time, and lazy series on top of them.

mod compose;
mod convolution;
mod elementary;
mod functions;
mod graph;
mod lazy;
mod node;
mod product;
mod relaxed;
mod sources;
mod system;
mod terms;
#[cfg(test)]
mod tests;

pub use convolution::{OnlineConvolution, SemiOnlineConvolution};
pub use lazy::LazySeries;
pub use system::LazySystem;
