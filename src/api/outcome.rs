//! What a decoder's calls give.

use serde::Deserialize;

use crate::diagnostic::Error;

/// What an input holds.
///
/// ```
/// let decoded = decode::Store::new().decode("[]")?;
/// assert_eq!(decoded.json(), "[]");
/// assert_eq!(decoded.warnings(), ["the input has no Store event"]);
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoded {
    pub(super) json: String,
    pub(super) warnings: Vec<String>,
}

impl Decoded {
    /// One JSON document on one line, as `-o json --compact` prints it.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// What was odd about the input, but did not stop it from being decoded.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Reads the JSON into a type of your own, which may borrow from it.
    ///
    /// The JSON has many wide integers as strings of decimal digits. An integer type, up to `u128`
    /// and `i128`, takes such a string as well as a number, also as a map's key. It gets the exact
    /// value or an error. For wider ones, take a `String`. A float also takes `"NaN"` and the
    /// infinities. Bytes stay the text that the JSON has.
    ///
    /// Where serde does not ask for a type, as in `serde_json::Value`, under `flatten`, and in
    /// untagged or internally tagged enums, a string stays a string, and an integer beyond 64 bits
    /// becomes one.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Library<'a> {
    ///     owner: &'a str,
    ///     fines: u128,
    /// }
    ///
    /// let decoded = decode::Near::new().decode(std::fs::read("testdata/near/state.json")?)?;
    /// assert!(decoded.json().contains(r#""fines":"1500000000000000000000000""#));
    ///
    /// let library: Library = decoded.deserialize()?;
    /// assert_eq!((library.owner, library.fines), ("library.testnet", 15 * 10_u128.pow(23)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the JSON does not fit the type, with the [`path`](Error::path) of the value at fault, or
    /// is nested deeper than 128 levels.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Error> {
        super::deserialize::from_json(&self.json)
    }
}

/// What JSON was turned back into.
///
/// ```
/// let encoded = decode::Epee::new().compile()?.encode(r#"{"ok": true}"#)?;
/// assert_eq!(encoded.bytes(), b"\x01\x11\x01\x01\x01\x01\x02\x01\x01\x04\x02ok\x0b\x01");
/// assert!(encoded.warnings().is_empty());
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoded {
    pub(super) bytes: Vec<u8>,
    pub(super) warnings: Vec<String>,
}

impl Encoded {
    /// What `decode encode` writes to a pipe.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What was odd about the JSON, but did not stop it from being encoded.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
