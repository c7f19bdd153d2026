//! The private extension `moebit._native`. The public classes wrap it in `python/moebit`.

mod batch;
mod form;
mod io;
mod runtime;
mod sbox;
mod solve;
mod spectra;
mod view;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::batch::{batch_criteria, batch_walsh, transform_packed};
    #[pymodule_export]
    use crate::form::Form;
    #[pymodule_export]
    use crate::io::{read, write};
    #[pymodule_export]
    use crate::runtime::{LimitError, configure};
    #[pymodule_export]
    use crate::sbox::SBox;
    #[pymodule_export]
    use crate::solve::{count_zeros, zeros};
    #[pymodule_export]
    use crate::spectra::{Autocorrelation, Walsh};
    #[pymodule_export]
    use crate::view::View;
}
