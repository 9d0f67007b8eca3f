//! What `check` reports about a psibase schema.

crate::diagnostic::rules! {
    MALFORMED = Error "psibase/malformed" "The file is no schema, or a member is missing or of the wrong JSON type";
    UNKNOWN_TYPE = Error "psibase/unknown-type" "A name is not defined";
    DUPLICATE_NAME = Error "psibase/duplicate-name" "A name, a table's number, or an action's or event's number comes twice";
    DEFINITION_KIND = Error "psibase/definition-kind" "A definition has not exactly one of `alias`, `structFields` and `unionFields`";
    STRUCT_ONLY = Error "psibase/struct-only" "An alias or a union has what only a struct may have";
    MISPLACED_VOID = Error "psibase/misplaced-void" "`void` stands anywhere but as a whole `returns`";
    INFINITE_TYPE = Error "psibase/infinite-type" "A type holds itself, and not through a List, an Option or a Variant";
    UNSUPPORTED_NUMBER = Error "psibase/unsupported-number" "An Int or a Float has a size that fracpack does not have";
    TOO_MANY_ALTERNATIVES = Error "psibase/too-many-alternatives" "A Variant has more than 128 alternatives";
    TOO_LARGE = Error "psibase/too-large" "A fixed part is larger than its size field can say";
    ZERO_SIZE_ELEMENT = Error "psibase/zero-size-element" "A List or an Array has elements of size 0";
    METHOD_NAME = Error "psibase/method-name" "The name of an action, a method or an event is empty or invalid";
    BAD_INDEX = Error "psibase/bad-index" "A key's path is not the positions of nested members";
    BAD_ACCESS = Error "psibase/bad-access" "An event's `access` is neither `public` nor `private`";
    UNKNOWN_CUSTOM = Warning "psibase/unknown-custom" "A Custom's id is unknown, so its type prints as itself";
    CUSTOM_MISMATCH = Warning "psibase/custom-mismatch" "A Custom does not fit its type, which prints as itself";
    AMBIGUOUS_UNTAGGED = Warning "psibase/ambiguous-untagged" "A Variant has two untagged alternatives";
    UNKNOWN_MEMBER = Warning "psibase/unknown-member" "A member of a definition, an action, an event or a table means nothing";

    SERVICE_REMOVED = Error "psibase/service-removed" "`--against`: a package no longer has a schema for an account";
    METHOD_REMOVED = Error "psibase/method-removed" "`--against`: an action or a method is gone or renamed";
    EVENT_REMOVED = Error "psibase/event-removed" "`--against`: an event is gone or renamed";
    TABLE_REMOVED = Error "psibase/table-removed" "`--against`: a table's number is gone";
    RESULT_CHANGED = Error "psibase/result-changed" "`--against`: a result is added, dropped or no longer compatible";
    INDEX_CHANGED = Error "psibase/index-changed" "`--against`: a table's indexes differ";
    EXTENSIBILITY_CHANGED = Error "psibase/extensibility-changed" "`--against`: a Struct became an Object or a Tuple, or the reverse";
    FIXED_STRUCT_CHANGED = Error "psibase/fixed-struct-changed" "`--against`: a Struct has another number of members";
    FIELD_REMOVED = Error "psibase/field-removed" "`--against`: there are fewer members";
    FIELD_MOVED = Error "psibase/field-moved" "`--against`: a member is at another position";
    FIELD_ADDED = Error "psibase/field-added" "`--against`: a new member is not an Option";
    ALTERNATIVE_REMOVED = Error "psibase/alternative-removed" "`--against`: there are fewer alternatives";
    ALTERNATIVE_MOVED = Error "psibase/alternative-moved" "`--against`: an alternative has another tag";
    TYPE_CHANGED = Error "psibase/type-changed" "`--against`: a kind, a width, a sign, a time's unit or an Array's length differs";
    TYPE_REMOVED = Warning "psibase/type-removed" "`--against`: a named type is gone";
    FIELD_RENAMED = Warning "psibase/field-renamed" "`--against`: a member has a new name, so the JSON differs";
    ALTERNATIVE_RENAMED = Warning "psibase/alternative-renamed" "`--against`: an alternative has a new name, so the JSON differs";
    JSON_CHANGED = Warning "psibase/json-changed" "`--against`: old bytes read the same, but print differently";
}
