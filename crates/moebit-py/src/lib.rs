//! The private extension `moebit._native`. The public classes wrap it in `python/moebit`.

mod algebra;
mod batch;
mod class;
mod criteria;
mod cube;
mod form;
mod formula;
mod io;
mod job;
mod numbers;
mod polarity;
mod ring;
mod runtime;
mod sbox;
mod solve;
mod table;
mod threads;
mod trace;
mod view;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::algebra::{
        complement, decompose, exclusive_product, expand, generators, substitute,
    };
    #[pymodule_export]
    use crate::batch::{batch_criteria, batch_walsh, transform_packed};
    #[pymodule_export]
    use crate::class::{census, draw};
    #[pymodule_export]
    use crate::criteria::{
        annihilator, annihilator_dimension, autocorrelation_distribution, autocorrelation_values,
        criterion, slow_criterion, walsh_distribution, walsh_values,
    };
    #[pymodule_export]
    use crate::cube::{estimate_superpolys, superpolys};
    #[pymodule_export]
    use crate::form::Form;
    #[pymodule_export]
    use crate::formula::{
        formula_hash, formulas_equal, restore_circuit, restore_output, store_circuit, store_output,
    };
    #[pymodule_export]
    use crate::io::{format_of_path, read, write};
    #[pymodule_export]
    use crate::numbers::{numerical_normal_form, subset_sums};
    #[pymodule_export]
    use crate::polarity::Esop;
    #[pymodule_export]
    use crate::ring::RingElement;
    #[pymodule_export]
    use crate::runtime::{LimitError, configure};
    #[pymodule_export]
    use crate::sbox::SBox;
    #[pymodule_export]
    use crate::solve::{count_zeros, zeros};
    #[pymodule_export]
    use crate::table::{Table, table_of_digits, table_of_list};
    #[pymodule_export]
    use crate::trace::Tracer;
    #[pymodule_export]
    use crate::view::View;

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        crate::runtime::start();
        Ok(())
    }
}
