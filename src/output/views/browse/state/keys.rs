//! What each key, click and turn of the wheel does.

use ratatui_core::layout::Position;

use super::layout::lines_in;
use super::page::Page;
use super::scroll::Motion;
use super::text::{Text, clipped};
use super::{Browser, Effect, Key, MAX_LINE, Pane};
use crate::diagnostic::wording::count;
use crate::limits::BROWSED_VALUE;
use crate::output::Tone;
use crate::output::views::browse::model::{Direction, Search};

const WHEEL_LINES: isize = 3;
const PANES: [Pane; 3] = [Pane::Tables, Pane::Data, Pane::Bytes];

impl Browser<'_> {
    pub(super) fn press(&mut self, key: Key) -> Effect {
        self.notice = None;
        // A match that came later would take the selection from whoever has moved on.
        let was_searching = self.search.take().is_some();
        match key {
            Key::Ctrl('c') => return Effect::Quit,
            _ if self.prompt.is_some() => self.type_query(key),
            Key::Char('y') => return self.copy_value(),
            Key::Char('Y') => return self.copy_path(),
            _ if self.page.is_some() => self.press_on_page(key),
            Key::Char('q') => return Effect::Quit,
            Key::Esc if was_searching => {}
            Key::Char('?') => self.page = Some(Page::of_keys()),
            Key::Char('w') if self.report.is_empty() => self.say("There are no warnings"),
            Key::Char('w') => self.open_report(),
            Key::Char('/') => self.prompt = Some(String::new()),
            Key::Char('n') => self.find(Direction::Forward),
            Key::Char('N') => self.find(Direction::Backward),
            Key::Char('[') => self.step_row(-1),
            Key::Char(']') => self.step_row(1),
            Key::Tab => self.cycle_focus(1),
            Key::BackTab => self.cycle_focus(PANES.len() - 1),
            _ => match Motion::of(key, self.height_of(self.focus)) {
                Some(motion) => self.go(self.focus, motion),
                None => self.press_in_pane(key),
            },
        }
        Effect::Nothing
    }

    fn press_in_pane(&mut self, key: Key) {
        let key = match key {
            Key::Char('h') => Key::Left,
            Key::Char('l') => Key::Right,
            Key::Backspace => Key::Esc,
            _ => key,
        };
        match (self.focus, key) {
            (Pane::Tables, Key::Enter | Key::Right) | (Pane::Bytes, Key::Esc | Key::Left) => {
                self.focus = Pane::Data;
            }
            (Pane::Bytes, Key::Enter) => self.open_value(),
            (Pane::Data, Key::Esc) => self.go_back(),
            (Pane::Data, _) if self.tree.is_some() => self.press_in_tree(key),
            (Pane::Data, Key::Enter | Key::Char(' ')) => self.enter_row(),
            (Pane::Data, Key::Right) => self.grid.go_right(),
            (Pane::Data, Key::Left) if !self.grid.go_left() => self.go_back(),
            _ => {}
        }
    }

    fn press_in_tree(&mut self, key: Key) {
        let Some(tree) = &mut self.tree else { return };
        match key {
            Key::Enter if tree.node(&tree.cursor).child_count() == 0 => self.open_value(),
            Key::Enter | Key::Char(' ') => tree.toggle(),
            Key::Right => tree.go_in(),
            Key::Left if !tree.go_out() => self.go_back(),
            Key::Char('K') => tree.go_to_sibling(-1),
            Key::Char('J') => tree.go_to_sibling(1),
            Key::Char('e') => tree.set_all_open(true),
            Key::Char('c') => tree.set_all_open(false),
            _ => {}
        }
    }

    fn press_on_page(&mut self, key: Key) {
        match Motion::of(key, lines_in(self.layout.body)) {
            Some(motion) => self.scroll_page(motion),
            None if matches!(
                key,
                Key::Esc
                    | Key::Enter
                    | Key::Backspace
                    | Key::Left
                    | Key::Char('q' | 'h' | '?' | 'w')
            ) =>
            {
                self.page = None
            }
            None => {}
        }
    }

    fn scroll_page(&mut self, motion: Motion) {
        if let Some(page) = &mut self.page {
            page.top = motion.apply(page.top, page.lines.len());
        }
    }

    fn type_query(&mut self, key: Key) {
        let Some(mut typed) = self.prompt.take() else { return };
        match key {
            Key::Esc => return,
            Key::Enter => {
                if !typed.is_empty() {
                    self.query = typed;
                }
                return self.find(Direction::Forward);
            }
            Key::Backspace if typed.pop().is_none() => return,
            Key::Ctrl('u') => typed.clear(),
            Key::Char(character) => typed.push(character),
            _ => {}
        }
        self.prompt = Some(typed);
    }

    fn find(&mut self, direction: Direction) {
        if self.query.is_empty() {
            return self.say("Press / to search");
        }
        self.search = Some(Search::new(self.model, &self.query, &self.place(), direction));
        self.work();
    }

    fn go(&mut self, pane: Pane, motion: Motion) {
        match (pane, &mut self.tree) {
            (Pane::Tables, _) => {
                let last = self.model.tables().len().saturating_sub(1);
                self.select_table(motion.apply(self.tables.at, last));
            }
            (Pane::Data, Some(tree)) => tree.go(motion),
            (Pane::Data, None) => self.grid.rows.go(motion, self.grid.row_count()),
            (Pane::Bytes, _) => self.dump.top = motion.apply(self.dump.top, self.dump.last_top()),
        }
    }

    fn enter_row(&mut self) {
        self.open_row();
        if let Some(tree) = &mut self.tree
            && tree.cursor.is_empty()
            && self.model.shape().has_records()
        {
            tree.start_at_value();
        }
    }

    fn go_back(&mut self) {
        if self.tree.is_some() && self.has_rows() {
            self.tree = None;
        } else if self.has_tables() {
            self.focus = Pane::Tables;
        }
    }

    /// Goes to another row. In a tree, as much of the selected path is kept as that row has.
    fn step_row(&mut self, distance: isize) {
        self.grid.rows.go(Motion::By(distance), self.grid.row_count());
        if self.tree.is_some() {
            let mut place = self.place();
            while self.model.node(&place).is_none() && place.path.pop().is_some() {}
            self.tree.iter_mut().for_each(|tree| tree.cursor.clone_from(&place.path));
            self.open_row();
        }
    }

    fn cycle_focus(&mut self, step: usize) {
        self.focus = PANES[(self.focus as usize + step) % PANES.len()];
        if self.focus == Pane::Tables && !self.has_tables() {
            self.cycle_focus(step);
        }
    }

    fn open_value(&mut self) {
        self.page = self.model.node(&self.place()).map(Page::of_value);
    }

    fn copy_value(&mut self) -> Effect {
        let Some(node) = self.model.node(&self.place()) else { return Effect::Nothing };
        let text = match node.kind().is_container() {
            true => node.json(BROWSED_VALUE),
            false => Some(node.text(BROWSED_VALUE)).filter(|text| text.len() <= BROWSED_VALUE),
        };
        let Some(text) = text else {
            self.say("Too long to copy. Y copies its path, for -o json | jq");
            return Effect::Nothing;
        };
        self.say(&format!("Copied {}", count(text.chars().count(), "character")));
        Effect::Copy(text)
    }

    fn copy_path(&mut self) -> Effect {
        let place = self.place();
        let Some(row) = self.model.row(place.table, place.row) else { return Effect::Nothing };
        let path = row.jq_path(&place.path);
        self.say(&format!("Copied {}", clipped(&path, MAX_LINE)));
        Effect::Copy(path)
    }

    fn say(&mut self, safe_text: &str) {
        self.notice = Some(Text::new(Tone::Title, safe_text));
    }

    fn pane_at(&self, position: Position) -> Option<Pane> {
        PANES.into_iter().find(|&pane| self.layout.area(pane).contains(position))
    }

    pub(super) fn turn_wheel(&mut self, position: Position, is_up: bool) {
        let motion = Motion::By(if is_up { -WHEEL_LINES } else { WHEEL_LINES });
        match self.pane_at(position) {
            _ if self.page.is_some() => self.scroll_page(motion),
            Some(pane) => self.go(pane, motion),
            None => {}
        }
    }

    /// Selects what is at `position`, or opens it if it is selected already.
    pub(super) fn click(&mut self, position: Position) {
        let Some(pane) = self.pane_at(position).filter(|_| self.page.is_none()) else { return };
        (self.notice, self.search, self.prompt) = (None, None, None);
        let before = (std::mem::replace(&mut self.focus, pane), self.place());
        let (area, height) = (self.layout.area(pane), self.height_of(pane));
        // A pane's list takes its last lines.
        let Some(line) = height.checked_sub((area.bottom() - position.y).into()) else { return };
        match (pane, &mut self.tree) {
            (Pane::Tables, _) if self.tables.top + line < self.model.tables().len() => {
                self.select_table(self.tables.top + line);
            }
            (Pane::Data, Some(tree)) => {
                let Some(path) = tree.lines(height).into_iter().nth(line) else { return };
                tree.cursor = path;
            }
            (Pane::Data, None) if self.grid.rows.top + line < self.grid.row_count() => {
                let x = usize::from(position.x - area.x).checked_sub(self.grid_margin());
                let slots = self.grid.slots(self.grid_room());
                let slot = slots.into_iter().rfind(|&(_, offset, _)| Some(offset) <= x);
                self.grid.rows.at = self.grid.rows.top + line;
                self.grid.column = slot.map(|(column, ..)| column);
            }
            _ => return,
        }
        if before == (pane, self.place()) {
            self.press_in_pane(Key::Enter);
        }
    }
}
