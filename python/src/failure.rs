//! The crate's errors and panics as Python's exceptions.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use toursift::format::Input;
use toursift::{Error, Problem};

use crate::message::worded;

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Io(error) => error.into(),
        error => PyValueError::new_err(worded(&error.message(), "city")),
    }
}

/// Runs a piece of the crate.
pub fn guarded<T>(job: impl FnOnce() -> Result<T, Error>) -> PyResult<T> {
    caught(job)?.map_err(exception)
}

/// A panic in the job prints nothing, and becomes a `RuntimeError`.
pub fn caught<T>(job: impl FnOnce() -> T) -> PyResult<T> {
    // The hook is that of this library alone, which has its own copy of Rust's runtime.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| {})));
    panic::catch_unwind(AssertUnwindSafe(job)).map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        PyRuntimeError::new_err(format!("toursift has a bug, please report it: {}", cause.unwrap_or("no message")))
    })
}

/// Runs a search, whose exception says why if it finds no tour.
pub fn searching<T>(input: &Input, job: impl FnOnce(&Problem) -> Result<T, Error>) -> PyResult<T> {
    caught(|| {
        job(input.problem()).map_err(|error| match error {
            Error::NoTour => PyValueError::new_err(worded(&input.why_no_tour(), "city")),
            error => exception(error),
        })
    })?
}
