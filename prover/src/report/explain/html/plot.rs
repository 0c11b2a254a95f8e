//! A plot of the first trees' weights against the certified bound.

use crate::report::explain::document::{Growth, Measured};
use num_bigint::BigUint;

/// The edges of the plotting area, in pixels.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 236.0;

/// In pixels: how far the first and the last point are from those edges.
const INSET: f64 = 12.0;

/// In pixels: where the labels of the grid lines, the indices and the name of the axis stand.
const LABEL_RIGHT: f64 = LEFT - 8.0;
const LABEL_BASELINE: f64 = 4.0;
const INDEX_BASELINE: f64 = BOTTOM + 18.0;
const AXIS_NAME_BASELINE: f64 = BOTTOM + 40.0;

/// The radii of the points. The bound is smaller and on top, so that it shows where the two agree.
const WEIGHT_RADIUS: u32 = 5;
const BOUND_RADIUS: u32 = 2;

/// The most grid lines above the lowest.
const MOST_TICKS: f64 = 5.0;

/// Beside a weight that is this many times as great, a bound is lost at the foot of a linear scale.
const STEEP_RATIO: u32 = 20;

/// Labels past these are written with an exponent.
const PLAIN_LOGARITHM: f64 = 3.0;
const PLAIN_NUMBER: f64 = 1e7;

#[derive(Clone, Copy)]
enum Scale {
    Linear,
    Logarithmic,
}

impl Scale {
    fn value(self, number: &BigUint) -> f64 {
        match self {
            Scale::Linear => real(number),
            Scale::Logarithmic => real(number).max(1.0).log10(),
        }
    }

    fn label(self, value: f64) -> String {
        match self {
            Scale::Linear if value >= PLAIN_NUMBER => format!("{value:.1e}"),
            Scale::Linear => value.to_string(),
            Scale::Logarithmic if value > PLAIN_LOGARITHM => {
                format!("10<tspan dy=\"-5\" font-size=\"9\">{value}</tspan>")
            }
            Scale::Logarithmic => 10u32.pow(value as u32).to_string(),
        }
    }
}

fn real(number: &BigUint) -> f64 {
    let base = f64::from(u32::MAX) + 1.0;
    let digits = number.iter_u32_digits().rev();
    digits.fold(0.0, |high, digit| high * base + f64::from(digit))
}

/// The plot on both scales, with a switch between them.
pub fn chart(growth: &Growth) -> String {
    if growth.weights.len() < 2 {
        return String::new();
    }
    let Growth { nodes, member, .. } = growth;
    let is_steep = |point: &Measured| point.weight > &point.bound * STEEP_RATIO;
    let checked = if growth.weights.iter().any(is_steep) {
        " checked"
    } else {
        ""
    };
    format!(
        "<figure id=\"growth\">\n<div class=\"controls\">\
         <span class=\"key weight\">{nodes} in the {member}</span>\
         <span class=\"key bound\">certified lower bound</span>\
         <label><input type=\"checkbox\" id=\"logarithmic\"{checked}> Logarithmic scale</label>\
         </div>\n<div class=\"linear\">{}</div>\n<div class=\"logarithmic\">{}</div>\n</figure>\n",
        svg(growth, Scale::Linear),
        svg(growth, Scale::Logarithmic)
    )
}

fn svg(growth: &Growth, scale: Scale) -> String {
    let axes = Axes::new(&growth.weights, scale);
    let mut text = format!(
        "<svg class=\"plot\" role=\"img\" viewBox=\"0 0 640 284\">\
         <title>The {} of each {}, and their lower bound</title>\n",
        growth.nodes, growth.member
    );
    text += &axes.grid();
    text += &axes.indices();
    let weights = growth.weights.iter().map(|point| &point.weight);
    let bounds = growth.weights.iter().map(|point| &point.bound);
    text += &axes.series("weight", WEIGHT_RADIUS, weights);
    text += &axes.series("bound", BOUND_RADIUS, bounds);
    text + "</svg>"
}

struct Axes {
    scale: Scale,
    points: usize,
    /// The grid has this many lines above the lowest, `step` apart.
    ticks: f64,
    step: f64,
}

impl Axes {
    fn new(points: &[Measured], scale: Scale) -> Self {
        let values = points.iter().map(|point| scale.value(&point.weight));
        let top = values.fold(1.0, f64::max);
        let step = tick_step(top);
        Axes {
            scale,
            points: points.len(),
            ticks: (top / step).ceil(),
            step,
        }
    }

    fn x(&self, index: usize) -> f64 {
        let span = RIGHT - LEFT - 2.0 * INSET;
        LEFT + INSET + span * index as f64 / (self.points - 1) as f64
    }

    fn y(&self, value: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * value / (self.ticks * self.step)
    }

    fn grid(&self) -> String {
        let mut text = String::new();
        for tick in 0..=self.ticks as u32 {
            let value = f64::from(tick) * self.step;
            let y = self.y(value);
            text += &format!(
                "<path class=\"grid\" d=\"M{LEFT} {y:.1}H{RIGHT}\"/>\
                 <text x=\"{LABEL_RIGHT}\" y=\"{:.1}\" text-anchor=\"end\">{}</text>\n",
                y + LABEL_BASELINE,
                self.scale.label(value)
            );
        }
        text
    }

    fn indices(&self) -> String {
        let mut text = String::new();
        for index in 0..self.points {
            text += &format!(
                "<text x=\"{:.1}\" y=\"{INDEX_BASELINE}\" text-anchor=\"middle\">{index}</text>\n",
                self.x(index)
            );
        }
        text += &format!(
            "<text x=\"{}\" y=\"{AXIS_NAME_BASELINE}\" text-anchor=\"middle\">rounds, i</text>\n",
            (LEFT + RIGHT) / 2.0
        );
        text
    }

    fn series<'a>(
        &self,
        class: &str,
        radius: u32,
        numbers: impl Iterator<Item = &'a BigUint>,
    ) -> String {
        let mut corners = Vec::new();
        let mut circles = String::new();
        for (index, number) in numbers.enumerate() {
            let x = self.x(index);
            let y = self.y(self.scale.value(number));
            corners.push(format!("{x:.1},{y:.1}"));
            circles += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\">\
                 <title>{number}</title></circle>"
            );
        }
        let corners = corners.join(" ");
        format!("<g class=\"{class}\"><polyline points=\"{corners}\"/>{circles}</g>\n")
    }
}

/// The least of 1, 2, 5, 10, 20, … that reaches `top` in `MOST_TICKS` steps.
fn tick_step(top: f64) -> f64 {
    let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0));
    powers
        .flat_map(|power| [power, 2.0 * power, 5.0 * power])
        .find(|step| MOST_TICKS * step >= top)
        .unwrap_or(top)
}
