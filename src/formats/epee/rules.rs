//! What `check` reports about an epee schema.

crate::diagnostic::rules! {
    SYNTAX = Error "epee/syntax" "The file is not JSON, has no `types`, or has a member of the wrong JSON type";
    VERSION = Error "epee/version" "`epee` is not 1";
    DUPLICATE = Error "epee/duplicate" "An object has one member twice";
    BAD_NAME = Error "epee/bad-name" "A type's name is no identifier or is reserved, or a key is outside 1 to 255 bytes";
    BAD_KIND = Error "epee/bad-kind" "A kind does not parse";
    UNKNOWN_TYPE = Error "epee/unknown-type" "A kind, `root` or a command names no type";
    NESTED_ARRAY = Error "epee/nested-array" "An array holds arrays, which the format cannot store";
    BAD_PACKED = Error "epee/bad-packed" "`packed<K>` has a `K` without a fixed size";
    AMBIGUOUS_UNION = Error "epee/ambiguous-union" "Two alternatives look the same on the wire";
    BAD_COMMAND = Error "epee/bad-command" "A command's number is no `u32`, or its name is missing, repeated or no identifier";
    UNKNOWN_MEMBER = Warning "epee/unknown-member" "A member means nothing at the top level or in a command";
    UNUSED_TYPE = Warning "epee/unused-type" "Neither `root` nor a command reaches the type";

    MESSAGE_REMOVED = Error "epee/message-removed" "`--against`: the root, a command's message or a type is gone";
    FIELD_REMOVED = Error "epee/field-removed" "`--against`: a field is gone or renamed";
    TYPE_CHANGED = Error "epee/type-changed" "`--against`: a field no longer takes what is on the wire";
    INTEGER_NARROWED = Error "epee/integer-narrowed" "`--against`: the new range does not hold the old";
    MEANING_CHANGED = Error "epee/meaning-changed" "`--against`: the same bytes now read as something else";
}
