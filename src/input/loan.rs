//! A caller's bytes as [`Bytes`], without a copy.

use std::sync::mpsc::{self, Receiver, Sender};

use bytes::Bytes;

/// Lends `data` to `work`, and returns once every clone of the [`Bytes`] is dropped. So they must
/// not be part of the outcome, or be kept in anything that outlives `work` for good.
#[allow(unsafe_code)]
pub(crate) fn lend<T>(data: &[u8], work: impl FnOnce(Bytes) -> T) -> T {
    let (alive, ended) = mpsc::channel();
    let _until_returned = Lender(ended);
    // SAFETY: only the `Loan` has this reference, and `Bytes` drop their owner after their last
    // use. Whether this function returns or unwinds, the `Lender` first waits for that drop.
    let data = unsafe { std::slice::from_raw_parts(data.as_ptr(), data.len()) };
    work(Bytes::from_owner(Loan { data, _alive: alive }))
}

struct Loan {
    data: &'static [u8],
    _alive: Sender<()>,
}

impl AsRef<[u8]> for Loan {
    fn as_ref(&self) -> &[u8] {
        self.data
    }
}

/// Waits for the end of a [`Loan`], which a thread that reads ahead may hold a little longer.
struct Lender(Receiver<()>);

impl Drop for Lender {
    fn drop(&mut self) {
        let _disconnected = self.0.recv();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::lend;
    use crate::input::Input;

    #[test]
    fn an_input_that_is_taken_whole_is_the_callers_own_bytes() {
        let data = vec![7; 1 << 20];
        let read = |bytes| Input::from_shared("data", bytes, None)?.read_all();
        assert_eq!(lend(&data, |bytes| read(bytes).unwrap().as_ptr_range()), data.as_ptr_range());
    }

    #[test]
    fn the_lender_waits_for_another_thread() {
        let has_read = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&has_read);
        lend(&[1, 2], |bytes| std::thread::spawn(move || flag.store(bytes[1] == 2, SeqCst)));
        assert!(has_read.load(SeqCst));
    }
}
