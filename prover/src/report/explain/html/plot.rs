//! A plot of the first trees' weights against the certified bound.

use crate::report::explain::document::Growth;
use num_bigint::BigUint;

/// The edges of the plotting area, in pixels.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 236.0;

fn real(number: &BigUint) -> f64 {
    number
        .iter_u32_digits()
        .rev()
        .fold(0.0, |high, digit| high * 4_294_967_296.0 + f64::from(digit))
}

/// Whether the bound would be lost at the foot of a linear scale.
pub fn is_steep(growth: &Growth) -> bool {
    growth
        .weights
        .iter()
        .any(|(weight, bound)| *weight > bound * 20u32)
}

/// The least of 1, 2, 5, 10, 20, … that reaches `top` in five steps.
fn tick_step(top: f64) -> f64 {
    let steps = std::iter::successors(Some(1.0), |power| Some(power * 10.0));
    steps
        .flat_map(|power| [power, 2.0 * power, 5.0 * power])
        .find(|step| 5.0 * step >= top)
        .unwrap_or(top)
}

pub fn svg(growth: &Growth, logarithmic: bool) -> String {
    let scaled = |number: &BigUint| {
        if logarithmic {
            real(number).max(1.0).log10()
        } else {
            real(number)
        }
    };
    let top = growth
        .weights
        .iter()
        .map(|point| scaled(&point.0))
        .fold(1.0, f64::max);
    let step = tick_step(top);
    let ticks = (top / step).ceil();
    let x = |index: usize| {
        LEFT + 12.0 + (RIGHT - LEFT - 24.0) * index as f64 / (growth.weights.len() - 1) as f64
    };
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * value / (ticks * step);

    let mut text = format!(
        "<svg class=\"plot\" role=\"img\" viewBox=\"0 0 640 284\"><title>The {} of each tree, and their lower bound\
         </title>\n",
        growth.nodes
    );
    for value in (0..=ticks as u32).map(|tick| f64::from(tick) * step) {
        let label = match logarithmic {
            true if value > 3.0 => format!("10<tspan dy=\"-5\" font-size=\"9\">{value}</tspan>"),
            true => 10u32.pow(value as u32).to_string(),
            false if value >= 1e7 => format!("{value:.1e}"),
            false => value.to_string(),
        };
        let y = y(value);
        text += &format!(
            "<path class=\"grid\" d=\"M{LEFT} {y:.1}H{RIGHT}\"/>\
             <text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{label}</text>\n",
            LEFT - 8.0,
            y + 4.0
        );
    }
    for index in 0..growth.weights.len() {
        text += &format!(
            "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{index}</text>\n",
            x(index),
            BOTTOM + 18.0
        );
    }
    text += &format!(
        "<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">rounds, i</text>\n",
        (LEFT + RIGHT) / 2.0,
        BOTTOM + 40.0
    );
    let (weights, bounds): (Vec<_>, Vec<_>) = growth
        .weights
        .iter()
        .map(|point| (&point.0, &point.1))
        .unzip();
    // The bound goes on top, so that it shows where the two agree.
    for (class, series, radius) in [("weight", weights, 5), ("bound", bounds, 2)] {
        let points = || {
            series
                .iter()
                .enumerate()
                .map(|(index, value)| (x(index), y(scaled(value)), value))
        };
        let line: Vec<String> = points().map(|(x, y, _)| format!("{x:.1},{y:.1}")).collect();
        text += &format!(
            "<g class=\"{class}\"><polyline points=\"{}\"/>",
            line.join(" ")
        );
        text.extend(points().map(|(x, y, value)| {
            format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"><title>{value}</title></circle>"
            )
        }));
        text += "</g>\n";
    }
    text + "</svg>"
}
