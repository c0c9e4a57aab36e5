//! Axes: where a value falls, and which values to mark.

use maud::{Markup, html};

use super::shapes::{Area, line, text, upright_text};

const MOST_INTERVALS: f64 = 6.0;

/// An axis. If it is logarithmic, its ends and its step are exponents of ten.
pub(super) struct Scale {
    low: f64,
    high: f64,
    step: f64,
    pub is_logarithmic: bool,
}

/// The least of 1, 2, 5, 10, 20… that cuts `span` into few enough intervals.
fn round_step(span: f64) -> f64 {
    let least = (span / MOST_INTERVALS).max(1.0);
    let power = 10f64.powi(least.log10() as i32);
    let step = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least);
    step.unwrap_or(10.0 * power)
}

impl Scale {
    pub fn linear(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            step: round_step(high - low),
            is_logarithmic: false,
        }
    }

    /// An axis with round ends that holds all `values`, which are finite and not negative. It is
    /// logarithmic if they span a greater ratio than `linear_span`.
    pub fn fitting(values: impl Iterator<Item = f64> + Clone, linear_span: f64) -> Self {
        let most = values.clone().fold(1.0, f64::max);
        let least = values.filter(|&value| value > 0.0).fold(most, f64::min);
        // Numbers above a million would not fit beside a linear axis.
        let is_logarithmic = most / least > linear_span || most > 1e6;
        let (low, high) = match is_logarithmic {
            true => (
                least.log10().floor().min(most.log10().ceil() - 1.0),
                most.log10().ceil(),
            ),
            false => (0.0, most),
        };
        let step = round_step(high - low);
        let (low, high) = ((low / step).floor() * step, (high / step).ceil() * step);
        Self {
            low,
            high,
            step,
            is_logarithmic,
        }
    }

    /// How far along the axis `value` lies, from 0 to 1. A logarithmic axis has 0 at its foot.
    pub fn share(&self, value: f64) -> f64 {
        let place = if self.is_logarithmic {
            value.log10()
        } else {
            value
        };
        ((place - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// The marks, as shares of the axis with their labels.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let indices = (self.low / self.step).ceil() as i64..=(self.high / self.step) as i64;
        indices.map(|index| {
            let place = index as f64 * self.step;
            let label = if self.is_logarithmic {
                power_of_ten(place as i32)
            } else {
                place.to_string()
            };
            ((place - self.low) / (self.high - self.low), label)
        })
    }
}

fn power_of_ten(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if (0..=2).contains(&exponent) {
        return 10i32.pow(exponent as u32).to_string();
    }
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars()
        .chain(exponent.to_string().chars().map(raise))
        .collect()
}

/// The marks and names of the two axes of `plot`, with `reach` of grid line inside it.
pub(super) fn axes(plot: Area, across: (&Scale, &str), up: (&Scale, &str), reach: f64) -> Markup {
    let (left, foot) = (plot.x, plot.bottom());
    html! {
        @for (share, label) in across.0.ticks() {
            @let x = left + share * plot.width;
            (line("k-rule", &[(x, foot), (x, foot + 4.0)]))
            (text("k-small k-muted", (x, foot + 14.0), &label))
        }
        @for (share, label) in up.0.ticks() {
            @let y = foot - share * plot.height;
            (line("k-cell", &[(left, y), (left + reach, y)]))
            (line("k-rule", &[(left - 4.0, y), (left, y)]))
            (text("k-small k-muted k-end", (left - 7.0, y), &label))
        }
        (line("k-rule", &[(left, plot.y), (left, foot), (plot.right(), foot)]))
        (text("k-small", (plot.centre().0, foot + 32.0), across.1))
        (upright_text("k-small", (9.0, plot.centre().1), up.1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[f64]) -> Vec<String> {
        Scale::fitting(values.iter().copied(), 200.0)
            .ticks()
            .map(|(_, label)| label)
            .collect()
    }

    #[test]
    fn marks_are_round_and_cover_the_values() {
        assert_eq!(labels(&[3.0, 17.0]), ["0", "5", "10", "15", "20"]);
        assert_eq!(labels(&[0.0]), ["0", "1"]);
        assert_eq!(labels(&[0.0, 2.0, 900.0]), ["1", "10", "100", "10³"]);
        assert_eq!(labels(&[0.05, 50.0]), ["10⁻²", "10⁻¹", "1", "10", "100"]);
        assert_eq!(labels(&[1e30]), ["10²⁹", "10³⁰"]);
    }
}
