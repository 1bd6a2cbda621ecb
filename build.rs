//! Links the commands at a fixed address.
//!
//! The tables of Cranelift and of regular expressions hold tens of thousands of pointers. Relocating them would be a third
//! of the time that a short script takes. A program that embeds this crate is linked as it chooses.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|environment| environment == "gnu") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
