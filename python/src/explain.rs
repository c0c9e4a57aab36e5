//! Showing the work. Every format is set at once, so that the Python object is plain strings.

use kuttaka::Integer;
use kuttaka::table::limits::{MAX_EXPLAIN_LINES, MAX_EXPLAIN_STEPS};
use kuttaka_explain::trace::{Row, Section};
use kuttaka_explain::{Options, render};
use kuttaka_kernels::memory;
use pyo3::prelude::*;

use crate::int::{Int, in_range, read_all};
use crate::run::{Timeout, control, run};

/// Setting the formats cannot be stopped, so there must be memory for them beforehand: the cells'
/// text with its markup, this many times over.
const COPIES_OF_TEXT: usize = 12;
const BYTES_AROUND_CELL: usize = 32;

/// The text of a section with its markup. Columns are aligned, so each row counts as the widest.
fn padded_bytes(section: &Section) -> usize {
    let widths = section.rows.iter().map(|row| match row {
        Row::Step(step) => (step.cells.iter())
            .map(|cell| cell.to_string().len() + BYTES_AROUND_CELL)
            .sum(),
        _ => 0,
    });
    section.rows.len().saturating_mul(widths.max().unwrap_or(0))
}

/// The keyword arguments that `explain` and `compare` share, as a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    max_steps: Int,
    budget: Int,
    base: Option<Int>,
    #[pyo3(item("mod"))]
    modulus: Option<Int>,
    power: Option<Int>,
    seed: Option<Int>,
}

impl Settings {
    fn options(self, timeout: Option<Timeout>) -> PyResult<Options> {
        let base = self.base.map(|base| in_range("base", &base, 2, 36));
        let mut options = Options::default();
        options.max_steps = in_range("max_steps", &self.max_steps, 0, MAX_EXPLAIN_LINES)?;
        options.budget = in_range("budget", &self.budget, 1, MAX_EXPLAIN_STEPS)?;
        options.base = base.transpose()?.map(|base| base as u32);
        options.modulus = self.modulus.map(|m| m.0);
        options.power = self.power.map(|power| power.0);
        options.control = control(timeout, None, self.seed)?;
        Ok(options)
    }
}

/// Text, a web page, a LaTeX document, a LaTeX formula and JSON.
type Formats = (String, String, String, String, String);

fn show(
    operands: &Bound<'_, PyAny>,
    mut options: Options,
    set: impl FnOnce(&[Integer], &Options) -> Result<Formats, kuttaka_explain::Error> + Send,
) -> PyResult<Formats> {
    let (py, operands) = (operands.py(), read_all(operands)?);
    run(py, false, options.control.clone(), |control| {
        options.control = control.clone();
        Ok(set(&operands, &options)?)
    })
}

/// The formats of `kuttaka.explain`.
#[pyfunction]
pub fn explain(
    topic: String,
    method: Option<String>,
    operands: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyAny>,
    timeout: Option<Timeout>,
) -> PyResult<Formats> {
    let options = settings.extract::<Settings>()?.options(timeout)?;
    show(operands, options, move |operands, options| {
        let trace = kuttaka_explain::explain(&topic, method.as_deref(), operands, options)?;
        let bytes: usize = trace.sections.iter().map(padded_bytes).sum();
        memory::require(bytes.saturating_mul(COPIES_OF_TEXT));
        Ok((
            render::text(&trace),
            render::html(&trace),
            render::latex(&trace),
            render::latex_formula(&trace),
            render::json(&trace),
        ))
    })
}

/// The formats of `kuttaka.compare`.
#[pyfunction]
pub fn compare(
    topic: String,
    operands: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyAny>,
    timeout: Option<Timeout>,
) -> PyResult<Formats> {
    let options = settings.extract::<Settings>()?.options(timeout)?;
    show(operands, options, move |operands, options| {
        let comparison = kuttaka_explain::compare(&topic, operands, options)?;
        Ok((
            render::comparison_text(&comparison),
            render::comparison_html(&comparison),
            render::comparison_latex(&comparison),
            render::comparison_latex_formula(&comparison),
            render::comparison_json(&comparison),
        ))
    })
}
