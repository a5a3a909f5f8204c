//! The native part of the Python package. It works on contiguous bytes, and leaves shapes and types to Python.

mod arrays;
mod beyond;
mod code;
mod coder;
mod search;
mod simulation;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<code::Code>()?;
    module.add_class::<coder::Coder>()?;
    module.add_function(wrap_pyfunction!(code::catalogue, module)?)?;
    module.add_function(wrap_pyfunction!(beyond::decode_each_layer, module)?)?;
    module.add_function(wrap_pyfunction!(beyond::decode_multistage, module)?)?;
    module.add_function(wrap_pyfunction!(beyond::decode_soft, module)?)?;
    module.add_function(wrap_pyfunction!(search::identify, module)?)?;
    module.add_function(wrap_pyfunction!(simulation::simulate, module)?)
}
