//! Standard error: errors, warnings, figures, and the progress line that gives way to all of them.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

static PROGRESS_IS_SHOWN: AtomicBool = AtomicBool::new(false);
const ERASE_LINE: &str = "\r\x1b[K";

pub(super) fn is_terminal() -> bool {
    io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// There is nowhere to complain to if this fails.
fn put(text: &str) {
    drop(io::stderr().write_all(text.as_bytes()));
}

pub(super) fn show_progress(text: &str) {
    PROGRESS_IS_SHOWN.store(true, Ordering::Relaxed);
    put(&format!("{ERASE_LINE}{text}"));
}

pub(super) fn hide_progress() {
    if PROGRESS_IS_SHOWN.swap(false, Ordering::Relaxed) {
        put(ERASE_LINE);
    }
}

pub(super) fn line(text: &str) {
    hide_progress();
    put(&format!("{text}\n"));
}

pub(super) fn error(message: impl Display) {
    tagged("error", "1;31", message);
}

pub(super) fn warning(message: impl Display) {
    tagged("warning", "1;33", message);
}

fn tagged(tag: &str, colour: &str, message: impl Display) {
    // Names come from files, and must not steer the terminal.
    let message =
        message.to_string().replace(|character: char| character.is_control() && character != '\n', " ");
    if is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) {
        line(&format!("\x1b[{colour}m{tag}:\x1b[0m {message}"));
    } else {
        line(&format!("{tag}: {message}"));
    }
}

/// A size as people say it.
pub(super) fn size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10).min(4);
    let number = (bytes as f64 / 1024_f64.powi(power as i32) * 10.0).round() / 10.0;
    format!("{number} {}", ["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize])
}
