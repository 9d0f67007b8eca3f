//! The lines at the bottom: the error, and the query, a notice or the main keys.

use super::canvas::Canvas;
use crate::diagnostic::wording::count;
use crate::output::Tone;
use crate::output::screen::{safe, tail, width_of};
use crate::output::views::browse::state::text::Text;
use crate::output::views::browse::state::{Browser, Pane};

/// A key and what it does.
type Hint = (&'static str, &'static str);

pub(super) fn draw_error(browser: &Browser<'_>, canvas: &mut Canvas<'_>) {
    let message = browser.error.as_deref().unwrap_or_default();
    canvas.put_text(1, 0, &Text::new(Tone::Error, "error: ").and(Tone::Title, message), usize::MAX);
}

pub(super) fn draw(browser: &Browser<'_>, canvas: &mut Canvas<'_>) {
    if let Some(typed) = &browser.prompt {
        let x = canvas.put(1, 0, Tone::Name, "/");
        let x =
            canvas.put(x, 0, Tone::Normal, tail(&safe(typed), canvas.width().saturating_sub(3)));
        return canvas.select(x, 0, 1);
    }
    let line = match (&browser.search, &browser.notice) {
        (Some(search), _) => {
            let progress = format!("Searching… {}%  ", search.percent());
            Text::new(Tone::Title, &progress).and(Tone::Faint, "any key stops")
        }
        (None, Some(notice)) => notice.clone(),
        (None, None) => hints(browser, canvas.width().saturating_sub(1)),
    };
    canvas.put_text(1, 0, &line, usize::MAX);
}

/// As many of the keys that matter now as fit `room`.
fn hints(browser: &Browser<'_>, room: usize) -> Text {
    let hint =
        |(key, meaning): Hint| Text::new(Tone::Title, key).and(Tone::Faint, &format!(" {meaning}"));
    let mut optional: Vec<Hint> = match browser.focus {
        _ if browser.page.is_some() => vec![("↑↓", "scroll")],
        Pane::Tables => vec![("Enter", "open"), ("Tab", "pane")],
        Pane::Data if browser.tree.is_none() => {
            vec![("Enter", "open"), ("←→", "column"), ("Tab", "pane")]
        }
        Pane::Data if browser.has_rows() => vec![("←→", "fold"), ("Esc", "rows"), ("Tab", "pane")],
        Pane::Data => vec![("←→", "fold"), ("Tab", "pane")],
        Pane::Bytes => vec![("Enter", "whole value"), ("Tab", "pane")],
    };
    let mut always = vec![hint(("Esc", "close"))];
    if browser.page.is_none() {
        optional.push(if browser.query.is_empty() { ("/", "search") } else { ("n N", "match") });
        optional.extend([("y", "copy"), ("Y", "copy path")]);
        always = [("?", "keys"), ("q", "quit")].map(hint).into();
        always.extend(report_hint(browser));
    }
    let mut used = always.iter().map(|hint| hint.width + 2).sum::<usize>() - 2;
    let fitting = optional.into_iter().take_while(|(key, meaning)| {
        used += width_of(key) + width_of(meaning) + 3;
        used <= room
    });
    let mut line = Text::default();
    for hint in fitting.map(hint).chain(always) {
        line.push(Tone::Normal, if line.width == 0 { "" } else { "  " });
        line.append(&hint);
    }
    line
}

fn report_hint(browser: &Browser<'_>) -> Option<Text> {
    let (tone, meaning) = match browser.warning_count {
        _ if browser.report.is_empty() => return None,
        _ if browser.error.is_some() => (Tone::Error, "error".to_owned()),
        0 => (Tone::Faint, "notes".to_owned()),
        warnings => (Tone::Warning, count(warnings, "warning")),
    };
    Some(Text::new(Tone::Title, "w ").and(tone, &meaning))
}
