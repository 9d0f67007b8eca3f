//! A value as an indented tree, in which a list of flat objects is a table.

use super::calls::Calls;
use super::{cell, grid};
use crate::diagnostic::wording::count;
use crate::event::call;
use crate::output::Tone;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::views::page::Page;
use crate::output::views::sheet::{Cell, Group, Look, Sheet};
use crate::output::views::tape::{Kind, Node};

const INDENT: usize = 2;
/// Longer names do not widen the column for their siblings.
const MAX_NAME_WIDTH: usize = 32;
/// Objects with more different leaves than this are too unlike to share a table.
const MAX_COLUMNS: usize = 16;
/// How deep objects may nest, and how long a list of numbers may be, inside one row.
const MAX_ROW_DEPTH: usize = 4;
const MAX_LIST_IN_ROW: usize = 16;

pub(super) struct Tree<'p, 'o> {
    pub(super) page: &'p mut Page<'o>,
    pub(super) shows_types: bool,
    /// How many elements of a list are shown where lines must fit the screen.
    pub(super) list_rows: usize,
}

impl Tree<'_, '_> {
    pub(super) fn print(&mut self, node: Node<'_>, indent: usize) {
        if self.fits_one_line(node, indent) {
            self.page.pad(indent);
            self.put_value(node, indent);
            self.page.end_line();
        } else {
            self.print_children(node, indent);
        }
    }

    fn print_children(&mut self, parent: Node<'_>, indent: usize) {
        if parent.type_name() == call::TREE {
            return Calls::print(parent, indent, self.list_rows, self.page);
        }
        let is_abridged = parent.kind() == Kind::Array
            && self.page.screen.width.is_some()
            && parent.count() > self.list_rows + 1;
        let shown = if is_abridged { self.list_rows } else { parent.count() };
        match table_of(parent, shown) {
            Some(sheet) => grid::print(&sheet, indent, self.page),
            None => self.print_lines(parent, shown, indent),
        }
        if is_abridged {
            self.page
                .aside(indent, &format!("… {} more (see -i or --full)", parent.count() - shown));
        }
    }

    fn print_lines(&mut self, parent: Node<'_>, shown: usize, indent: usize) {
        let is_list = parent.kind() == Kind::Array;
        let name_of = |index: usize, child: Node<'_>| {
            if is_list { format!("[{index}]") } else { safe(child.key()).into_owned() }
        };
        let children = || parent.children().take(shown).enumerate();
        let name_width = children()
            .map(|(index, child)| width_of(&name_of(index, child)))
            .max()
            .unwrap_or(0)
            .min(MAX_NAME_WIDTH)
            + INDENT;
        // The line of a list has already given the type of its elements.
        let shows_types = self.shows_types
            && !is_list
            && children().any(|(_, child)| !child.type_name().is_empty());
        let type_widths = children()
            .filter(|_| shows_types)
            .map(|(_, child)| width_of(&type_label(child)) + INDENT);
        let type_width = type_widths.max().unwrap_or(0);

        for (index, child) in children() {
            let name = name_of(index, child);
            let name = cut_end(&name, self.page.screen.width.and(Some(MAX_NAME_WIDTH)));
            self.page.pad(indent);
            self.page.put_padded(
                if is_list { Tone::Faint } else { Tone::Name },
                &name,
                name_width - INDENT,
            );
            self.page.pad(INDENT);
            if shows_types {
                self.page.put_padded(Tone::Faint, &type_label(child), type_width);
            }
            self.print_rest_of_line(child, indent, indent + name_width + type_width, shows_types);
        }
    }

    fn print_rest_of_line(&mut self, node: Node<'_>, indent: usize, used: usize, has_type: bool) {
        if let Some(indent) = self.indent_on_own_line(node, used) {
            self.page.end_line();
            return self.print(node, indent);
        }
        if self.fits_one_line(node, used) {
            self.put_value(node, used);
            return self.page.end_line();
        }
        if node.kind() == Kind::Array && !has_type {
            self.page.put(Tone::Faint, &format!("({})", count(node.count(), "element")));
        }
        self.page.end_line();
        // Deep trees stop moving right before they leave the screen.
        let deepest = self.page.screen.width.map_or(usize::MAX, |width| width / 2);
        self.print_children(node, deepest.min(indent + INDENT));
    }

    /// People copy a thing's hash or id to look it up, so one that is too wide for the rest of its
    /// line goes on the next, if it fits there.
    fn indent_on_own_line(&self, node: Node<'_>, used: usize) -> Option<usize> {
        let is_identifier = node.kind() == Kind::Bytes && matches!(node.key(), "hash" | "id");
        let indent = self.page.screen.width?.checked_sub(node.text().len())?;
        (is_identifier && indent < used).then_some(indent)
    }

    fn fits_one_line(&self, node: Node<'_>, used: usize) -> bool {
        match node.kind() {
            Kind::Object => node.count() == 0 && node.type_name() != call::TREE,
            Kind::Array if node.children().all(is_short) => true,
            Kind::Array if node.children().any(|element| element.kind().is_container()) => false,
            Kind::Array => {
                let width: usize = node
                    .children()
                    .map(|element| element.text().len() + element.annotation().len() + 4)
                    .sum();
                width <= self.page.screen.room_after(used).unwrap_or(100)
            }
            _ => true,
        }
    }

    fn put_value(&mut self, node: Node<'_>, used: usize) {
        let mut text = String::new();
        let look = cell::write(node, &mut text);
        let screen = self.page.screen;
        Cell { text: &text, look }.paint(screen.room_after(used), screen, &mut self.page.text);
    }
}

fn is_short(node: Node<'_>) -> bool {
    node.kind().is_numeric() || matches!(node.kind(), Kind::Bool | Kind::Null)
}

fn type_label(node: Node<'_>) -> String {
    node.kind().type_label(&safe(node.type_name()), node.count())
}

/// The first `shown` elements of a list as a table, if they are objects that suit one.
fn table_of(list: Node<'_>, shown: usize) -> Option<Sheet> {
    let is_row =
        |element: Node<'_>| element.kind() == Kind::Object && is_flat(element, MAX_ROW_DEPTH);
    if list.kind() != Kind::Array || list.count() < 2 || !list.children().take(shown).all(is_row) {
        return None;
    }
    let (mut sheet, mut path) = (Sheet::default(), String::new());
    for (index, element) in list.children().take(shown).enumerate() {
        let number = Look { tone: Tone::Faint, ..Look::of(Kind::Number) };
        sheet.add_text(Group::BeforeKey, "#", itoa::Buffer::new().format(index), number);
        add_leaves(element, &mut path, &mut sheet);
        sheet.end_row();
        if sheet.columns.len() > MAX_COLUMNS {
            return None;
        }
    }
    shorten_headers(&mut sheet);
    Some(sheet)
}

fn is_flat(node: Node<'_>, depth: usize) -> bool {
    match node.kind() {
        Kind::Object if node.type_name() == call::TREE => false,
        Kind::Object => depth > 0 && node.children().all(|member| is_flat(member, depth - 1)),
        Kind::Array => {
            node.count() <= MAX_LIST_IN_ROW
                && node
                    .children()
                    .all(|element| !element.kind().is_container() && element.kind() != Kind::Bytes)
        }
        _ => true,
    }
}

fn add_leaves(object: Node<'_>, path: &mut String, sheet: &mut Sheet) {
    let parent_length = path.len();
    for member in object.children() {
        path.push_str(member.key());
        if member.kind() == Kind::Object && member.count() > 0 {
            path.push('.');
            add_leaves(member, path, sheet);
        } else {
            sheet.add_node(Group::Value, path, member, cell::write);
        }
        path.truncate(parent_length);
    }
}

/// `adr.addr.m_ip` becomes `m_ip`, unless another column ends the same or the end says nothing.
fn shorten_headers(sheet: &mut Sheet) {
    let leaves: Vec<String> = sheet
        .columns
        .iter()
        .map(|column| column.name.rsplit('.').next().unwrap_or_default().to_owned())
        .collect();
    for (column, leaf) in sheet.columns.iter_mut().zip(&leaves) {
        if leaf != "value" && leaves.iter().filter(|other| *other == leaf).count() == 1 {
            column.name.clone_from(leaf);
        }
    }
}
