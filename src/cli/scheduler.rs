//! Runs tasks side by side, each with its own budget, and has their reports printed in order.
//!
//! The main thread is the first worker and whoever finishes last ends the process, so a tiny job waits
//! for no other thread. A task that ignores its budget is left behind, and another worker takes over.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use super::report::{Outcome, Printer, Report, Subject};
use super::settings::Settings;
use super::{messages, output, watchdog};
use crate::api::EXTERNAL_PHASE;
use crate::support::{Budget, Error, HashMap, Result};

/// As much as the main thread has.
const STACK: usize = 8 << 20;
/// How long a cancelled task may take to end: in general, and if it has another program to clean up after.
const GRACE: Duration = Duration::from_millis(200);
const GRACE_OF_A_SOLVER: Duration = Duration::from_secs(30);

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Work = Box<dyn FnOnce(&Subject, &Budget) -> Result<Step> + Send>;

pub(super) struct Task {
    subject: Subject,
    work: Work,
}

impl Task {
    pub(super) fn new(
        subject: Subject,
        work: impl FnOnce(&Subject, &Budget) -> Result<Step> + Send + 'static,
    ) -> Self {
        Self { subject, work: Box::new(work) }
    }
}

pub(super) enum Step {
    Done(Outcome),
    /// The tasks that take this one's place. A single one goes on with the same budget.
    Split(Vec<Task>),
}

/// A place in the order of the output.
type Ticket = usize;

pub(super) struct Running {
    ticket: Ticket,
    subject: Subject,
    pub(super) budget: Budget,
    pub(super) started: Instant,
    pub(super) cancelled: Option<Instant>,
}

impl Running {
    pub(super) fn cancel(&mut self, reason: &str) {
        self.budget.cancel(reason);
        self.cancelled.get_or_insert_with(Instant::now);
    }

    fn runs_a_solver(&self) -> bool {
        self.budget.progress().is_some_and(|progress| progress.phase == EXTERNAL_PHASE)
    }

    fn is_overdue(&self) -> bool {
        let grace = || if self.runs_a_solver() { GRACE_OF_A_SOLVER } else { GRACE };
        self.cancelled.is_some_and(|since| since.elapsed() > grace())
    }
}

#[derive(Default)]
pub(super) struct Board {
    /// The reports that are due, as a linked list: each place has its successor and, at last, its report.
    places: HashMap<Ticket, (Option<Ticket>, Option<Report>)>,
    first: Option<Ticket>,
    issued: Ticket,
    waiting: VecDeque<(Ticket, Task)>,
    /// The oldest first.
    pub(super) running: Vec<Running>,
    workers: usize,
    stopping: bool,
}

impl Board {
    /// Puts `tasks` after the place `ticket`.
    fn insert(&mut self, ticket: Ticket, tasks: Vec<Task>) {
        let mut next = self.places[&ticket].0;
        for task in tasks.into_iter().rev() {
            self.issued += 1;
            self.places.insert(self.issued, (next.replace(self.issued), None));
            self.waiting.push_front((self.issued, task));
        }
        self.places.insert(ticket, (next, Some(Report::default())));
    }

    fn file(&mut self, task: Running, outcome: Result<Outcome>) {
        let report = Report { subject: task.subject, times: task.budget.times(), outcome: Some(outcome) };
        self.places.entry(task.ticket).and_modify(|place| place.1 = Some(report));
    }

    fn next_report(&mut self) -> Option<Report> {
        let first = self.first.filter(|first| !self.stopping && self.places[first].1.is_some())?;
        let (next, report) = self.places.remove(&first)?;
        self.first = next;
        report
    }
}

pub(super) struct Scheduler {
    pub(super) settings: &'static Settings,
    pub(super) board: Mutex<Board>,
    /// Apart from the board, so that output which blocks does not stop the watchdog.
    printer: Mutex<Printer>,
}

impl Scheduler {
    pub(super) fn run(settings: &'static Settings, tasks: Vec<Task>) -> ! {
        let mut board = Board { first: Some(0), workers: 1, ..Board::default() };
        board.places.insert(0, (None, None));
        board.insert(0, tasks);
        let printer = Printer::new(settings).into();
        let scheduler = &*Box::leak(Box::new(Self { settings, board: board.into(), printer }));
        if thread::Builder::new().stack_size(256 << 10).spawn(|| watchdog::watch(scheduler)).is_err() {
            messages::warning("no thread could be started, so the limits on time and memory are not watched");
        } else if settings.options.solver.as_ref().is_some_and(|solver| solver.is_external()) {
            watchdog::catch_signals();
        }
        scheduler.work();
        loop {
            thread::park();
        }
    }

    fn spawn_worker(&'static self) -> bool {
        thread::Builder::new().stack_size(STACK).spawn(|| self.work()).is_ok()
    }

    fn work(&'static self) {
        loop {
            self.print_due();
            let Some((ticket, task, budget)) = self.claim() else { return };
            let step = self.perform(ticket, task, &budget);
            let mut board = lock(&self.board);
            // If the task was given up, another worker has replaced this one.
            let Some(index) = board.running.iter().position(|task| task.ticket == ticket) else { return };
            let task = board.running.remove(index);
            match step {
                Ok(Step::Split(tasks)) => board.insert(ticket, tasks),
                Ok(Step::Done(outcome)) => board.file(task, Ok(outcome)),
                Err(error) => board.file(task, Err(error)),
            }
        }
    }

    fn claim(&'static self) -> Option<(Ticket, Task, Budget)> {
        let mut board = lock(&self.board);
        let Some((ticket, task)) = board.waiting.pop_front().filter(|_| !board.stopping) else {
            board.workers -= 1;
            return None;
        };
        let (subject, budget) = (task.subject.clone(), Budget::unlimited());
        board.running.push(Running {
            ticket,
            subject,
            budget: budget.clone(),
            started: Instant::now(),
            cancelled: None,
        });
        if board.workers < self.settings.jobs && !board.waiting.is_empty() && self.spawn_worker() {
            board.workers += 1;
        }
        Some((ticket, task, budget))
    }

    fn perform(&self, ticket: Ticket, mut task: Task, budget: &Budget) -> Result<Step> {
        loop {
            let Task { subject, work } = task;
            let step = panic::catch_unwind(AssertUnwindSafe(|| work(&subject, budget)));
            task = match step.unwrap_or_else(|_| Err(Error::internal("it panicked, as shown above")))? {
                Step::Split(mut tasks) if tasks.len() == 1 => tasks.remove(0),
                step => return Ok(step),
            };
            if let Some(running) =
                lock(&self.board).running.iter_mut().find(|running| running.ticket == ticket)
            {
                running.subject = task.subject.clone();
            }
        }
    }

    /// Reports the cancelled tasks that have not ended in time, as if they had.
    pub(super) fn give_up_overdue(&'static self) {
        let mut board = lock(&self.board);
        let Some(index) = board.running.iter().position(Running::is_overdue) else { return };
        let task = board.running.remove(index);
        let outcome = task.budget.check().map(|()| Outcome::default());
        board.file(task, outcome);
        drop(board);
        if !self.spawn_worker() {
            self.work();
        }
    }

    fn print_due(&self) {
        let mut printer = lock(&self.printer);
        loop {
            let mut board = lock(&self.board);
            let (report, is_over) = (board.next_report(), board.first.is_none());
            drop(board);
            let printed = report.map(|report| printer.print(report));
            if is_over || matches!(printed, Some(Err(_))) {
                let status = printer.finish(printed.unwrap_or(Ok(())));
                self.stop();
                process::exit(status);
            } else if printed.is_none() {
                return;
            }
        }
    }

    /// Makes it safe to end the process: no child and no temporary file is left.
    pub(super) fn stop(&self) {
        loop {
            let mut board = lock(&self.board);
            board.stopping = true;
            board.running.iter_mut().for_each(|task| task.cancel("the run was stopped"));
            if !board.running.iter().any(|task| task.runs_a_solver() && !task.is_overdue()) {
                break;
            }
            drop(board);
            thread::sleep(watchdog::TICK);
        }
        messages::hide_progress();
        output::discard_unfinished();
    }
}
