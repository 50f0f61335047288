//! Tells the build of `fps` where this source is, as `DEP_FPSERIES_SOURCE`.

fn main() {
    println!(
        "cargo::metadata=source={}/src",
        std::env::var("CARGO_MANIFEST_DIR").unwrap_or_default()
    );
    println!("cargo::rerun-if-changed=build.rs");
}
