//! Taking the whole terminal, and giving it back as it was on every way out.
//!
//! The lock on standard output keeps a signal's thread from doing that in the middle of a write.

use std::io::{self, Write};
use std::panic;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use crossterm::cursor::{Hide, Show};
use crossterm::execute;
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::terminal::{DisableLineWrap, EnableLineWrap};

static IS_GIVEN_BACK: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// The terminal, in raw mode and on its alternate screen until this is dropped.
pub(super) struct Terminal(());

impl Terminal {
    pub(super) fn take() -> io::Result<Terminal> {
        // A release build aborts on a panic and drops nothing. In any build, the message would
        // vanish with the alternate screen.
        let print_panic = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            give_back();
            print_panic(panic);
        }));
        #[cfg(unix)]
        give_back_on_signals()?;
        let terminal = Terminal(());
        enter()?;
        Ok(terminal)
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(bytes)?;
        out.flush()
    }

    /// Asks the terminal to put `text` on the clipboard (OSC 52), which works through SSH too.
    pub(super) fn copy(&self, text: &str) -> io::Result<()> {
        let encoded = base64_simd::STANDARD.encode_to_string(text);
        self.write(format!("\x1b]52;c;{encoded}\x07").as_bytes())
    }

    /// Stops the job as Ctrl-Z does outside raw mode, and returns once it is in the foreground
    /// again. The screen is then blank.
    #[cfg(unix)]
    pub(super) fn suspend(&self) -> io::Result<()> {
        use std::time::{Duration, Instant};

        give_back();
        // The signal may reach another thread first, and this one must not go on meanwhile. Nor can
        // it wait to be continued: without a shell to do that, the system drops the signal.
        let surely_stopped = Instant::now() + Duration::from_millis(500);
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        std::thread::sleep(surely_stopped.saturating_duration_since(Instant::now()));
        enter()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

fn enter() -> io::Result<()> {
    let mut out = io::stdout().lock();
    // A job in the background stops here, where a signal still ends it at once.
    #[cfg(unix)]
    rustix::io::retry_on_intr(|| rustix::termios::tcdrain(&out))?;
    IS_GIVEN_BACK.store(false, SeqCst);
    terminal::enable_raw_mode()?;
    execute!(out, EnterAlternateScreen, Hide, DisableLineWrap, mouse::ON)
}

fn give_back() {
    let mut out = io::stdout().lock();
    if !IS_GIVEN_BACK.load(SeqCst) {
        // Both fail only if the terminal is gone.
        let plain = SetAttribute(Attribute::Reset);
        let _ignored = execute!(out, plain, mouse::OFF, EnableLineWrap, Show, LeaveAlternateScreen);
        let _ignored = terminal::disable_raw_mode();
        IS_GIVEN_BACK.store(true, SeqCst);
    }
}

/// Lets each signal that asks the process to end do so, after the terminal is given back.
#[cfg(unix)]
fn give_back_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let endings = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    for signal in endings {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&IS_GIVEN_BACK))?;
    }
    let mut signals = signal_hook::iterator::Signals::new(endings)?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            let _no_more_drawing = io::stdout().lock();
            give_back();
            let _never_returns = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Reports of the buttons and the wheel. crossterm's own command asks for every movement too.
#[cfg(unix)]
mod mouse {
    use crossterm::style::Print;

    pub(super) const ON: Print<&str> = Print("\x1b[?1000h\x1b[?1006h");
    pub(super) const OFF: Print<&str> = Print("\x1b[?1006l\x1b[?1000l");
}

#[cfg(not(unix))]
mod mouse {
    pub(super) use crossterm::event::{DisableMouseCapture as OFF, EnableMouseCapture as ON};
}
