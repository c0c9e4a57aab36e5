//! Lets cargo link the module on macOS, where maturin would otherwise have to ask for it.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    pyo3_build_config::add_extension_module_link_args();
}
