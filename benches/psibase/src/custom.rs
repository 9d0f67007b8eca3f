//! The custom types of schema.json that the fracpack crate lacks.

use std::io;

use fracpack::{CompiledSchema, CompiledType, CustomHandler, CustomTypes, FracInputStream, Unpack};
use serde_json::Value;

/// A custom type that is eight bytes on the wire and a string in JSON.
struct Text(fn(u64) -> String);

impl CustomHandler for Text {
    fn matches(&self, schema: &CompiledSchema, ty: &CompiledType) -> bool {
        matches!(schema.unwrap_struct(ty), CompiledType::Int { bits: 64, .. })
    }
    fn frac2json(
        &self,
        _: &CompiledSchema,
        _: &CompiledType,
        src: &mut FracInputStream,
        _: bool,
    ) -> fracpack::Result<Value> {
        Ok(self.0(u64::unpack(src)?).into())
    }
    fn json2frac(
        &self,
        _: &CompiledSchema,
        _: &CompiledType,
        _: &Value,
        _: &mut Vec<u8>,
    ) -> serde_json::Result<()> {
        Err(serde_json::Error::io(io::ErrorKind::Unsupported.into()))
    }
    fn is_empty_container(&self, _: &CompiledType, _: &Value) -> bool {
        false
    }
}

fn time(micros: u64) -> String {
    let time = chrono::DateTime::from_timestamp_micros(micros as i64).expect("time in range");
    time.to_rfc3339_opts(chrono::SecondsFormat::Micros, true)
}

pub fn types() -> CustomTypes<'static> {
    let mut custom = fracpack::standard_types();
    custom.insert("AccountNumber".into(), &Text(psibase_names::account_number_to_string));
    custom.insert("MethodNumber".into(), &Text(psibase_names::method_number_to_string));
    custom.insert("TimePointUSec".into(), &Text(time));
    custom
}
