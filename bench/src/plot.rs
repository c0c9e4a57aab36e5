//! The speed-up over the fastest peer against size, at and between the powers of two.

use std::path::Path;

use anyhow::Result;
use kuttaka::Tier;
use plotters::prelude::*;

use crate::jobs::{arithmetic, euclid};
use crate::race::Race;

/// A name, a job, and a colour that colour-blind readers can tell from the others.
type Curve = (&'static str, fn(u64) -> Race<'static>, RGBColor);

const CURVES: [Curve; 4] = [
    ("multiply", arithmetic::multiply, RGBColor(0, 114, 178)),
    ("divide", arithmetic::divide, RGBColor(230, 159, 0)),
    ("gcd", euclid::gcd, RGBColor(0, 158, 115)),
    ("print", arithmetic::print, RGBColor(204, 121, 167)),
];

/// Within each octave. Just past a power of two is where a transform has the most to lose.
const STEPS: [f64; 3] = [1.0, 1.15, 1.55];

pub fn draw(output: &Path, max_log_bits: u32) -> Result<()> {
    let octaves =
        (6..max_log_bits).flat_map(|log| STEPS.map(|step| (f64::from(log).exp2() * step) as u64));
    let sizes: Vec<u64> = octaves.chain([1 << max_log_bits]).collect();
    let mut measured = Vec::new();
    for (name, job, _) in CURVES {
        let mut points = Vec::new();
        for &bits in &sizes {
            let speed_up = job(bits).run()?.speed_up().expect("the peers ran");
            eprintln!("{name} {bits}: {speed_up:.2}");
            points.push(((bits as f64).log2(), speed_up));
        }
        measured.push(points);
    }

    let highest = measured
        .iter()
        .flatten()
        .map(|point| point.1)
        .fold(1.0, f64::max);
    let (left, right) = (6.0, f64::from(max_log_bits));
    let canvas = SVGBackend::new(output, (860, 460)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .caption(
            format!(
                "Speed-up over the fastest peer, one thread, tier {}",
                Tier::active()
            ),
            ("sans-serif", 22),
        )
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(50)
        .build_cartesian_2d(left..right, 0.0..highest.ceil())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(11)
        .x_label_formatter(&|log| format!("2^{log}"))
        .x_desc("bits in an operand")
        .y_desc("the peer's time over kuttaka's")
        .label_style(("sans-serif", 16))
        .draw()?;
    chart.draw_series(LineSeries::new([(left, 1.0), (right, 1.0)], BLACK))?;
    for ((name, _, colour), points) in CURVES.into_iter().zip(measured) {
        let pen = colour.stroke_width(2);
        let curve = chart.draw_series(LineSeries::new(points, pen))?;
        curve
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    Ok(canvas.present()?)
}
