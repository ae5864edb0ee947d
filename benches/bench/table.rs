//! Markdown tables, and the figures in them.

use crate::harness::{Outcome, Run};

/// Prints a heading and the head of a table. Its first column is text, and the others are figures.
pub fn head(title: &str, columns: &[&str]) {
    println!("### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// Rows are printed as they are measured, so a long benchmark shows its progress.
pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// Three significant digits, or more for a whole number.
pub fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{} ms", figure(seconds * 1e3)) } else { format!("{} s", figure(seconds)) }
}

pub fn time(run: &Run) -> String {
    match run.outcome {
        Outcome::Finished => seconds(run.seconds),
        Outcome::TimedOut => format!("> {:.0} s", run.seconds),
        Outcome::Failed => "failed".into(),
    }
}

pub fn memory(run: &Run) -> String {
    format!("{} MiB", figure(run.peak_bytes as f64 / f64::from(1 << 20)))
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty())
        .then(|| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp())
}
