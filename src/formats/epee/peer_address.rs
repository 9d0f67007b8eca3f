//! Formats a peer's address as `host:port`, which tables show in place of its two nested sections.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::builtin::P2P;
use super::leaf::{self, Leaf};
use super::schema::Definition;
use super::text::as_text;
use super::wire::{Sections, WireType};

#[derive(Default)]
struct Parts {
    host: Option<String>,
    port: Option<i128>,
}

/// Whether `definition` is the built-in `Address`, and not a user's type of the same name.
pub(super) fn is_defined_by(definition: Definition<'_>) -> bool {
    definition.ty().name == "Address" && std::ptr::eq(definition.schema, &*P2P)
}

/// Reads an `Address` section as `host:port`. Returns `None` if the section lacks either, or holds
/// something that this form would hide.
pub(super) fn read(sections: &mut Sections<'_>) -> Option<String> {
    let mut parts = Parts::default();
    parts.gather(sections)?;
    Some(format!("{}:{}", parts.host?, parts.port?))
}

impl Parts {
    fn gather(&mut self, sections: &mut Sections<'_>) -> Option<()> {
        let mut section = sections.begin().ok()?;
        for _ in 0..section.count.value {
            let entry = sections.entry(&mut section).ok().filter(|entry| !entry.is_array)?;
            match (entry.key, entry.wire) {
                (b"addr", WireType::Object) => self.gather(sections)?,
                (_, WireType::Object) => return None,
                (key, wire) => self.take(key, leaf::read(&mut sections.cursor, wire).ok()?.0)?,
            }
        }
        sections.end(section);
        Some(())
    }

    fn take(&mut self, key: &[u8], value: Leaf<'_>) -> Option<()> {
        let host = match (key, value) {
            // The address type (IPv4, IPv6, I2P or Tor) is evident from the host.
            (b"type", Leaf::Integer(1..=4)) => return Some(()),
            (b"m_port" | b"port", Leaf::Integer(port)) => {
                return self.port.replace(port).is_none().then_some(());
            }
            (b"m_ip", Leaf::Integer(ip)) => {
                Ipv4Addr::from(u32::try_from(ip).ok()?.to_le_bytes()).to_string()
            }
            (b"addr", Leaf::String { bytes, .. }) => {
                format!("[{}]", Ipv6Addr::from(<[u8; 16]>::try_from(bytes).ok()?))
            }
            (b"host", Leaf::String { bytes, .. }) => as_text(bytes)?.to_owned(),
            _ => return None,
        };
        self.host.replace(host).is_none().then_some(())
    }
}
