//! The command line: arguments, scheduling, limits and printing. The work itself is in `api`.

mod arguments;
mod commands;
mod memory;
mod messages;
mod output;
mod pipe;
mod questions;
mod report;
mod scheduler;
mod settings;
mod watchdog;

use std::io::Write;
use std::process;

use clap::ArgMatches;
pub use memory::out_of_memory;
use output::Output;
use scheduler::Scheduler;
use settings::Settings;

use crate::support::Result;

/// Runs the command that the process's arguments give, and ends the process.
pub fn main() -> ! {
    let matches = arguments::command().get_matches();
    let result = match matches.subcommand().expect("a command is required") {
        (name @ ("completions" | "man"), matches) => document(name, matches),
        (name, matches) => Settings::new(name, matches).map(|settings| {
            if matches!(name, "sat" | "valid") {
                memory::avoid_holes();
            }
            let settings = &*Box::leak(Box::new(settings));
            Scheduler::run(settings, commands::tasks(settings))
        }),
    };
    process::exit(result.map_or_else(|error| report::complain(&error), |()| 0))
}

/// Prints shell completions or a man page.
fn document(name: &str, matches: &ArgMatches) -> Result<()> {
    let (mut command, mut text) = (arguments::command(), Vec::new());
    if name == "completions" {
        let shell: clap_complete::Shell = *matches.get_one("shell").expect("the shell is required");
        clap_complete::generate(shell, &mut command, "mubridge", &mut text);
    } else {
        command = command.disable_help_subcommand(true);
        command.build();
        let topic = matches.get_one::<String>("topic").and_then(|topic| command.find_subcommand(topic));
        clap_mangen::Man::new(topic.unwrap_or(&command).clone()).render(&mut text)?;
    }
    let mut output = Output::open(None)?;
    output.write_all(&text)?;
    output.commit()
}
