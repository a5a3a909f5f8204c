//! Runs the table generator over `tables/`.
#![allow(dead_code, unused_imports, reason = "the generator needs only part of these modules")]

extern crate alloc;

#[macro_use]
#[path = "src/each.rs"]
mod each;
#[path = "src/codegen/builtin.rs"]
mod builtin;
#[path = "src/codefile/mod.rs"]
mod codefile;
#[path = "src/codegen/mod.rs"]
mod codegen;
#[path = "src/kernels/mod.rs"]
mod kernels;
#[path = "src/linear/mod.rs"]
mod linear;
#[path = "src/ring/mod.rs"]
mod ring;
#[path = "src/ring_builder/mod.rs"]
mod ring_builder;
#[path = "src/spec/mod.rs"]
mod spec;

fn main() {
    println!("cargo::rerun-if-changed=tables");
    if std::env::var_os("CARGO_FEATURE_ALLOC").is_none() {
        println!("cargo::rustc-cfg=no_heap");
    }
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // Targets for kernels and firmware forbid the vector registers, and lack even these features.
    let has = |feature| target("FEATURE").split(',').any(|own| own == feature);
    let choice = match target("ARCH").as_str() {
        _ if std::env::var_os("CARGO_CFG_RINGFEC_SMALL").is_some() => Some("small"),
        "x86_64" if has("sse2") => Some("avx"),
        "aarch64" if has("neon") => Some("neon"),
        _ => (target("OS") == "none").then_some("small"),
    };
    if let Some(choice) = choice {
        println!("cargo::rustc-cfg={choice}");
    }
    let output = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    if let Err(error) = builtin::generate("tables".as_ref(), output.as_ref()) {
        println!("cargo::error={error}");
    }
}
