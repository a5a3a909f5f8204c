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
    for (architecture, feature, backends) in
        [("x86_64", "sse2", "avx"), ("aarch64", "neon", "neon")]
    {
        if target("ARCH") == architecture && target("FEATURE").split(',').any(|has| has == feature)
        {
            println!("cargo::rustc-cfg={backends}");
        }
    }
    let output = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    if let Err(error) = builtin::generate("tables".as_ref(), output.as_ref()) {
        println!("cargo::error={error}");
    }
}
