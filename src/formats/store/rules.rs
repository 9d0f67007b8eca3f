//! What `check` reports about a MUD config.

crate::diagnostic::rules! {
    SYNTAX = Error "store/syntax" "The file does not parse";
    NOT_STATIC = Error "store/not-static" "Something that is needed cannot be evaluated without running the config";
    INVALID_CONFIG = Error "store/invalid-config" "No config is found, or a member has the wrong shape or stands where it may not";
    UNKNOWN_TYPE = Error "store/unknown-type" "A field or a user type names a type that does not exist";
    INVALID_KEY = Error "store/invalid-key" "There is no `key`, or a key field is unknown, dynamic or listed twice";
    FIELD_ORDER = Error "store/field-order" "A static value field follows a dynamic one";
    TOO_MANY_FIELDS = Error "store/too-many-fields" "A table has more than 28 value fields or key fields";
    TOO_MANY_DYNAMIC_FIELDS = Error "store/too-many-dynamic-fields" "A table has more than 5 dynamic fields";
    NO_VALUE_FIELDS = Error "store/no-value-fields" "Every field is a key";
    NAME_TOO_LONG = Error "store/name-too-long" "A `namespace` has more than 14 bytes, or a `name` more than 16";
    NAME_TRUNCATED = Warning "store/name-truncated" "A label is cut to make a name or a namespace";
    DUPLICATE_TABLE = Error "store/duplicate-table" "Two tables have one namespace and name";
    DUPLICATE_NAMESPACE = Error "store/duplicate-namespace" "Two labels stand for one namespace";
    INVALID_NAMESPACE = Error "store/invalid-namespace" "A namespace holds `__` or ends in `_`";
    INVALID_ENUM = Error "store/invalid-enum" "An enum has no members, more than 256, or one twice";

    KEY_CHANGED = Error "store/key-changed" "`--against`: the types of a key differ";
    VALUE_CHANGED = Error "store/value-changed" "`--against`: the types of the value fields differ";
    FIELDS_REORDERED = Error "store/fields-reordered" "`--against`: the types are the same, but a field is in another place";
    FIELD_RENAMED = Warning "store/field-renamed" "`--against`: a field has a new name, and the chain keeps the old one";
    TABLE_TYPE_CHANGED = Error "store/table-type-changed" "`--against`: a table moved on or off the chain";
    TABLE_REMOVED = Warning "store/table-removed" "`--against`: a table is gone, and its rows stay behind";
    ENUM_CHANGED = Error "store/enum-changed" "`--against`: an enum's member has another number, or is gone";
    ENUM_MEMBER_RENAMED = Warning "store/enum-member-renamed" "`--against`: an enum's member has a new name";
}
