//! A plain fracpack writer, which builds each value from those inside it.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

#[derive(Clone, Debug)]
pub struct Packed {
    pub json: Value,
    /// Its encoding when it stands alone.
    pub alone: Vec<u8>,
    slot: Slot,
    is_option: bool,
}

/// What a value is in the fixed part of a composite.
#[derive(Clone, Debug, PartialEq)]
enum Slot {
    Itself,
    EmptyContainer,
    None,
    /// The offset of these bytes, which go in the heap.
    Offset(Vec<u8>),
}

pub fn jsons(values: &[Packed]) -> Vec<Value> {
    values.iter().map(|value| value.json.clone()).collect()
}

/// The size of the members' fixed part, and that part followed by their heap.
fn lay_out(members: &[Packed]) -> (u32, Vec<u8>) {
    let slot_size = |it: &Packed| if it.slot == Slot::Itself { it.alone.len() } else { 4 };
    let size: usize = members.iter().map(slot_size).sum();
    let (mut fixed, mut heap) = (Vec::new(), Vec::new());
    for member in members {
        match &member.slot {
            Slot::Itself => fixed.extend(&member.alone),
            Slot::EmptyContainer => fixed.extend(0_u32.to_le_bytes()),
            Slot::None => fixed.extend(1_u32.to_le_bytes()),
            Slot::Offset(target) => {
                fixed.extend(((size + heap.len() - fixed.len()) as u32).to_le_bytes());
                heap.extend(target);
            }
        }
    }
    (size as u32, [fixed, heap].concat())
}

impl Packed {
    pub fn fixed(json: impl Into<Value>, bytes: &[u8]) -> Packed {
        Packed { json: json.into(), alone: bytes.to_vec(), slot: Slot::Itself, is_option: false }
    }

    fn variable(json: Value, alone: Vec<u8>) -> Packed {
        Packed { json, slot: Slot::Offset(alone.clone()), alone, is_option: false }
    }

    fn container(json: Value, size: u32, content: &[u8]) -> Packed {
        let packed = Packed::variable(json, [&size.to_le_bytes(), content].concat());
        if size == 0 { Packed { slot: Slot::EmptyContainer, ..packed } } else { packed }
    }

    pub fn int(bytes: Vec<u8>, is_signed: bool) -> Packed {
        let mut wide = [if is_signed && bytes[bytes.len() - 1] >= 0x80 { 0xff } else { 0 }; 16];
        wide[..bytes.len()].copy_from_slice(&bytes);
        let number = i128::from_le_bytes(wide);
        let json = if bytes.len() == 8 { json!(number.to_string()) } else { json!(number) };
        Packed::fixed(json, &bytes)
    }

    /// A List of bytes, or a FracPack.
    pub fn sized(json: Value, content: &[u8]) -> Packed {
        Packed::container(json, content.len() as u32, content)
    }

    pub fn string(text: String) -> Packed {
        Packed::sized(json!(text), text.as_bytes())
    }

    pub fn list(json: Value, elements: &[Packed]) -> Packed {
        let (size, content) = lay_out(elements);
        Packed::container(json, size, &content)
    }

    pub fn map(entries: BTreeMap<String, Packed>) -> Packed {
        let (mut members, mut pairs) = (Map::new(), Vec::new());
        for (key, value) in entries {
            members.insert(key.clone(), value.json.clone());
            pairs.push(Packed::extensible(Value::Null, &[Packed::string(key), value]));
        }
        Packed::list(members.into(), &pairs)
    }

    /// A Struct or an Array.
    pub fn bare(json: Value, members: &[Packed]) -> Packed {
        let (_, content) = lay_out(members);
        if members.iter().all(|member| member.slot == Slot::Itself) {
            Packed::fixed(json, &content)
        } else {
            Packed::variable(json, content)
        }
    }

    /// An Object or a Tuple, which leaves out its trailing nones.
    pub fn extensible(json: Value, members: &[Packed]) -> Packed {
        let written = members.iter().rposition(|it| it.slot != Slot::None).map_or(0, |at| at + 1);
        let (size, content) = lay_out(&members[..written]);
        Packed::variable(json, [&(size as u16).to_le_bytes()[..], &content].concat())
    }

    /// This as the alternative `m{tag}` of a Variant.
    pub fn tagged(self, tag: u8) -> Packed {
        let size = (self.alone.len() as u32).to_le_bytes();
        let json = json!({format!("m{tag}"): self.json});
        Packed::variable(json, [&[tag][..], &size, &self.alone].concat())
    }

    pub fn option(inner: Option<Packed>) -> Packed {
        // JSON has one `null`, which is the outermost none.
        let (json, slot) = match inner.filter(|inner| !inner.json.is_null()) {
            None => (Value::Null, Slot::None),
            Some(Packed { json, slot: Slot::EmptyContainer, is_option: false, .. }) => {
                (json, Slot::EmptyContainer)
            }
            Some(Packed { json, alone, .. }) => (json, Slot::Offset(alone)),
        };
        let mut option = Packed { json, alone: Vec::new(), slot, is_option: true };
        (_, option.alone) = lay_out(std::slice::from_ref(&option));
        option
    }
}
