//! The narrowest type that a set of stored values all have.

use foldhash::HashSet;

use crate::formats::neo::decode::as_likely_text;
use crate::formats::neo::item::{self, Head, Tag};
use crate::formats::neo::primitive::Primitive;
use crate::model::Cursor;

const UNSPECIFIED: &str = "Unspecified";
/// Deeper items are left unspecified, and longer lists are not taken for structs.
const DEEPEST_TYPE: usize = 8;
const MOST_FIELDS: usize = 32;
const LONGEST_INTEGER: usize = 12;

/// An item with all that it holds. A map's keys and values take turns.
struct Item<'v> {
    head: Head<'v>,
    children: Vec<Item<'v>>,
}

impl<'v> Item<'v> {
    fn read(cursor: &mut Cursor<'v>) -> Option<Item<'v>> {
        let head = Head::read(cursor).ok()?;
        let children = if head.tag == Tag::Map { 2 * head.count } else { head.count };
        Some(Item {
            head,
            children: (0..children).map(|_| Item::read(cursor)).collect::<Option<_>>()?,
        })
    }
}

/// The likeliest primitive that accepts all `samples`.
pub(super) fn primitive_of(samples: &[&[u8]], may_be_integer: bool) -> Primitive {
    let is_text =
        |bytes: &&[u8]| str::from_utf8(bytes).is_ok_and(|text| !text.contains(char::is_control));
    let all_are = |primitive: &Primitive| {
        !samples.is_empty()
            && samples.iter().all(|bytes| {
                primitive.size_in_key() == Some(bytes.len()) && primitive.accepts(bytes)
            })
    };
    if samples.iter().all(is_text) && samples.iter().any(|bytes| as_likely_text(bytes).is_some()) {
        Primitive::String
    } else if let Some(sized) =
        [Primitive::Address, Primitive::Hash256, Primitive::PublicKey].into_iter().find(all_are)
    {
        sized
    } else if may_be_integer && samples.iter().all(|bytes| bytes.len() <= LONGEST_INTEGER) {
        Primitive::Integer
    } else {
        Primitive::ByteArray
    }
}

/// The structs that the draft has needed so far.
#[derive(Default)]
pub(super) struct Structs {
    pub(super) declarations: Vec<String>,
    names: HashSet<String>,
}

impl Structs {
    /// A name like `wish` that needs no escapes, and that nothing else in the draft has.
    pub(super) fn unused_name(&mut self, wish: &str) -> String {
        let stem = wish.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut candidates =
            std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}_{number}")));
        candidates.find(|name| self.names.insert(name.clone())).unwrap_or(stem)
    }

    pub(super) fn type_of_values(&mut self, name: &str, values: &[&[u8]]) -> String {
        // Only a container is surely an item: the bare integer 288 looks like a Boolean.
        let items = values
            .iter()
            .filter(|bytes| item::is_one(bytes))
            .filter_map(|bytes| Item::read(&mut Cursor::new(bytes)));
        let containers: Vec<Item<'_>> = items.filter(|item| item.head.tag >= Tag::Array).collect();
        match primitive_of(values, true) {
            _ if containers.len() == values.len() => self.type_of_items(
                &format!("{name}Value"),
                &containers.iter().collect::<Vec<_>>(),
                0,
            ),
            Primitive::ByteArray if !containers.is_empty() => UNSPECIFIED.to_owned(),
            primitive => primitive.name().to_owned(),
        }
    }

    fn type_of_items(&mut self, name: &str, items: &[&Item<'_>], depth: usize) -> String {
        // Null suits every type.
        let items: Vec<&Item<'_>> =
            items.iter().copied().filter(|item| item.head.tag != Tag::Any).collect();
        let children = |first, step| -> Vec<&Item<'_>> {
            items.iter().flat_map(|item| item.children.iter().skip(first).step_by(step)).collect()
        };
        if let Some(primitive) = primitive_of_items(&items) {
            primitive.name().to_owned()
        } else if items.is_empty() || depth == DEEPEST_TYPE {
            UNSPECIFIED.to_owned()
        } else if items.iter().all(|item| item.head.tag.is_list()) {
            match field_count(&items) {
                Some(fields) => self.declare(
                    name,
                    (0..fields).map(|position| children(position, fields)),
                    depth,
                ),
                None => format!(
                    "Array<{}>",
                    self.type_of_items(&format!("{name}Item"), &children(0, 1), depth + 1)
                ),
            }
        } else if let Some(key) = primitive_of_items(&children(0, 2))
            .filter(|_| items.iter().all(|item| item.head.tag == Tag::Map))
        {
            format!(
                "Map<{},{}>",
                key.name(),
                self.type_of_items(&format!("{name}Item"), &children(1, 2), depth + 1)
            )
        } else {
            UNSPECIFIED.to_owned()
        }
    }

    fn declare<'i, 'v: 'i>(
        &mut self,
        name: &str,
        fields: impl Iterator<Item = Vec<&'i Item<'v>>>,
        depth: usize,
    ) -> String {
        let name = self.unused_name(name);
        let field = |(position, items): (usize, Vec<_>)| {
            format!(
                "      {{\"name\": \"field{position}\", \"type\": \"{}\"}}",
                self.type_of_items(&format!("{name}Field{position}"), &items, depth + 1)
            )
        };
        let fields: Vec<String> = fields.enumerate().map(field).collect();
        self.declarations.push(format!("    \"{name}\": [\n{}\n    ]", fields.join(",\n")));
        name
    }
}

fn primitive_of_items(items: &[&Item<'_>]) -> Option<Primitive> {
    let all = |is_wanted: fn(Tag) -> bool| {
        !items.is_empty() && items.iter().all(|item| is_wanted(item.head.tag))
    };
    if all(|tag| tag == Tag::Boolean) {
        Some(Primitive::Boolean)
    } else if all(|tag| matches!(tag, Tag::Boolean | Tag::Integer)) {
        Some(Primitive::Integer)
    } else {
        all(Tag::is_bytes).then(|| {
            primitive_of(&items.iter().map(|item| item.head.bytes).collect::<Vec<_>>(), false)
        })
    }
}

/// Lists are structs if all have one length, and they say so or their elements are unlike.
fn field_count(lists: &[&Item<'_>]) -> Option<usize> {
    let length = lists[0].children.len();
    let is_mixed = |list: &&Item<'_>| {
        list.head.tag == Tag::Struct
            || list.children.iter().any(|child| child.head.tag != list.children[0].head.tag)
    };
    ((1..=MOST_FIELDS).contains(&length)
        && lists.iter().all(|list| list.children.len() == length)
        && lists.iter().any(is_mixed))
    .then_some(length)
}
