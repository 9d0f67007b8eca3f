//! Two values, compared down to their smallest differences.

use foldhash::HashMap;

use crate::diagnostic::Step;
use crate::json::escape::normalize;
use crate::json::{Json, JsonText};

/// Takes a difference: its path, whose names are still escaped as in JSON, and the old and new value where there is one.
pub(super) type Report<'r> = dyn FnMut(&[Step<'_>], Option<&Json<'_>>, Option<&Json<'_>>) + 'r;

/// Reports each difference between two values. Objects are compared by member, and arrays by index.
pub(super) fn compare<'a>(
    old: Option<&Json<'a>>,
    new: Option<&Json<'a>>,
    path: &mut Vec<Step<'a>>,
    report: &mut Report<'_>,
) {
    let mut descend = |step, old, new| {
        path.push(step);
        compare(old, new, path, report);
        path.pop();
    };
    match (old, new) {
        (Some(Json::Array(old)), Some(Json::Array(new))) => (0..old.len().max(new.len()))
            .for_each(|index| descend(Step::Index(index), old.get(index), new.get(index))),
        (Some(Json::Object(old)), Some(Json::Object(new))) => {
            pair_members(old, new, |name, old, new| descend(Step::Field(name.escaped), old, new))
        }
        (Some(Json::String(old)), Some(Json::String(new)))
            if normalize(old.escaped) == normalize(new.escaped) => {}
        (Some(Json::Number(old)), Some(Json::Number(new)))
            if old == new || exact_value(old).is_some_and(|old| Some(old) == exact_value(new)) => {}
        _ if old == new => {}
        _ => report(path, old, new),
    }
}

/// Pairs members by name. A name that comes again is paired in order.
pub(super) fn pair_members<'j, 'a, V>(
    old: &'j [(JsonText<'a>, V)],
    new: &'j [(JsonText<'a>, V)],
    mut visit: impl FnMut(JsonText<'a>, Option<&'j V>, Option<&'j V>),
) {
    if old.iter().map(|(name, _)| name).eq(new.iter().map(|(name, _)| name)) {
        return old
            .iter()
            .zip(new)
            .for_each(|((name, before), (_, after))| visit(*name, Some(before), Some(after)));
    }
    let mut positions: HashMap<_, Vec<usize>> = HashMap::default();
    new.iter().enumerate().rev().for_each(|(position, (name, _))| {
        positions.entry(normalize(name.escaped)).or_default().push(position)
    });
    let mut unpaired: Vec<_> = new.iter().map(Some).collect();
    for (name, before) in old {
        let after = positions
            .get_mut(&normalize(name.escaped))
            .and_then(Vec::pop)
            .and_then(|position| unpaired[position].take());
        visit(*name, Some(before), after.map(|(_, after)| after));
    }
    unpaired.into_iter().flatten().for_each(|(name, after)| visit(*name, None, Some(after)));
}

/// A number as its sign, its digits and a power of ten, so that `1.0` is `1` and none is rounded.
fn exact_value(number: &str) -> Option<(bool, String, i64)> {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole.trim_start_matches('-'), fraction].concat();
    let trailing_zeros = digits.len() - digits.trim_end_matches('0').len();
    let exponent =
        exponent.parse::<i64>().ok()?.checked_add(trailing_zeros as i64 - fraction.len() as i64)?;
    let significant = digits.trim_matches('0');
    Some((
        whole.starts_with('-'),
        significant.to_owned(),
        if significant.is_empty() { 0 } else { exponent },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_compared_by_value_without_rounding() {
        assert_eq!(exact_value("1500"), exact_value("1.50e3"));
        assert_eq!(exact_value("0"), exact_value("0.00E7"));
        assert_ne!(exact_value("18446744073709551609"), exact_value("18446744073709551608"));
        assert_ne!(exact_value("0.0"), exact_value("-0.0"));
    }
}
