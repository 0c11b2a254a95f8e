//! What the modes print alike.

use std::fmt::Display;

/// Prints the head of a table.
pub fn head(columns: &[&str]) {
    println!("| {} |", columns.join(" | "));
    println!("|{}", " --- |".repeat(columns.len()));
}

/// The greatest figure, with what it belongs to.
pub fn most<T>(figures: impl IntoIterator<Item = (f64, T)>) -> Option<(f64, T)> {
    figures.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
}

/// Prints a line of a summary with the greatest figure and its name.
pub fn greatest(title: &str, figures: impl IntoIterator<Item = (f64, impl Display)>) {
    if let Some((figure, name)) = most(figures) {
        println!("- {title}: {figure:.3} ({name})");
    }
}

pub fn geometric_mean(figures: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = figures.len() as f64;
    let logarithms: f64 = figures.map(f64::ln).sum();
    (logarithms / count).exp()
}

/// There must be a figure. Of two in the middle, this takes the greater.
pub fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
