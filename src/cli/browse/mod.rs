//! `-i`: the loop between a terminal and the browser, which knows no terminal.

mod paint;
#[cfg(test)]
mod samples;
#[cfg(test)]
mod screens;
mod terminal;

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{env, fs};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use super::console::{Console, window_size};
use super::progress;
use crate::diagnostic::{Error, ErrorKind, Result, Warnings};
use crate::event::Document;
use crate::output::views::browse::model::Model;
use crate::output::views::browse::{Browser, Effect, Input, Key};
use crate::runtime::teardown;
use terminal::Terminal;

pub(super) fn require_terminal(console: &Console) -> Result<()> {
    let has_keys =
        || cfg!(windows) || io::stdin().is_terminal() || fs::File::open("/dev/tty").is_ok();
    let lack = if !console.out.is_terminal {
        "standard output is not one"
    } else if env::var_os("TERM").is_some_and(|name| name == "dumb") {
        "TERM is `dumb`"
    } else if !has_keys() {
        "/dev/tty cannot be opened for its keys"
    } else {
        return Ok(());
    };
    Err(Error::usage(format!("the browser needs a terminal, and {lack}"))
        .help("-o table prints the same result, and -o hexdump its bytes"))
}

/// Decodes `document` and shows it until the user leaves. Returns the error that decoding met.
pub(super) fn run(
    document: &mut impl Document,
    console: &Console,
    warnings: &mut Warnings,
) -> Result<()> {
    let (model, outcome) = Model::read(document, warnings);
    show(model, outcome, console, warnings)
}

fn show(model: Model, outcome: Result<()>, console: &Console, warnings: &Warnings) -> Result<()> {
    let error = outcome.as_ref().err();
    if error.is_some_and(|error| error.kind() != ErrorKind::Invalid || model.tables().is_empty()) {
        return outcome;
    }
    progress::stop();
    let browsed = converse(&mut Browser::new(&model, &warnings.lines(), error, console.out));
    teardown::release(model);
    browsed.map_err(|cause| Error::io("use the terminal", &cause)).and(outcome)
}

fn converse(browser: &mut Browser<'_>) -> io::Result<()> {
    let terminal = Terminal::take()?;
    // crossterm notices a new size only after its first look, so that comes before measuring.
    has_input()?;
    let mut area = fit_to_window(browser);
    // What is on the screen, if that is known.
    let mut shown = None;
    loop {
        // Keys that have piled up are all handled before the next drawing.
        if shown.is_none() || !has_input()? {
            let mut next = Buffer::empty(area);
            browser.draw(area, &mut next);
            terminal.write(paint::changes(shown.as_ref(), &next).as_bytes())?;
            shown = Some(next);
            if browser.is_busy() {
                browser.work();
                continue;
            }
        }
        match input_of(&event::read()?) {
            Some(Input::Resize { .. } | Input::Key(Key::Ctrl('l'))) => {
                (area, shown) = (fit_to_window(browser), None);
            }
            #[cfg(unix)]
            Some(Input::Key(Key::Ctrl('z'))) => {
                terminal.suspend()?;
                (area, shown) = (fit_to_window(browser), None);
            }
            Some(input) => match browser.handle(input) {
                Effect::Nothing => {}
                Effect::Copy(text) => terminal.copy(&text)?,
                Effect::Quit => return Ok(()),
            },
            None => {}
        }
    }
}

fn has_input() -> io::Result<bool> {
    // Given no time at all, crossterm does not look.
    event::poll(Duration::from_millis(1))
}

fn fit_to_window(browser: &mut Browser<'_>) -> Rect {
    let (width, height) = window_size();
    browser.handle(Input::Resize { width, height });
    Rect::new(0, 0, width, height)
}

fn input_of(event: &Event) -> Option<Input> {
    match *event {
        Event::Key(key) if !key.is_release() => key_of(key).map(Input::Key),
        Event::Mouse(MouseEvent { kind, column, row, .. }) => match kind {
            MouseEventKind::ScrollUp => Some(Input::Wheel { column, row, is_up: true }),
            MouseEventKind::ScrollDown => Some(Input::Wheel { column, row, is_up: false }),
            MouseEventKind::Down(MouseButton::Left) => Some(Input::Click { column, row }),
            _ => None,
        },
        Event::Resize(width, height) => Some(Input::Resize { width, height }),
        _ => None,
    }
}

fn key_of(KeyEvent { code, modifiers, .. }: KeyEvent) -> Option<Key> {
    // Windows reports AltGr, which types ordinary characters, as Ctrl with Alt.
    let is_control = modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL;
    Some(match code {
        // Some terminals send Ctrl-H for Backspace, and a pasted line ends with Ctrl-J.
        KeyCode::Char('h') if is_control => Key::Backspace,
        KeyCode::Char('j') if is_control => Key::Enter,
        KeyCode::Char(letter) if is_control => Key::Ctrl(letter.to_ascii_lowercase()),
        KeyCode::Char(character) => Key::Char(character),
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Backspace => Key::Backspace,
        _ => return None,
    })
}
