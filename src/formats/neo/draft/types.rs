//! Infers the narrowest type that fits all of a set of stored values.

use foldhash::HashSet;

use crate::binary::Cursor;
use crate::formats::neo::decode::as_likely_text;
use crate::formats::neo::item::{self, Head, Tag};
use crate::formats::neo::primitive::Primitive;

const UNSPECIFIED: &str = "Unspecified";
/// Items at this depth are left unspecified, unless they are primitives.
const MAX_TYPE_DEPTH: usize = 8;
/// A list with more elements than this is not taken for a struct.
const MAX_FIELDS: usize = 32;
const MAX_LIKELY_INTEGER_BYTES: usize = 12;
const SIZED_PRIMITIVES: [Primitive; 3] =
    [Primitive::Address, Primitive::Hash256, Primitive::PublicKey];

/// An item with all that it holds. A map's `children` alternate between keys and values.
struct Item<'v> {
    head: Head<'v>,
    children: Vec<Item<'v>>,
}

impl<'v> Item<'v> {
    fn read(cursor: &mut Cursor<'v>) -> Option<Item<'v>> {
        let head = Head::read(cursor).ok()?;
        let count = if head.tag == Tag::Map { 2 * head.count } else { head.count };
        let children = (0..count).map(|_| Item::read(cursor)).collect::<Option<_>>()?;
        Some(Item { head, children })
    }

    /// The item that `value` is, if it is an array, a struct or a map. Other tags may be chance:
    /// the bare integer 288 has the bytes of a Boolean item.
    fn read_container(value: &'v [u8]) -> Option<Item<'v>> {
        if !item::is_one(value) {
            return None;
        }
        Item::read(&mut Cursor::new(value)).filter(|item| item.head.tag >= Tag::Array)
    }
}

/// The likeliest primitive that accepts all `samples`.
pub(super) fn primitive_of(samples: &[&[u8]], may_be_integer: bool) -> Primitive {
    let is_text =
        |bytes: &&[u8]| str::from_utf8(bytes).is_ok_and(|text| !text.contains(char::is_control));
    let suits_all = |primitive: &Primitive| {
        let suits = |bytes: &&[u8]| {
            primitive.size_in_key() == Some(bytes.len()) && primitive.accepts(bytes)
        };
        !samples.is_empty() && samples.iter().all(suits)
    };
    if samples.iter().all(is_text) && samples.iter().any(|bytes| as_likely_text(bytes).is_some()) {
        Primitive::String
    } else if let Some(sized) = SIZED_PRIMITIVES.into_iter().find(suits_all) {
        sized
    } else if may_be_integer && samples.iter().all(|bytes| bytes.len() <= MAX_LIKELY_INTEGER_BYTES)
    {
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
    /// A name like `wanted` that needs no escapes, and that nothing else in the draft has.
    pub(super) fn unused_name(&mut self, wanted: &str) -> String {
        let stem = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut name = stem.clone();
        let mut number = 1;
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    pub(super) fn type_of_values(&mut self, name: &str, values: &[&[u8]]) -> String {
        let containers: Vec<_> = values.iter().copied().filter_map(Item::read_container).collect();
        if containers.len() == values.len() {
            return self.type_of_items(&format!("{name}Value"), Vec::from_iter(&containers), 0);
        }
        match primitive_of(values, true) {
            Primitive::ByteArray if !containers.is_empty() => UNSPECIFIED.to_owned(),
            primitive => primitive.name().to_owned(),
        }
    }

    fn type_of_items(&mut self, name: &str, mut items: Vec<&Item<'_>>, depth: usize) -> String {
        // Null suits every type.
        items.retain(|item| item.head.tag != Tag::Any);
        if let Some(primitive) = primitive_of_items(&items) {
            return primitive.name().to_owned();
        }
        if items.is_empty() || depth == MAX_TYPE_DEPTH {
            return UNSPECIFIED.to_owned();
        }
        let inner_name = format!("{name}Item");
        if all_are(&items, Tag::is_list) {
            if let Some(count) = field_count(&items) {
                return self.declare(name, &items, count, depth);
            }
            let element = self.type_of_items(&inner_name, children(&items, 0, 1), depth + 1);
            format!("Array<{element}>")
        } else if all_are(&items, |tag| tag == Tag::Map)
            && let Some(key) = primitive_of_items(&children(&items, 0, 2))
        {
            let value = self.type_of_items(&inner_name, children(&items, 1, 2), depth + 1);
            format!("Map<{},{value}>", key.name())
        } else {
            UNSPECIFIED.to_owned()
        }
    }

    /// Declares the struct that `lists` of `count` fields each are, and returns its name.
    fn declare(&mut self, name: &str, lists: &[&Item<'_>], count: usize, depth: usize) -> String {
        let name = self.unused_name(name);
        let mut fields = Vec::new();
        for position in 0..count {
            let items = children(lists, position, count);
            let field_type =
                self.type_of_items(&format!("{name}Field{position}"), items, depth + 1);
            fields.push(format!(r#"      {{"name": "field{position}", "type": "{field_type}"}}"#));
        }
        self.declarations.push(format!("    \"{name}\": [\n{}\n    ]", fields.join(",\n")));
        name
    }
}

fn primitive_of_items(items: &[&Item<'_>]) -> Option<Primitive> {
    if all_are(items, |tag| tag == Tag::Boolean) {
        Some(Primitive::Boolean)
    } else if all_are(items, |tag| matches!(tag, Tag::Boolean | Tag::Integer)) {
        Some(Primitive::Integer)
    } else if all_are(items, Tag::is_bytes) {
        let samples: Vec<&[u8]> = items.iter().map(|item| item.head.bytes).collect();
        Some(primitive_of(&samples, false))
    } else {
        None
    }
}

/// Whether there are items, and all have a wanted tag.
fn all_are(items: &[&Item<'_>], is_wanted: fn(Tag) -> bool) -> bool {
    !items.is_empty() && items.iter().all(|item| is_wanted(item.head.tag))
}

/// Every `step`th child of each of `parents`, starting at the index `first`.
fn children<'i, 'v>(parents: &[&'i Item<'v>], first: usize, step: usize) -> Vec<&'i Item<'v>> {
    parents.iter().flat_map(|parent| parent.children.iter().skip(first).step_by(step)).collect()
}

/// The number of fields, if `lists` look like structs: all have the same length, and one has the
/// Struct tag or elements with differing tags.
fn field_count(lists: &[&Item<'_>]) -> Option<usize> {
    let length = lists[0].children.len();
    let is_mixed = |list: &&Item<'_>| {
        list.head.tag == Tag::Struct
            || list.children.iter().any(|child| child.head.tag != list.children[0].head.tag)
    };
    let are_structs = (1..=MAX_FIELDS).contains(&length)
        && lists.iter().all(|list| list.children.len() == length)
        && lists.iter().any(is_mixed);
    are_structs.then_some(length)
}
