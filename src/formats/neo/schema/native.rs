//! The native contracts, kept as ordinary schema files and compiled when they are first used.

use std::sync::OnceLock;

use super::Schema;
use crate::event::Name;
use crate::formats::neo::address::contract_hash;
use crate::input::SchemaFile;

/// A native contract that has storage. Its id and hash are the same on every network.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Native {
    name: &'static str,
    manifest_name: &'static str,
    pub(crate) id: i32,
    pub(crate) hash: &'static str,
    text: &'static str,
}

macro_rules! native {
    ($name:literal, $manifest_name:literal, $id:literal, $hash:literal) => {
        Native {
            name: $name,
            manifest_name: $manifest_name,
            id: $id,
            hash: $hash,
            text: include_str!(concat!("native/", $name, ".json")),
        }
    };
}

pub(crate) const NATIVES: [Native; 8] = [
    native!("management", "ContractManagement", -1, "0xfffdc93764dbaddd97c48f252a53ea4643faa3fd"),
    native!("ledger", "LedgerContract", -4, "0xda65b600f7124ce6c79950c1772a36403104f2be"),
    native!("neo", "NeoToken", -5, "0xef4073a0f2b305a38ec4050e4d3d28bc40ea63f5"),
    native!("gas", "GasToken", -6, "0xd2a4cff31913016155e38e474a2c06d08be276cf"),
    native!("policy", "PolicyContract", -7, "0xcc5e4edd9f5f8dba8bb65734541df7a1c081c67b"),
    native!("roles", "RoleManagement", -8, "0x49cf4e5378ffcd4dec034fd98a174c5491e395e2"),
    native!("oracle", "OracleContract", -9, "0xfe924b7cfe89ddd271abaf7210a80a7e11178758"),
    native!("notary", "Notary", -10, "0xc1e14f19c3e60d0b9244d06dd7ba9b113135ec3b"),
];

impl Native {
    pub(crate) fn name(self) -> &'static str {
        self.name
    }

    /// The native contract with this name, name in its manifest, id, hash or address.
    pub(crate) fn find(contract: &str) -> Option<Native> {
        let hash = contract_hash(contract);
        NATIVES.into_iter().find(|native| {
            let names = [native.name, native.manifest_name];
            names.iter().any(|name| name.eq_ignore_ascii_case(contract))
                || hash.as_deref() == Some(native.hash)
                || contract.parse() == Ok(native.id)
        })
    }

    /// The contract's schema, in which each table is called `NAME.Table`.
    pub(crate) fn schema(self) -> &'static Schema {
        // Indexed by the negated id: the ids of native contracts run down from -1.
        static COMPILED: [OnceLock<Schema>; 11] = [const { OnceLock::new() }; 11];
        COMPILED[self.id.unsigned_abs() as usize].get_or_init(|| {
            let mut schema = Schema::load(&SchemaFile::from_text(self.name, self.text))
                .expect("a test checks the native schemas");
            for definition in &mut schema.definitions {
                definition.table = Name::new(&format!("{}.{}", self.name, definition.table));
            }
            for declared in &mut schema.structs {
                declared.is_stored_as_array =
                    matches!(declared.name.as_str(), "ContractState" | "OracleRequest");
            }
            schema
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_native_contract_is_found_by_every_spelling() {
        let hash = "D2A4CFF31913016155E38E474A2C06D08BE276CF";
        let address = "NepwUjd9GhqgNkrfXaxj9mmsFhFzGoFuWM";
        for spelling in ["gas", "GAS", "gastoken", "-6", hash, &format!("0x{hash}"), address] {
            assert_eq!(Native::find(spelling).map(Native::name), Some("gas"), "{spelling}");
        }
        assert!(Native::find(&address.replace("WM", "WN")).is_none());
    }

    #[test]
    fn the_native_schemas_have_no_findings() {
        for native in NATIVES {
            let file = SchemaFile::from_text(native.name, native.text);
            let findings = crate::formats::neo::check(&file, None).unwrap();
            assert_eq!(findings.into_sorted().len(), 0, "{}", native.name);
        }
    }
}
