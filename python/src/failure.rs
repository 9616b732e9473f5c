//! The crate's errors and panics as Python's exceptions.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use toursift::format::Input;
use toursift::{Error, Problem};

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Io(error) => error.into(),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// Runs a piece of the crate. A panic in it prints nothing, and becomes a `RuntimeError`.
pub fn guarded<T>(job: impl FnOnce() -> Result<T, Error>) -> PyResult<T> {
    // The hook is that of this library alone, which has its own copy of Rust's runtime.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| {})));
    let result = panic::catch_unwind(AssertUnwindSafe(job)).map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        PyRuntimeError::new_err(format!("toursift has a bug, please report it: {}", cause.unwrap_or("no message")))
    });
    result?.map_err(exception)
}

/// Runs a search, whose exception says why if it finds no tour.
pub fn searching<T>(input: &Input, job: impl FnOnce(&Problem) -> Result<T, Error>) -> PyResult<T> {
    let explained =
        |error| if matches!(error, Error::NoTour) { Error::InvalidProblem(input.why_no_tour()) } else { error };
    guarded(|| job(input.problem()).map_err(explained))
}
