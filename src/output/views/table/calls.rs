//! A tree of calls: `caller → callee {arguments}`, with a branch for each thing that the call did.

use super::flow::Flow;
use crate::event::call::{ARGUMENTS, CALL, CALLEE, CALLER, CONSOLE, DURATION, ERROR, STEPS};
use crate::output::Tone;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::views::page::Page;
use crate::output::views::tape::{Kind, Node};

/// The columns that each level of the tree takes.
const LEVEL_WIDTH: usize = 3;
const GAP: &str = "  ";

pub(super) struct Calls<'p, 'o> {
    page: &'p mut Page<'o>,
    indent: usize,
    list_rows: usize,
    /// For each level down to the current step, whether another step follows on that level.
    levels: Vec<bool>,
}

impl<'p, 'o> Calls<'p, 'o> {
    pub(super) fn print(tree: Node<'_>, indent: usize, list_rows: usize, page: &'p mut Page<'o>) {
        if tree.count() == 0 {
            return page.aside(indent, "(no calls)");
        }
        let mut calls = Calls { page, indent, list_rows, levels: Vec::new() };
        tree.children().for_each(|step| calls.step(step));
    }

    fn step(&mut self, step: Node<'_>) {
        let is_call = step.type_name() == CALL;
        let steps = step.get(STEPS).filter(|steps| is_call && steps.count() > 0);
        let mut margin = self.guides(["│  ", "   "]);
        if is_call {
            margin.push_str(if steps.is_some() { "│  " } else { "   " });
        }
        let (branch, screen) = (self.guides(["├─ ", "└─ "]), self.page.screen);
        let mut flow = Flow::new(self.page, &margin, self.list_rows);
        flow.put(Tone::Faint, &branch);
        if is_call {
            put_call(step, screen.width.is_some(), &mut flow);
        } else {
            put_labelled(step, &mut flow);
        }
        self.page.end_line();

        let Some(steps) = steps else { return };
        for (index, inner) in steps.children().enumerate() {
            self.levels.push(index + 1 < steps.count());
            self.step(inner);
            self.levels.pop();
        }
    }

    /// The start of a line. The current level gets the first of `ends` if more follows on it.
    fn guides(&self, ends: [&str; 2]) -> String {
        let mut guides = " ".repeat(self.indent);
        // A tree that would take half the screen gives its depth in place of its outer levels.
        let most = self.page.screen.width.map_or(usize::MAX, |width| {
            ((width / 2).saturating_sub(self.indent) / LEVEL_WIDTH).max(3)
        });
        let mut levels = &self.levels[..];
        if levels.len() > most {
            guides.push_str(&format!("{:<1$}", format!("[{}]", levels.len()), 2 * LEVEL_WIDTH));
            levels = &levels[levels.len() - (most - 2)..];
        }
        for (index, &has_more) in levels.iter().enumerate() {
            let pair = if index + 1 == levels.len() { ends } else { ["│  ", "   "] };
            guides.push_str(pair[usize::from(!has_more)]);
        }
        guides
    }
}

/// The arguments share the call's line if all of them fit there, and otherwise go below it.
fn put_call(call: Node<'_>, must_fit: bool, flow: &mut Flow<'_, '_>) {
    if let Some(caller) = call.get(CALLER) {
        flow.put_name(Tone::Normal, caller.text());
        flow.put(Tone::Faint, " → ");
    }
    if let Some(callee) = call.get(CALLEE) {
        flow.put(Tone::Name, &cut_end(&safe(callee.text()), must_fit.then(|| flow.room())));
    }
    let duration = call.get(DURATION).map(|duration| safe(duration.text()));
    let duration_width = duration.as_ref().map_or(0, |text| GAP.len() + width_of(text));
    let mut arguments = call.get(ARGUMENTS);
    if let Some(short) = arguments.take_if(|all| flow.fits(*all, 1 + duration_width)) {
        flow.put(Tone::Normal, " ");
        flow.value(short, 0, 0);
    }
    if let Some(duration) = duration {
        if must_fit && duration_width > flow.room() {
            flow.next_line(0);
        } else {
            flow.put(Tone::Normal, GAP);
        }
        flow.put(Tone::Faint, &duration);
    }
    if let Some(long) = arguments {
        flow.next_line(0);
        flow.value(long, 1, 0);
    }
}

fn put_labelled(step: Node<'_>, flow: &mut Flow<'_, '_>) {
    let is_error = step.key() == ERROR;
    flow.put_name(if is_error { Tone::Error } else { Tone::Title }, step.key());
    flow.put(Tone::Normal, GAP);
    match step.kind() {
        Kind::Text if is_error => flow.prose(Tone::Removed, step.text()),
        Kind::Text if step.key() == CONSOLE => flow.prose(Tone::Text, step.text()),
        Kind::Remark => flow.prose(Tone::Faint, step.text()),
        _ => flow.value(step, flow.indent() + 1, 0),
    }
}
