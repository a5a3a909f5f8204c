//! Runs the table generator over `tables/`.
#![allow(dead_code, unused_imports, reason = "the generator needs only part of these modules")]

extern crate alloc;

#[macro_use]
#[path = "src/each.rs"]
mod each;
#[path = "src/algebra/mod.rs"]
mod algebra;
#[path = "src/codegen/builtin.rs"]
mod builtin;
#[path = "src/codefile/mod.rs"]
mod codefile;
#[path = "src/codegen/mod.rs"]
mod codegen;
#[path = "src/ring/mod.rs"]
mod ring;
#[path = "src/spec/mod.rs"]
mod spec;

fn main() {
    println!("cargo::rerun-if-changed=tables");
    if std::env::var_os("CARGO_FEATURE_ALLOC").is_none() {
        println!("cargo::rustc-cfg=no_heap");
    }
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("ARCH") == "aarch64" && target("FEATURE").split(',').any(|name| name == "neon") {
        println!("cargo::rustc-cfg=neon");
    }
    let output = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    if let Err(error) = builtin::generate("tables".as_ref(), output.as_ref()) {
        println!("cargo::error={error}");
    }
}
