//! Turns AVX-512 on where the compiler has it.

use std::env::{var, var_os};
use std::process::Command;

/// The first minor version of Rust with stable AVX-512 intrinsics.
const AVX512_RUST: u32 = 89;

fn rust_minor_version() -> Option<u32> {
    let output = Command::new(var_os("RUSTC")?).arg("--version").output().ok()?;
    String::from_utf8(output.stdout).ok()?.split('.').nth(1)?.parse().ok()
}

fn main() {
    println!("cargo::rustc-check-cfg=cfg(fpseries_avx512)");
    if var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64")
        && rust_minor_version() >= Some(AVX512_RUST)
    {
        println!("cargo::rustc-cfg=fpseries_avx512");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
