//! What `check` reports about a NEAR contract or its JSON schema.

crate::diagnostic::rules! {
    SYNTAX = Error "near/syntax" "The file does not parse";
    NO_CONTRACT = Error "near/no-contract" "There is no `NearBindgen` class, `contract` class or Rust state type";
    UNRESOLVED_IMPORT = Error "near/unresolved-import" "A relative import or a `mod` that is needed is not found";
    UNKNOWN_CLASS = Error "near/unknown-class" "A name is neither defined nor imported, or a Rust type cannot be resolved";
    BAD_TYPE = Error "near/bad-type" "An entry of a schema has no known form, or one of `--with` takes a name or a key that is in use";
    DUPLICATE_PREFIX = Error "near/duplicate-prefix" "Two collections write to the same keys";
    WIDE_PREFIX = Error "near/wide-prefix" "A prefix has a character above U+00FF, so all its slots land on the empty key";
    USED_BEFORE_DEFINED = Error "near/used-before-defined" "A schema names a class that stands later in the file";
    BAD_ELEMENT_TYPE = Error "near/bad-element-type" "The SDK cannot load elements of this type";
    CONTAINER_IN_COLLECTION = Error "near/container-in-collection" "The SDK garbles an `array` or a `map` inside a collection";
    COLLECTION_NOT_IN_SCHEMA = Error "near/collection-not-in-schema" "A schema leaves out a collection, which then loads as a plain object";
    KIND_MISMATCH = Error "near/kind-mismatch" "A schema's entry and the field's default are different collections";
    UNINITIALIZED_FIELD = Error "near/uninitialized-field" "A field that the SDK fills in place has no default";
    ARRAY_DEFAULT_GROWS = Error "near/array-default-grows" "An array's default has elements, which each call adds again";
    NULL_DEFAULT = Error "near/null-default" "A contract without a schema has a null default, so loading throws";
    UNSERIALIZABLE_FIELD = Error "near/unserializable-field" "A JavaScript `Map` or `Set` is stored as `{}`";
    CUSTOM_BORSH = Warning "near/custom-borsh" "A Rust type or field has its own Borsh code, and is read as declared";
    UNUSED_TYPE = Warning "near/unused-type" "An item in the file of `--with` replaces nothing, and no other item uses it";
    PREFIX_OVERLAP = Warning "near/prefix-overlap" "A map's keys can run into `STATE` or another collection";
    NESTED_WITHOUT_SCHEMA = Warning "near/nested-without-schema" "A nested collection has no schema, and loads as a plain object";
    NESTED_TOO_DEEP = Warning "near/nested-too-deep" "The SDK forgets the `value` of a collection inside a collection";
    CLASS_WITHOUT_SCHEMA = Warning "near/class-without-schema" "A class has neither a schema nor `reconstruct`, and loses its methods";
    SCHEMA_FIELD_MISSING = Warning "near/schema-field-missing" "A schema has an entry for a field that the class lacks";
    UNKNOWN_TYPE = Warning "near/unknown-type" "A string in a schema is none of the five primitives";
    SCHEMA_NOT_STATIC = Warning "near/schema-not-static" "A field `schema` is not `static`, so the SDK ignores it";
    DYNAMIC_SCHEMA = Warning "near/dynamic-schema" "A schema, or a part of one, cannot be read without running it";

    FIELD_REMOVED = Error "near/field-removed" "`--against`: a field is gone or renamed";
    TYPE_CHANGED = Error "near/type-changed" "`--against`: a field has another type";
    COLLECTION_ADDED = Error "near/collection-added" "`--against`: a contract without a schema gains a collection, so every call throws";
    PREFIX_REUSED = Error "near/prefix-reused" "`--against`: a new collection takes the keys of an old one";
    FIELD_ADDED = Warning "near/field-added" "`--against`: a contract without a schema gains a field, which loads as `undefined`";
    PREFIX_CHANGED = Warning "near/prefix-changed" "`--against`: a prefix differs, and the stored one goes on being used";
    LAYOUT_CHANGED = Error "near/layout-changed" "`--against`: a Rust contract's Borsh layout, collection type or hasher differs";
}
