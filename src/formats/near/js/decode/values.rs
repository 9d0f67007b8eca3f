//! Stored JSON, checked against its declared type, with its brands and descriptors replaced.

use std::borrow::Cow;

use super::{Handle, JsContract, LATIN_1_WARNING, Out, fast};
use crate::diagnostic::Result;
use crate::event::{Scalar, Sink};
use crate::formats::near::js::descriptor::{Brand, Descriptor, Kind};
use crate::formats::near::js::schema::{Primitive, Schema, Type};
use crate::formats::near::js::sdk::StoredText;
use crate::formats::near::present::{Key, Layout};
use crate::json::{Json, JsonText};

type Members<'j, 'a> = &'j [(JsonText<'a>, Json<'a>)];

/// Whether an object must go inside `{"$object": ...}`, because the tagged layout reserves names
/// that start with `$`.
fn needs_wrapping(members: Members<'_, '_>, layout: Layout) -> bool {
    layout == Layout::Tagged && members.iter().any(|(name, _)| name.text().starts_with('$'))
}

impl<'s> JsContract<'s> {
    pub(super) fn fields<S: Sink>(
        &self,
        fields: Members<'_, '_>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let declared = self.schema.map_or(Type::ANY, Schema::contract_type);
        let is_wrapped = needs_wrapping(fields, out.layout);
        if is_wrapped {
            out.sink.escaped_key("$object");
            out.sink.begin_object("");
        }
        for (name, value) in fields {
            out.field(name.escaped, |out| {
                self.value(value, Some(declared.member(*name, self.schema)), out)
            })?;
        }
        if is_wrapped {
            out.sink.end_object();
        }
        Ok(())
    }

    /// Emits a stored value. `declared` is as for [`JsContract::value`].
    #[inline]
    pub(super) fn stored_value<S: Sink>(
        &self,
        bytes: &[u8],
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let stored = StoredText::read(bytes, self.sdk);
        if !stored.is_guess && try_fast_path(&stored.text, declared, out) {
            return Ok(());
        }
        self.stored(bytes, &stored, out, |value, out| self.value(value, declared, out))
    }

    /// Emits `bytes`, which were read as the `stored` text and should be JSON.
    #[inline]
    pub(super) fn stored<S: Sink>(
        &self,
        bytes: &[u8],
        stored: &StoredText<'_>,
        out: Out<'_, '_, 's, S>,
        emit: impl FnOnce(&Json<'_>, Out<'_, '_, 's, S>) -> Result<()>,
    ) -> Result<()> {
        match Json::try_parse(&stored.text)?.filter(|_| !stored.is_guess || self.sdk.is_none()) {
            Some(value) => {
                if stored.is_guess {
                    out.warn("latin-1", || LATIN_1_WARNING);
                }
                emit(&value, out)?;
            }
            None => out.raw_value(bytes, "it is not JSON"),
        }
        Ok(())
    }

    /// Emits a value. Without a `declared` type it is a set's element, which holds no collections.
    pub(super) fn value<S: Sink>(
        &self,
        value: &Json<'_>,
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        if let Some(declared) = declared.filter(|declared| !declared.admits(value)) {
            out.warn("type", || {
                format!(
                    "{} is stored, which contradicts its declared type, {}",
                    value.describe(),
                    declared.describe(self.schema)
                )
            });
        }
        match value {
            Json::Array(elements) => out.array(|out| {
                let element_type = declared.map(Type::array_element);
                elements.iter().zip(0..).try_for_each(|(element, index)| {
                    out.step(&Key::Index(index), |out| self.value(element, element_type, out))
                })
            }),
            Json::Object(members) => match Brand::read(members) {
                Some(brand) => {
                    emit_brand(&brand, out.layout, out.sink);
                    Ok(())
                }
                None => match declared
                    .filter(|declared| !declared.is_object())
                    .and_then(|declared| self.handle(value, declared, out))
                {
                    Some(handle) => out.collection(handle),
                    None => self.object(members, declared, out),
                },
            },
            leaf => {
                leaf.emit(out.sink);
                Ok(())
            }
        }
    }

    fn object<S: Sink>(
        &self,
        members: Members<'_, '_>,
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let is_wrapped = needs_wrapping(members, out.layout);
        if is_wrapped {
            out.sink.begin_object("");
            out.sink.escaped_key("$object");
        }
        out.object(|out| {
            members.iter().try_for_each(|(name, value)| match value {
                // Most members are strings or numbers, which need no path.
                Json::String(_) | Json::Number(_) if self.schema.is_none() => {
                    out.sink.escaped_key(name.escaped);
                    value.emit(out.sink);
                    Ok(())
                }
                _ => out.member(name.escaped, |out| {
                    self.value(
                        value,
                        declared.map(|declared| declared.member(*name, self.schema)),
                        out,
                    )
                }),
            })
        })?;
        if is_wrapped {
            out.sink.end_object();
        }
        Ok(())
    }

    /// The collection that `object` describes, if it is a descriptor whose entries can be shown.
    fn handle<S: Sink>(
        &self,
        object: &Json<'_>,
        declared: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Option<Handle<'s>> {
        let descriptor = Descriptor::read(object)?;
        let Some(&number) = self.collections.numbers.get(&descriptor) else {
            out.warn("bare", || {
                format!(
                    "the {} is left as stored: the input does not have its entries",
                    descriptor.kind.name()
                )
            });
            return None;
        };
        let declared_kind = declared.collection_kind();
        let kind = match self.lookup_keys(number) {
            Some(_) if declared_kind == Some(Kind::LookupSet) => Kind::LookupSet,
            Some(keys @ [_, ..]) if keys.iter().all(|&id| self.storage.value(id).is_empty()) => {
                Kind::LookupSet
            }
            _ => descriptor.kind,
        };
        if declared_kind.is_some_and(|declared| declared != kind) {
            out.warn("type", || {
                format!(
                    "a stored {} contradicts its declared type, {}",
                    kind.name(),
                    declared.describe(self.schema)
                )
            });
        }
        Some(Handle { number, kind, element: declared.collection_element() })
            .filter(|handle| !out.is_cycle(handle))
    }

    pub(super) fn text_value<S: Sink>(
        &self,
        text: &str,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        if try_fast_path(text, Some(element), out) {
            return Ok(());
        }
        match Json::try_parse(text)? {
            Some(value) => self.value(&value, Some(element), out)?,
            None => out.raw_value(text.as_bytes(), "it is not JSON"),
        }
        Ok(())
    }
}

/// Emits `text` without parsing it into a tree if that is possible, and returns whether it was.
#[inline]
fn try_fast_path<S: Sink>(text: &str, declared: Option<&Type>, out: Out<'_, '_, '_, S>) -> bool {
    out.sink.takes_json()
        && matches!(declared, None | Some(Type::Any))
        && out.layout != Layout::Tagged
        && out.json(|levels, json| fast::copy_unbranded(text, levels, json))
}

fn emit_brand(brand: &Brand<'_>, layout: Layout, sink: &mut impl Sink) {
    let digits: Cow<'_, str>;
    let (tag, value) = match brand {
        Brand::BigInt(text) => {
            digits = text.text();
            ("$bigint", Scalar::Decimal(&digits))
        }
        Brand::Date(text) => ("$date", Scalar::Escaped(text.escaped)),
    };
    if layout == Layout::Tagged {
        sink.begin_object("");
        sink.member(tag, value);
        sink.end_object();
    } else {
        sink.derived(value);
    }
}

impl Type {
    /// Whether a stored value can be of this type. A collection's kind is compared in
    /// [`JsContract::handle`].
    #[inline]
    fn admits(&self, value: &Json<'_>) -> bool {
        match (self, value) {
            (Type::Any, _) | (_, Json::Null) => true,
            (Type::Primitive(Primitive::String), Json::String(_))
            | (Type::Primitive(Primitive::Number), Json::Number(_)) => true,
            (Type::Primitive(Primitive::Boolean), Json::Bool(_))
            | (Type::Array(_), Json::Array(_)) => true,
            (_, Json::Object(members)) => match Brand::read(members) {
                Some(Brand::BigInt(_)) => matches!(self, Type::Primitive(Primitive::BigInt)),
                Some(Brand::Date(_)) => matches!(self, Type::Primitive(Primitive::Date)),
                None => {
                    self.is_object()
                        || self.collection_kind().is_some() && Descriptor::read(value).is_some()
                }
            },
            _ => false,
        }
    }
}
