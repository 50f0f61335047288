//! What the build script and the bundler both need to read Rust.

pub mod mark;
pub mod std_macros;
pub mod tokens;
