//! A progress bar on standard error, for a run that lasts over a second on a terminal.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::runtime::progress;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

enum State {
    Waiting,
    Shown(ProgressBar),
    Stopped,
}

static STATE: Mutex<State> = Mutex::new(State::Waiting);

pub(super) fn start() {
    let started = Instant::now();
    // Without the thread there is no bar, which is no reason to fail.
    let _detached = thread::Builder::new().spawn(move || {
        thread::sleep(DELAY);
        while tick(started.elapsed()) {
            thread::sleep(TICK);
        }
    });
}

/// Clears the bar for good, because something else is about to be written to the terminal.
pub(super) fn stop() {
    if let Ok(mut state) = STATE.lock()
        && let State::Shown(bar) = std::mem::replace(&mut *state, State::Stopped)
    {
        bar.finish_and_clear();
    }
}

/// Draws the bar, and returns whether it is still wanted.
fn tick(elapsed: Duration) -> bool {
    let Ok(mut state) = STATE.lock() else { return false };
    if let State::Waiting = *state {
        *state = State::Shown(ProgressBar::no_length().with_elapsed(elapsed));
    }
    let State::Shown(bar) = &*state else { return false };
    let template = match progress::measured() {
        Some((done, total)) => {
            bar.update(|bar| {
                bar.set_len(total);
                bar.set_pos(done);
            });
            "{spinner} reading [{bar:30}] {percent}% {elapsed}"
        }
        None => "{spinner} working {elapsed}",
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
    bar.tick();
    true
}
