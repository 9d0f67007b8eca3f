//! The sizes as a table for people: each with its share and a bar, and then their total.

use super::Size;
use crate::event::Amount;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::views::page::Page;
use crate::output::{Screen, Tone, Writer};

const GAP: usize = 2;
/// The columns of a bar of 100%. Bars shrink before names are cut, but not below the minimum.
const MAX_BAR_WIDTH: usize = 24;
const MIN_BAR_WIDTH: usize = 8;
/// Names are cut to no less than this, and bars are left out to make room for it.
const MIN_NAME_WIDTH: usize = 12;
/// The end of a bar, for each number of eighths of a column.
const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

/// Prints `sizes`, whose names are each that of a `noun`.
pub(super) fn print(sizes: &[Size], noun: &str, screen: Screen, out: &mut dyn Writer) {
    let mut page = Page::new(screen, out);
    if sizes.is_empty() {
        page.aside(0, "(nothing is stored)");
        return page.flush();
    }
    let total = total_of(sizes);
    let locked = total.locked.map(|amount| format!("locked {}", amount.currency));
    let header = Vec::from_iter(
        ["rows", "bytes"].map(str::to_owned).into_iter().chain(locked).chain(["share".into()]),
    );
    let total_numbers = numbers(&total, total.bytes);
    let names = sizes.iter().map(|size| width_of(&safe(&size.name)));
    // No number is wider than its total.
    let widths = header.iter().zip(&total_numbers).map(|(title, sum)| title.len().max(sum.len()));
    let columns = Columns::fit(names.fold(noun.len(), usize::max), widths.collect(), screen);

    columns.put(noun, &header, [Tone::Name; 2], &mut page);
    page.end_line();
    for size in sizes {
        let mut numbers = numbers(size, total.bytes);
        if numbers.len() < header.len() {
            numbers.insert(numbers.len() - 1, String::new());
        }
        columns.put(&size.name, &numbers, [Tone::Normal, Tone::Number], &mut page);
        page.pad(GAP);
        page.put(Tone::Bytes, &bar(size.bytes, total.bytes, columns.bar));
        page.end_line();
    }
    columns.put(&total.name, &total_numbers, [Tone::Title; 2], &mut page);
    page.end_line();
    page.flush();
}

fn total_of(sizes: &[Size]) -> Size {
    let mut total = Size { name: "total".to_owned(), ..Size::default() };
    for size in sizes {
        total.rows += size.rows;
        total.bytes += size.bytes;
        size.locked.into_iter().for_each(|amount| total.lock(amount));
    }
    total
}

/// The widths of the columns.
struct Columns {
    name: usize,
    numbers: Vec<usize>,
    bar: usize,
}

impl Columns {
    fn fit(widest_name: usize, numbers: Vec<usize>, screen: Screen) -> Columns {
        let used: usize = numbers.iter().map(|width| GAP + width).sum();
        let room = screen.width.unwrap_or(usize::MAX).saturating_sub(used);
        let bar = room.saturating_sub(widest_name + GAP).clamp(MIN_BAR_WIDTH, MAX_BAR_WIDTH);
        let beside_bar = room.saturating_sub(GAP + bar);
        let has_bars = beside_bar >= widest_name.min(MIN_NAME_WIDTH);
        let name = widest_name.min(if has_bars { beside_bar } else { room.max(MIN_NAME_WIDTH) });
        Columns { name, numbers, bar: if has_bars { bar } else { 0 } }
    }

    fn put(&self, name: &str, numbers: &[String], tones: [Tone; 2], page: &mut Page<'_>) {
        let [name_tone, number_tone] = tones;
        page.put_padded(name_tone, &cut_end(&safe(name), Some(self.name)), self.name);
        for (number, width) in numbers.iter().zip(&self.numbers) {
            page.pad(GAP + width.saturating_sub(number.len()));
            page.put(number_tone, number);
        }
    }
}

/// The rows, the bytes, any locked amount, and the share of `all_bytes`.
fn numbers(size: &Size, all_bytes: usize) -> Vec<String> {
    let share = match 100.0 * size.bytes as f64 / all_bytes.max(1) as f64 {
        percent if percent > 0.0 && percent < 0.05 => "<0.1%".to_owned(),
        percent => format!("{percent:.1}%"),
    };
    let counts = [size.rows, size.bytes].map(grouped);
    counts.into_iter().chain(size.locked.map(decimal)).chain([share]).collect()
}

/// `1,234,567`.
fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

fn decimal(Amount { units, decimals, .. }: Amount) -> String {
    let one = 10_u64.pow(decimals.into());
    format!("{}.{:02$}", units / one, units % one, decimals.into())
}

fn bar(bytes: usize, all_bytes: usize, width: usize) -> String {
    let eighths = (8.0 * width as f64 * bytes as f64 / all_bytes.max(1) as f64).round() as usize;
    "█".repeat(eighths / 8) + EIGHTHS[eighths % 8]
}
