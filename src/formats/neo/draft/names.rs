//! Names the tables.

use foldhash::HashSet;

use super::Table;
use super::samples::is_printable;
use super::segments::Segment::Plain;
use super::values::Type;
use crate::formats::neo::primitive::Primitive::{self, Address, Integer};
use crate::formats::neo::schema::UNCLAIMED;

const MIN_WORD_BYTES: usize = 3;

/// Gives each table a name that no other has.
pub(super) fn name(tables: &mut [Table<'_>]) {
    for table in tables.iter_mut() {
        table.name = after_prefix(table.prefix);
    }
    if after_token_base_class(tables) {
        after_nft_base_class(tables);
    }
    let mut names = UniqueNames::default();
    names.claim(UNCLAIMED);
    for table in tables {
        table.name = names.claim(&table.name);
    }
}

/// A table is named after its prefix: as text if that is a word, and otherwise in hex.
///
/// `'owner'` is `owner`, `0a` is `Prefix0A`, and the empty prefix is `NoPrefix`.
fn after_prefix(prefix: &[u8]) -> String {
    match as_word(prefix) {
        Some(word) => word.to_owned(),
        None if prefix.is_empty() => "NoPrefix".to_owned(),
        None => format!("Prefix{}", hex::encode_upper(prefix)),
    }
}

/// `prefix` as text, if it is printable and starts with a letter or is too long for chance.
pub(super) fn as_word(prefix: &[u8]) -> Option<&str> {
    let is_word = prefix.first()?.is_ascii_alphabetic() || prefix.len() >= MIN_WORD_BYTES;
    str::from_utf8(prefix).ok().filter(|_| is_word && is_printable(prefix))
}

/// Names the two tables that every token of the C# framework has, and says whether both are there.
///
/// Integers under `00` and under `01 KNOWN` are `TotalSupply` and `Balance`.
fn after_token_base_class(tables: &mut [Table<'_>]) -> bool {
    let find = |prefix, segments: &[_]| {
        tables.iter().position(|table| {
            table.prefix == [prefix]
                && table.segments == segments
                && table.value == Type::Primitive(Integer)
        })
    };
    let Some((supply, balance)) = find(0, &[]).zip(find(1, &[Plain(Address)])) else {
        return false;
    };
    tables[supply].name = "TotalSupply".to_owned();
    tables[balance].name = "Balance".to_owned();
    true
}

/// Names the two tables that an NFT of the C# framework adds, if both are there.
///
/// A struct of an address and a string under `03 07` is `Token`, with `Owner` and `Name`, and
/// `04 KNOWN 07` is `AccountToken`.
fn after_nft_base_class(tables: &mut [Table<'_>]) {
    let owner_and_name = [Address, Primitive::String].map(Type::Primitive);
    let token = tables.iter().position(|table| {
        matches!((table.prefix, &table.segments[..], &table.value),
            ([3], [_], Type::Struct(fields)) if fields.starts_with(&owner_and_name))
    });
    let account_token = tables.iter().position(|table| {
        matches!((table.prefix, &table.segments[..]), ([4], [Plain(Address), _]))
    });
    if let Some((token, account_token)) = token.zip(account_token) {
        tables[token].name = "Token".to_owned();
        tables[token].first_fields = &["Owner", "Name"];
        tables[account_token].name = "AccountToken".to_owned();
    }
}

#[derive(Default)]
pub(super) struct UniqueNames(HashSet<String>);

impl UniqueNames {
    /// `wanted`, with a number if it is taken.
    ///
    /// The second `owner` is `owner_2`.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::schema_of;

    const SUPPLY: (&str, &str) = ("00", "01");
    const BALANCE: (&str, &str) = ("01 KNOWN", "01");
    const TOKEN: (&str, &str) = ("03 07", "4003 2814 KNOWN 2804 'Kite' 2100");
    const ACCOUNT_TOKEN: (&str, &str) = ("04 KNOWN 07", "");

    fn names(entries: &[(&str, &str)]) -> Vec<String> {
        schema_of(entries).definitions.iter().map(|it| it.table.to_string()).collect()
    }

    #[test]
    fn a_table_is_named_after_its_prefix() {
        let keys = ["'owner'", "0a", "", "'#1'", "'#12'", r#"'a"\'"#].map(|key| (key, ""));
        assert_eq!(names(&keys), ["NoPrefix", "Prefix0A", "Prefix2331", "#12", r#"a"\"#, "owner"]);
    }

    #[test]
    fn a_name_that_is_taken_gets_a_number() {
        let keys = ["'owner'", "'owner' b2*20", "'$unclaimed'"].map(|key| (key, ""));
        assert_eq!(names(&keys), ["$unclaimed_2", "owner", "owner_2"]);
    }

    #[test]
    fn a_token_needs_both_its_tables() {
        assert_eq!(names(&[SUPPLY, BALANCE]), ["TotalSupply", "Balance"]);
        assert_eq!(names(&[("00", "'KITE'"), BALANCE]), ["Prefix00", "Prefix01"]);
    }

    #[test]
    fn an_nft_needs_all_four_tables() {
        let nft = [SUPPLY, BALANCE, TOKEN, ACCOUNT_TOKEN];
        assert_eq!(names(&nft), ["TotalSupply", "Balance", "Token", "AccountToken"]);
        assert_eq!(names(&nft[..3]), ["TotalSupply", "Balance", "Prefix03"]);
        assert_eq!(names(&nft[2..]), ["Prefix03", "Prefix04"]);
        let schema = schema_of(&nft);
        let fields: Vec<_> = schema.structs[0].fields.iter().map(|it| it.name.as_str()).collect();
        assert_eq!(fields, ["Owner", "Name", "field2"]);
    }
}
