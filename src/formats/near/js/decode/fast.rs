//! The fast path for stored JSON: copies it to the output, with only its brands (the objects that
//! mark a bigint or a date) replaced by their strings.
//!
//! Most stored values are compact, as the SDK writes them, and name no collection. For those, one
//! pass that checks the text replaces building a tree and walking it.

use crate::binary::integer::is_decimal;
use crate::json::scanner::Scanner;

/// Appends `text` to `json`, without its brands. Returns `None`, for the general path to take over,
/// unless `text` is compact JSON of at most `levels` levels that cannot hold a descriptor.
pub(super) fn copy_unbranded(text: &str, levels: usize, json: &mut String) -> Option<()> {
    let mut pass = Pass { scanner: Scanner::new(text), text, copied: 0, json };
    pass.value(levels)?;
    pass.copy_up_to(text.len());
    pass.scanner.peek().is_none().then_some(())
}

struct Pass<'p> {
    scanner: Scanner<'p>,
    text: &'p str,
    /// How much of the text has been dealt with.
    copied: usize,
    json: &'p mut String,
}

impl<'p> Pass<'p> {
    #[inline(always)]
    fn value(&mut self, levels: usize) -> Option<()> {
        match self.scanner.peek()? {
            b'"' => self.scanner.string().ok().map(drop),
            b'{' => self.brand().or_else(|| self.object(levels.checked_sub(1)?)),
            b'[' => self.array(levels.checked_sub(1)?),
            b'-' | b'0'..=b'9' => self.scanner.number().ok().map(drop),
            _ => ["true", "false", "null"]
                .iter()
                .any(|word| self.scanner.eat_word(word))
                .then_some(()),
        }
    }

    fn array(&mut self, levels: usize) -> Option<()> {
        self.items(*b"[]", |this| this.value(levels))
    }

    fn object(&mut self, levels: usize) -> Option<()> {
        self.items(*b"{}", |this| {
            let name = this.scanner.string().ok().filter(|name| !name.has_escapes)?;
            // These names mark a descriptor, or a brand that is written in another way.
            let is_marker = matches!(name.escaped, "prefix" | "keyPrefix" | "typeInfo");
            (!is_marker && this.scanner.eat(b':')).then_some(())?;
            this.value(levels)
        })
    }

    /// Checks an array or an object. Unlike the scanner's own methods, this refuses blanks, which
    /// would be copied to the output.
    #[inline(always)]
    fn items(
        &mut self,
        [opener, closer]: [u8; 2],
        item: impl Fn(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.scanner.eat(opener);
        if self.scanner.eat(closer) {
            return Some(());
        }
        loop {
            item(self)?;
            if !self.scanner.eat(b',') {
                return self.scanner.eat(closer).then_some(());
            }
        }
    }

    /// Puts a brand's string in the place of the brand, if one comes next.
    fn brand(&mut self) -> Option<()> {
        let mut ahead = self.scanner.clone();
        ahead.eat_word(r#"{"value":"#).then_some(())?;
        let start = ahead.position();
        let (value, end) = (ahead.string().ok()?.escaped, ahead.position());
        let is_brand = ahead.eat_word(r#","typeInfo":"date"}"#)
            || ahead.eat_word(r#","typeInfo":"bigint"}"#) && is_decimal(value);
        is_brand.then(|| {
            self.copy_up_to(self.scanner.position());
            self.json.push_str(&self.text[start..end]);
            self.copied = ahead.position();
            self.scanner = ahead;
        })
    }

    fn copy_up_to(&mut self, end: usize) {
        self.json.push_str(&self.text[self.copied..end]);
    }
}
