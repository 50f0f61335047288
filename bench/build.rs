//! Compiles the C interface to NTL.

fn main() {
    println!("cargo::rerun-if-changed=src/wide/ntl.cpp");
    cc::Build::new().cpp(true).file("src/wide/ntl.cpp").compile("ntl_interface");
    println!("cargo::rustc-link-arg-bins=-lntl");
}
