//! Random values of random types decode from their one valid encoding, and encode to it.

mod packed;
mod table_keys;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use serde_json::{Value, json};

use super::{assert_prints, bytes, for_all, text};
use crate::support::{Scratch, decode};
use packed::{Packed, jsons};

#[derive(Clone, Debug)]
enum Type {
    Int { bytes: usize, is_signed: bool },
    F32,
    F64,
    Bool,
    String,
    Hex,
    Struct(Vec<Type>),
    Object(Vec<Type>),
    Tuple(Vec<Type>),
    Variant(Vec<Type>),
    Array(Box<Type>, usize),
    List(Box<Type>),
    Map(Box<Type>),
    Option(Box<Type>),
    FracPack(Box<Type>),
}

fn types() -> impl Strategy<Value = Type> {
    let int = (select(&[1, 2, 4, 8][..]), any::<bool>())
        .prop_map(|(bytes, is_signed)| Type::Int { bytes, is_signed });
    let others =
        vec![Type::F32, Type::F64, Type::Bool, Type::String, Type::Hex, Type::Struct(Vec::new())];
    prop_oneof![int, select(others)].prop_recursive(4, 64, 3, |inner| {
        let boxed = inner.clone().prop_map(Box::new);
        let element = boxed.clone().prop_filter("an element has a size", |it| !it.is_zero_sized());
        prop_oneof![
            1 => vec(inner.clone(), 1..4).prop_map(Type::Struct),
            1 => vec(inner.clone(), 0..4).prop_map(Type::Object),
            1 => vec(inner.clone(), 0..4).prop_map(Type::Tuple),
            1 => vec(inner, 1..4).prop_map(Type::Variant),
            1 => (element.clone(), 1..3_usize).prop_map(|(it, length)| Type::Array(it, length)),
            1 => element.prop_map(Type::List),
            1 => boxed.clone().prop_map(Type::Map),
            1 => boxed.clone().prop_map(Type::FracPack),
            3 => boxed.prop_map(Type::Option),
        ]
    })
}

fn named(values: impl IntoIterator<Item = Value>) -> Value {
    values.into_iter().enumerate().map(|(at, value)| (format!("m{at}"), value)).collect()
}

impl Type {
    fn is_zero_sized(&self) -> bool {
        matches!(self, Type::Struct(members) if members.iter().all(Type::is_zero_sized))
    }

    fn schema(&self) -> Value {
        let int =
            |bits: usize, is_signed: bool| json!({"Int": {"bits": bits, "isSigned": is_signed}});
        let custom = |id: &str, inner: Value| json!({"Custom": {"type": inner, "id": id}});
        let all = |members: &[Type]| members.iter().map(Type::schema).collect::<Vec<_>>();
        match self {
            Type::Int { bytes, is_signed } => int(bytes * 8, *is_signed),
            Type::F32 => json!({"Float": {"exp": 8, "mantissa": 24}}),
            Type::F64 => json!({"Float": {"exp": 11, "mantissa": 53}}),
            Type::Bool => custom("bool", int(1, false)),
            Type::String => custom("string", json!({"List": int(8, false)})),
            Type::Hex => custom("hex", json!({"List": int(8, false)})),
            Type::Struct(members) => json!({"Struct": named(all(members))}),
            Type::Object(members) => json!({"Object": named(all(members))}),
            Type::Tuple(members) => json!({"Tuple": all(members)}),
            Type::Variant(alternatives) => json!({"Variant": named(all(alternatives))}),
            Type::Array(element, length) => {
                json!({"Array": {"type": element.schema(), "len": length}})
            }
            Type::List(element) => json!({"List": element.schema()}),
            Type::Map(value) => {
                custom("map", json!({"List": {"Tuple": [Type::String.schema(), value.schema()]}}))
            }
            Type::Option(inner) => json!({"Option": inner.schema()}),
            Type::FracPack(inner) => json!({"FracPack": inner.schema()}),
        }
    }

    fn values(&self) -> BoxedStrategy<Packed> {
        let each = |members: &[Type]| members.iter().map(Type::values).collect::<Vec<_>>();
        match self {
            &Type::Int { bytes: size, is_signed } => {
                bytes(size).prop_map(move |it| Packed::int(it, is_signed)).boxed()
            }
            Type::F32 => {
                any::<f32>().prop_map(|it| Packed::fixed(f64::from(it), &it.to_le_bytes())).boxed()
            }
            Type::F64 => any::<f64>().prop_map(|it| Packed::fixed(it, &it.to_le_bytes())).boxed(),
            Type::Bool => any::<bool>().prop_map(|it| Packed::fixed(it, &[it.into()])).boxed(),
            Type::String => text().prop_map(Packed::string).boxed(),
            Type::Hex => {
                bytes(0..4).prop_map(|it| Packed::sized(hex::encode_upper(&it).into(), &it)).boxed()
            }
            Type::Struct(members) => {
                each(members).prop_map(|it| Packed::bare(named(jsons(&it)), &it)).boxed()
            }
            Type::Object(members) => {
                each(members).prop_map(|it| Packed::extensible(named(jsons(&it)), &it)).boxed()
            }
            Type::Tuple(members) => {
                each(members).prop_map(|it| Packed::extensible(jsons(&it).into(), &it)).boxed()
            }
            Type::Variant(alternatives) => {
                let tagged = each(alternatives).into_iter().zip(0..);
                Union::new(tagged.map(|(it, tag)| it.prop_map(move |it| it.tagged(tag)))).boxed()
            }
            Type::Array(element, length) => vec(element.values(), *length)
                .prop_map(|it| Packed::bare(jsons(&it).into(), &it))
                .boxed(),
            Type::List(element) => vec(element.values(), 0..4)
                .prop_map(|it| Packed::list(jsons(&it).into(), &it))
                .boxed(),
            Type::Map(value) => {
                btree_map(text(), value.values(), 0..3).prop_map(Packed::map).boxed()
            }
            Type::Option(inner) => {
                prop::option::of(inner.values()).prop_map(Packed::option).boxed()
            }
            Type::FracPack(inner) => {
                inner.values().prop_map(|it| Packed::sized(it.json, &it.alone)).boxed()
            }
        }
    }
}

#[test]
fn values_round_trip() {
    let typed_values = vec(types(), 1..10).prop_flat_map(|members| {
        let values = Type::Object(members.clone()).values();
        (Just(members), values)
    });
    for_all(typed_values, |(members, Packed { json, alone, .. })| {
        let mut schema = named(members.iter().map(Type::schema));
        let references = (0..members.len()).map(|at| json!(format!("m{at}")));
        schema["Root"] = json!({"Object": named(references)});
        let scratch = Scratch::new();
        let options = ["-s", &scratch.write("schema.json", schema.to_string()), "--type", "Root"];

        let decoded = decode(&[&["psibase", "--from", "raw"], &options[..]].concat(), &alone);
        let decoded = decoded.succeeds_quietly();
        assert_prints(&decoded, &json);
        let encoded = decode(&[&["encode", "psibase"], &options[..]].concat(), &decoded.stdout);
        assert_eq!(hex::encode(encoded.succeeds_quietly().stdout), hex::encode(alone));
    });
}
