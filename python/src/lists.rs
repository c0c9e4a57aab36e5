//! Answers that are lists. The library streams them, so only here could they exhaust the memory.

use kuttaka::{Control, Integer};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::failure::Failure;
use crate::int::{MAX_BITS, to_python};
use crate::memory;

/// Entries between two looks for signals, at which other threads get their turn.
const STRIDE: usize = 1 << 16;

/// The bits that are gathered from the library at a time.
const CHUNK_BITS: u64 = 1 << 20;

/// The most entries of up to `bits` bits in a list: as many as fill [`MAX_BITS`] in whole words.
pub fn max_len(bits: u64) -> u64 {
    MAX_BITS / bits.max(1).next_multiple_of(64)
}

pub fn too_many(what: &str, limit: u64) -> Failure {
    Failure::invalid(format!("too many {what} to list: the limit is {limit}"))
}

/// The list of entries of up to `bits` bits, from an iterator that knows its length.
pub fn gather<'py>(
    py: Python<'py>,
    what: &str,
    mut entries: impl Iterator<Item = Integer> + Send,
    bits: u64,
    control: &Control,
) -> PyResult<Bound<'py, PyAny>> {
    let limit = max_len(bits);
    if entries.size_hint().0 as u64 > limit {
        return Err(too_many(what, limit).raise(py));
    }
    let chunk_len = (CHUNK_BITS / bits.max(64)).max(1) as usize;
    let mut next_chunk = || memory::fallibly(|| Vec::from_iter(entries.by_ref().take(chunk_len)));
    let (list, mut chunk) = (PyList::empty(py), next_chunk()?);
    loop {
        for entry in &chunk {
            list.append(to_python(py, entry)?)?;
        }
        if chunk.len() < chunk_len {
            return Ok(list.into_any());
        }
        py.check_signals()?;
        memory::require_room()?;
        if let Err(cause) = control.check() {
            let start = list.into_any().unbind();
            return Err(Failure::stopped_with(cause, |py| Ok(start.into_bound(py))).raise(py));
        }
        chunk = py.detach(&mut next_chunk)?;
    }
}

/// A list that may take seconds to build, during which Ctrl-C is heard.
pub fn build<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    entries: impl IntoIterator<Item = PyResult<T>>,
) -> PyResult<Bound<'py, PyAny>> {
    let list = PyList::empty(py);
    for (index, entry) in (1usize..).zip(entries) {
        if index.is_multiple_of(STRIDE) {
            py.detach(|| ());
            py.check_signals()?;
            memory::require_room()?;
        }
        list.append(entry?)?;
    }
    Ok(list.into_any())
}
