//! A cactus plot in SVG: for each tool, how many cases it decides within a given time.

use std::fmt::Write;

use crate::table;

const COLOURS: [&str; 3] = ["#0072b2", "#d55e00", "#009e73"];
const LEFT: f64 = 70.0;
const TOP: f64 = 20.0;
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 300.0;
/// The powers of ten, in seconds, at the two ends of the time axis.
const DECADES: (i32, i32) = (-4, 1);
const CASES_PER_TICK: usize = 20;

/// Each curve is a name and the seconds that each decided case took.
pub fn plot(curves: &[(String, Vec<f64>)], cases: usize) -> Result<String, std::fmt::Error> {
    let x = |decided: usize| LEFT + WIDTH * decided as f64 / cases as f64;
    let y = |seconds: f64| {
        let share = (seconds.log10() - f64::from(DECADES.0)) / f64::from(DECADES.1 - DECADES.0);
        TOP + HEIGHT * (1.0 - share.clamp(0.0, 1.0))
    };
    let (right, bottom) = (LEFT + WIDTH, TOP + HEIGHT);
    let mut svg = String::new();
    let size = format!(r#"width="{}" height="{}""#, right + 20.0, bottom + 50.0);
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(svg, r#"<rect {size} fill="white"/>"#)?;
    let text = |svg: &mut String, x: f64, y: f64, style: &str, text: &str| {
        writeln!(svg, r#"<text x="{x:.0}" y="{y:.0}" {style}>{text}</text>"#)
    };
    for seconds in (DECADES.0..=DECADES.1).map(|decade| 10f64.powi(decade)) {
        writeln!(svg, r#"<path d="M{LEFT} {:.0}H{right}" stroke="lightgray"/>"#, y(seconds))?;
        text(&mut svg, LEFT - 8.0, y(seconds) + 4.0, r#"text-anchor="end""#, &table::seconds(seconds))?;
    }
    for decided in (0..=cases).step_by(CASES_PER_TICK) {
        text(&mut svg, x(decided), bottom + 18.0, r#"text-anchor="middle""#, &decided.to_string())?;
    }
    text(
        &mut svg,
        x(cases / 2),
        bottom + 40.0,
        r#"text-anchor="middle""#,
        &format!("formulas decided, of {cases}"),
    )?;
    for (line, ((name, times), colour)) in (0..).zip(curves.iter().zip(COLOURS)) {
        let mut times = times.clone();
        times.sort_by(f64::total_cmp);
        let points: Vec<_> =
            (1..).zip(&times).map(|(decided, &time)| format!("{:.1},{:.1}", x(decided), y(time))).collect();
        writeln!(
            svg,
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#,
            points.join(" ")
        )?;
        let style = format!(r#"text-anchor="end" fill="{colour}""#);
        text(
            &mut svg,
            right - 8.0,
            bottom - 44.0 + 16.0 * f64::from(line),
            &style,
            &format!("{name}: {}", times.len()),
        )?;
    }
    Ok(svg + "</svg>\n")
}
