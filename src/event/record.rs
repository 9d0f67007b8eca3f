//! The members of a record, which the views and `diff` rely on.
//!
//! A record is an object with `table`, `key` and `value`. Its other members say more about it.

/// The members that say which contract a record belongs to. With `table` and `key`, they tell it
/// from every other record.
pub(crate) const OWNER_MEMBERS: [&str; 3] = ["address", "contract", "id"];

/// The member for stored bytes that follow the value. They are data too, so `diff` compares them.
pub(crate) const TRAILING: &str = "trailing";

/// The member for the number of the block in which a record of a change log was written.
pub(crate) const BLOCK: &str = "block";

/// The member that says what a record of a change log did to its key.
pub(crate) const STATE: &str = "state";

/// The [`STATE`] of a record whose key is gone. Any value that it has is the one from before.
pub(crate) const DELETED: &str = "Deleted";

/// The type name of a record that is one of a contract's named settings. The values of such
/// records have nothing in common, so they share one column instead of one for each member.
pub(crate) const SETTING: &str = "setting";

/// The type name of a record whose value is a variant of an enum: its name, or an object whose only
/// member has that name.
pub(crate) const VARIANT: &str = "variant";

/// The type name of a record whose value is a whole row, with the parts of its key among its
/// members. The table view and CSV show those once.
pub(crate) const ROW: &str = "row with its key";

/// The type name of a record that is one write of a transaction. It may have the member [`OLD`].
pub(crate) const UPDATE: &str = "update";

/// The member of an [`UPDATE`] for the members of `value` as they were before it.
pub(crate) const OLD: &str = "old";

/// The type name of an object that the table view shows as `OLD → NEW`. Its two members are those
/// values, in that order.
pub(crate) const TRANSITION: &str = "old → new";

/// The type name of the object that stands for a line which failed, its member for the message,
/// and among records its title. It has no `table`, `key` or `value`.
pub(crate) const FAILURE: &str = "$error";
