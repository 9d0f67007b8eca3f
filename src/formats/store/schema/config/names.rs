//! Settles the namespace and the name in a table's id, and reports those that are too long or taken.

use super::Config;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Place, Span};
use crate::formats::store::rules;
use crate::formats::store::word::ResourceId;
use crate::syntax::typescript::Expr;

impl Config<'_> {
    pub(super) fn namespace_name(
        &mut self,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
    ) -> Option<String> {
        let old = self.old;
        let is_deployed = |text: &str| old.is_some_and(|old| old.has_namespace(text.as_bytes()));
        let namespace =
            self.id_part("namespace", ResourceId::NAMESPACE, stated, label, place, is_deployed)?;
        if namespace.contains("__") || namespace.ends_with('_') {
            let place = stated.map_or(place, |stated| &stated.place);
            let message = format!("the namespace {} holds `__` or ends in `_`", quote(&namespace));
            self.reader.report(rules::INVALID_NAMESPACE, place, message);
        }
        Some(namespace)
    }

    /// A name or a namespace for a table's id: the `stated` one, or else the label, truncated to
    /// fit its `span` in the id. Truncation is not reported for a name that `is_deployed`.
    pub(super) fn id_part(
        &mut self,
        part: &str,
        span: Span,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
        is_deployed: impl FnOnce(&str) -> bool,
    ) -> Option<String> {
        let text = match stated {
            Some(stated) => self.reader.string(stated, &format!("`{part}`"))?,
            None => label.chars().take(span.len()).collect(),
        };
        if text.len() > span.len() {
            let place = stated.map_or(place, |stated| &stated.place);
            let message = format!("the {part} {} has more than {} bytes", quote(&text), span.len());
            self.reader.report(rules::NAME_TOO_LONG, place, message);
        } else if stated.is_none() && text != label && !is_deployed(&text) {
            let message =
                format!("the label {} is cut to the {part} {}", quote(label), quote(&text));
            self.reader.report(rules::NAME_TRUNCATED, place, message);
        }
        Some(text)
    }

    /// Reports a table that has the namespace and name of an earlier one.
    pub(super) fn claim_name(&mut self, id: ResourceId, place: &Place) {
        if !self.names.insert((id.namespace().to_vec(), id.name().to_vec())) {
            let message = format!("a second table is called {}", quote(&id.label()));
            self.reader.report(rules::DUPLICATE_TABLE, place, message);
        }
    }
}
