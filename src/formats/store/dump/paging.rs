//! Notices that an explorer's logs lack a page. Nothing else shows it: the rows are just stale.

use crate::diagnostic::Warnings;
use crate::formats::store::log::Order;

/// The most logs that Etherscan and Blockscout put in a `result`. Neither says when it has more.
pub(super) const FULL_PAGE: usize = 1_000;

/// What the replies so far show of their pages.
#[derive(Default)]
pub(super) struct Paging {
    /// The latest position of any log, a Store's or not.
    latest: Option<Order>,
    /// The latest position at which a full page ends.
    end_of_full_page: Option<Order>,
    /// Whether a reply said that no page follows it, or `None` if no reply spoke of pages.
    has_last_page: Option<bool>,
}

impl Paging {
    pub(super) fn add_log(&mut self, position: Option<Order>) {
        self.latest = self.latest.max(position);
    }

    /// Starts a full page. The result is for [`Paging::end_full_page`], once its logs are added.
    pub(super) fn begin_full_page(&mut self) -> Option<Order> {
        self.latest.take()
    }

    pub(super) fn end_full_page(&mut self, latest_before: Option<Order>) {
        self.end_of_full_page = self.end_of_full_page.max(self.latest);
        self.add_log(latest_before);
    }

    /// Takes note of a reply's `next_page_params`.
    pub(super) fn add_reply(&mut self, has_next_page: Option<bool>) {
        self.has_last_page = self.has_last_page.max(has_next_page.map(|has_next| !has_next));
    }

    /// Warns of pages that may be missing. Logs after `last_block` are not missed.
    pub(super) fn warn(&self, last_block: Option<u64>, warnings: &mut Warnings) {
        if let Some((block, ..)) = self.end_of_full_page
            && self.latest == self.end_of_full_page
            && last_block.is_none_or(|last| last >= block)
        {
            warnings.add(format!(
                "the last reply has exactly 1,000 logs, an explorer's limit, so it may be cut off \
                 and rows stale; add the logs from block {block} on"
            ));
        }
        if self.has_last_page == Some(false) {
            warnings.add(
                "older logs are missing; add the pages that `next_page_params` leads to, until it \
                 is null",
            );
        }
    }
}
