//! Types serialised items. One pass sums up what stands at each place in them, and keeps no item.

use super::samples::ByteStrings;
use super::values::{Type, Value};
use crate::binary::Cursor;
use crate::formats::neo::item::{Head, Tag};
use crate::formats::neo::primitive::Primitive;

/// Containers at this depth are left unspecified.
const MAX_DEPTH: usize = 8;
/// A list with more elements than this is not taken for a struct.
const MAX_FIELDS: usize = 32;

/// What the items at one place have in common. Null suits every type, and is ignored.
#[derive(Default)]
pub(super) enum Items {
    #[default]
    Nothing,
    Booleans,
    /// Integers, and perhaps Booleans.
    Integers,
    Bytes(ByteStrings),
    /// Lists that all have the same length, which a struct could have.
    Rows {
        positions: Vec<Items>,
        has_struct_tag: bool,
    },
    /// Any other lists, by their elements.
    Lists(Box<Items>),
    /// Maps, by their keys and their values.
    Maps(Box<[Items; 2]>),
    Mixture,
}

impl Items {
    /// Sums up `containers`, each of which is one well-formed item.
    pub(super) fn of(containers: &[Value<'_>]) -> Items {
        let mut items = Items::Nothing;
        for container in containers {
            items.add(&mut Cursor::new(container.bytes), 0);
        }
        items
    }

    /// The narrowest type that reads all the items.
    ///
    /// A Boolean and an Integer are `Integer`; a ByteString and an Integer are `Unspecified`.
    pub(super) fn likeliest_type(&self) -> Type {
        match self {
            Items::Nothing | Items::Mixture => Type::Unspecified,
            Items::Booleans => Type::Primitive(Primitive::Boolean),
            Items::Integers => Type::Primitive(Primitive::Integer),
            Items::Bytes(strings) => Type::Primitive(strings.likeliest_type()),
            Items::Rows { positions, has_struct_tag } => {
                struct_or_array(positions, *has_struct_tag)
            }
            Items::Lists(elements) => Type::Array(elements.likeliest_type().into()),
            Items::Maps(pairs) => match pairs[0].likeliest_type() {
                Type::Primitive(key) => Type::Map(key, pairs[1].likeliest_type().into()),
                _ => Type::Unspecified,
            },
        }
    }

    /// Adds the next item of `cursor`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, cursor: &mut Cursor<'_>, depth: usize) {
        let Ok(head) = Head::read(cursor) else { return };
        match (&mut *self, head.tag) {
            // Most items are like those before them.
            (_, Tag::Any) | (Items::Booleans, Tag::Boolean) | (Items::Integers, Tag::Integer) => {}
            (Items::Bytes(strings), Tag::ByteString | Tag::Buffer) => strings.add(head.bytes),
            (_, Tag::Boolean) => self.merge(Items::Booleans),
            (_, Tag::Integer) => self.merge(Items::Integers),
            (_, Tag::ByteString | Tag::Buffer) => {
                self.merge(Items::Bytes(ByteStrings::of(head.bytes)))
            }
            (_, Tag::Array | Tag::Struct | Tag::Map) => self.add_container(head, cursor, depth),
        }
    }

    fn add_container(&mut self, head: Head<'_>, cursor: &mut Cursor<'_>, depth: usize) {
        if !self.has_place_for(head) {
            self.merge(Items::places_for(head, depth));
        }
        match self {
            Items::Rows { positions, has_struct_tag } => {
                *has_struct_tag |= head.tag == Tag::Struct;
                for position in positions {
                    position.add(cursor, depth + 1);
                }
            }
            Items::Lists(elements) => {
                for _ in 0..head.count {
                    elements.add(cursor, depth + 1);
                }
            }
            Items::Maps(pairs) => {
                for index in 0..head.items() {
                    pairs[index % 2].add(cursor, depth + 1);
                }
            }
            _ => skip(head.items(), cursor),
        }
    }

    fn has_place_for(&self, container: Head<'_>) -> bool {
        match self {
            Items::Rows { positions, .. } => {
                container.tag.is_list() && container.count == positions.len()
            }
            Items::Lists(_) => container.tag.is_list(),
            Items::Maps(_) => container.tag == Tag::Map,
            Items::Mixture => true,
            _ => false,
        }
    }

    /// The sum of one container, with nothing yet at the places inside it.
    fn places_for(container: Head<'_>, depth: usize) -> Items {
        match (container.tag, container.count) {
            _ if depth == MAX_DEPTH => Items::Mixture,
            (Tag::Map, _) => Items::Maps(Box::default()),
            (_, count @ 1..=MAX_FIELDS) => {
                let positions = (0..count).map(|_| Items::Nothing).collect();
                Items::Rows { positions, has_struct_tag: false }
            }
            _ => Items::Lists(Box::default()),
        }
    }

    /// Adds all the items that `other` sums up.
    fn merge(&mut self, other: Items) {
        use Items::*;
        *self = match (std::mem::take(self), other) {
            (Nothing, only) | (only, Nothing) => only,
            (Booleans, Booleans) => Booleans,
            (Booleans | Integers, Booleans | Integers) => Integers,
            (Bytes(mut strings), Bytes(others)) => {
                strings.merge(others);
                Bytes(strings)
            }
            (
                Rows { mut positions, has_struct_tag },
                Rows { positions: others, has_struct_tag: other_has },
            ) if positions.len() == others.len() => {
                positions.iter_mut().zip(others).for_each(|(own, other)| own.merge(other));
                Rows { positions, has_struct_tag: has_struct_tag || other_has }
            }
            (own @ (Rows { .. } | Lists(_)), other @ (Rows { .. } | Lists(_))) => {
                let mut elements = own.into_elements();
                elements.merge(other.into_elements());
                Lists(elements.into())
            }
            (Maps(mut pairs), Maps(others)) => {
                pairs.iter_mut().zip(*others).for_each(|(own, other)| own.merge(other));
                Maps(pairs)
            }
            _ => Mixture,
        };
    }

    /// The sum of the elements of lists, whatever their positions.
    fn into_elements(self) -> Items {
        let mut elements = Items::Nothing;
        match self {
            Items::Rows { positions, .. } => {
                positions.into_iter().for_each(|it| elements.merge(it))
            }
            Items::Lists(all) => elements = *all,
            _ => {}
        }
        elements
    }
}

/// Lists of one length are a struct if one is a Struct item, or two positions differ in type. The
/// tag alone does not tell, since a C# class is stored as an Array.
///
/// The Array `4002 2814 KNOWN 2804 'Kite'` is a struct of an `Address` and a `String`.
fn struct_or_array(positions: &[Items], has_struct_tag: bool) -> Type {
    let mut types: Vec<Type> = positions.iter().map(Items::likeliest_type).collect();
    if has_struct_tag || types.iter().any(|other| *other != types[0]) {
        Type::Struct(types)
    } else {
        Type::Array(types.swap_remove(0).into())
    }
}

/// Passes over `count` items, with all that they hold.
fn skip(mut count: usize, cursor: &mut Cursor<'_>) {
    while count > 0
        && let Ok(head) = Head::read(cursor)
    {
        count = count - 1 + head.items();
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::type_of;
    use super::Primitive;
    use super::Type::{self, Struct, Unspecified};

    const ADDRESS: Type = Type::Primitive(Primitive::Address);
    const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
    const INTEGER: Type = Type::Primitive(Primitive::Integer);
    const STRING: Type = Type::Primitive(Primitive::String);

    fn array(element: Type) -> Type {
        Type::Array(element.into())
    }

    #[test]
    fn items_have_the_narrowest_type_that_reads_them_all() {
        assert_eq!(type_of(&["4001 2001", "4001 00"]), array(BOOLEAN));
        assert_eq!(type_of(&["4001 2001", "4001 210107"]), array(INTEGER));
        assert_eq!(type_of(&["4001 280107", "4001 210107"]), array(Unspecified));
        assert_eq!(type_of(&["4000"]), array(Unspecified));
        assert_eq!(type_of(&["4000", "4800"]), Unspecified);
    }

    #[test]
    fn a_map_needs_keys_of_one_type() {
        let map = Type::Map(Primitive::Integer, BOOLEAN.into());
        assert_eq!(type_of(&["4801 210107 2001", "4800"]), map);
        assert_eq!(type_of(&["4802 210107 2001 280107 2001"]), Unspecified);
    }

    #[test]
    fn lists_of_one_length_may_be_a_struct() {
        assert_eq!(type_of(&["4002 2814 KNOWN 2804 'Kite'"]), Struct(vec![ADDRESS, STRING]));
        assert_eq!(type_of(&["4002 2100 2100", "4102 2100 2100"]), Struct(vec![INTEGER; 2]));
        assert_eq!(type_of(&["4002 2100 2100"]), array(INTEGER));
        assert_eq!(type_of(&["4102 2100 2001", "4101 2100"]), array(INTEGER));
        assert_eq!(type_of(&["4121 2100*33"]), array(INTEGER));
    }

    #[test]
    fn lists_of_several_lengths_pool_their_elements() {
        let lists = ["4002 4102 2001 00 4002 00 2803 'red'", "4001 4002 2100 00"];
        assert_eq!(type_of(&lists), array(Struct(vec![INTEGER, STRING])));
    }

    #[test]
    fn what_follows_a_mixture_or_a_deep_container_is_still_read() {
        let after_mixture = ["4102 2100 2001", "4102 4801 2100 4000 2001"];
        assert_eq!(type_of(&after_mixture), Struct(vec![Unspecified, BOOLEAN]));
        let deep = (1..8).fold(Unspecified, |inner, _| array(inner));
        assert_eq!(type_of(&["4102 4001*20 2100 2001"]), Struct(vec![deep, BOOLEAN]));
    }
}
