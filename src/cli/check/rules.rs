//! What `--since` reports about a schema as a whole, in any format.

crate::diagnostic::rules! {
    SCHEMA_REMOVED = Warning "check/schema-removed" "A schema that the revision had is gone";
    NOT_COMPARED = Error "check/not-compared" "The schema at the revision is too broken to compare with";
}
