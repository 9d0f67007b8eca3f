//! What `check` reports about a Storage Schema.

crate::diagnostic::rules! {
    SYNTAX = Error "neo/syntax" "The file is not JSON";
    SHAPE = Error "neo/shape" "A member is missing or of the wrong JSON type, or there is neither `storage` nor `struct`";
    PREFIX_RANGE = Error "neo/prefix-range" "A number in a prefix is not an integer from 0 to 255";
    UNKNOWN_TYPE = Error "neo/unknown-type" "The type of a value or a field does not parse or names nothing";
    SEGMENT_TYPE = Error "neo/segment-type" "A segment's type is not a primitive";
    MAP_KEY = Error "neo/map-key" "A map's key is not a primitive";
    VARIABLE_SEGMENT = Error "neo/variable-segment" "A segment of variable size is not the last";
    SEGMENT_OPTION = Error "neo/segment-option" "`size`, `endian` or `signed` has a bad value or stands where it may not";
    OPTIONAL_ORDER = Error "neo/optional-order" "A required field follows an optional one";
    STRUCT_NAME = Error "neo/struct-name" "A struct's name is empty, or holds `#`, `<` or `>`";
    DUPLICATE_NAME = Error "neo/duplicate-name" "Two definitions, structs, fields or segments share a name";
    PREFIX_OVERLAP = Warning "neo/prefix-overlap" "One key could belong to two definitions";
    KEY_TOO_LONG = Warning "neo/key-too-long" "A definition's shortest key has more than 64 bytes";
    EMPTY_PREFIX = Warning "neo/empty-prefix" "A prefix has no bytes";
    EMPTY_STRUCT = Warning "neo/empty-struct" "A struct has no fields";
    PREFIX_TEXT = Warning "neo/prefix-text" "A string prefix looks like a number, but stands for its UTF-8";
    SHADOWED_TYPE = Warning "neo/shadowed-type" "A struct is named like a primitive";
    UNUSED_STRUCT = Warning "neo/unused-struct" "No definition reaches the struct";
    SEGMENT_KEY = Warning "neo/segment-key" "A segment is named by `key`, where the Neo debugger needs `name`";
    UNKNOWN_MEMBER = Warning "neo/unknown-member" "A member means nothing";

    STORAGE_REMOVED = Error "neo/storage-removed" "`--against`: a definition is gone";
    PREFIX_CHANGED = Error "neo/prefix-changed" "`--against`: a prefix differs";
    KEY_CHANGED = Error "neo/key-changed" "`--against`: the segments differ in number, size, byte order, sign or type";
    TYPE_CHANGED = Error "neo/type-changed" "`--against`: a value, field, element or map key has another type";
    FIELD_COUNT = Error "neo/field-count" "`--against`: a struct lost a field, or has a new required one";
    FIELD_MOVED = Error "neo/field-moved" "`--against`: a field is at another position";
    KEY_CAPTURED = Error "neo/key-captured" "`--against`: a new definition takes keys from an old one";
    RENAMED = Warning "neo/renamed" "`--against`: a definition, a segment or a field has a new name";
    DISPLAY_CHANGED = Warning "neo/display-changed" "`--against`: the same bytes are shown differently";
}
