//! Runs the table generator over `tables/`.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(no_heap)");
    if std::env::var_os("CARGO_FEATURE_ALLOC").is_none() {
        println!("cargo::rustc-cfg=no_heap");
    }
}
