//! The traits of other crates, each behind the feature of that name.

#[cfg(feature = "num-traits")]
mod numeric;
#[cfg(feature = "rand")]
mod random;
#[cfg(feature = "serde")]
mod stored;
#[cfg(all(feature = "serde", feature = "big"))]
mod stored_big;
#[cfg(all(feature = "serde", feature = "fields"))]
mod stored_field;
