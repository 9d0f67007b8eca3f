//! Warnings and notes, gathered so that a fault in a million records is not said a million times.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::limits::DISTINCT_WARNINGS;

/// How many warnings of one kind are printed in full by [`Warnings::example`].
const EXAMPLES: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Warning,
    Note,
}

/// All occurrences of one cause.
#[derive(Clone, Debug)]
struct Kind {
    cause: u64,
    level: Level,
    messages: Vec<String>,
    /// How many messages may be kept; the other occurrences are only counted.
    capacity: u64,
    occurrences: u64,
    /// How many of the messages were already passed on by [`Warnings::flush`].
    reported: usize,
}

/// Everything that a run has to say beside its result.
#[derive(Default)]
pub(crate) struct Warnings {
    kinds: Vec<Kind>,
    by_cause: HashMap<u64, usize>,
    /// Occurrences of causes beyond the limit on distinct ones.
    unlisted: u64,
    listener: Option<Box<dyn Listener>>,
    /// Whether a warning fails the run.
    is_strict: bool,
}

/// Hears of messages before the run ends, in case it ends late or never.
pub(crate) trait Listener: Send + Sync {
    /// Takes a message as soon as it is recorded.
    fn hold(&self, level: Level, message: &str);
    /// Shows the messages that are held.
    fn show_held(&self);
}

impl Warnings {
    pub(crate) fn heard_by(listener: impl Listener + 'static, is_strict: bool) -> Self {
        Warnings { listener: Some(Box::new(listener)), is_strict, ..Warnings::default() }
    }

    /// Whether the run is strict, and has had a warning.
    pub(crate) fn fail_the_run(&self) -> bool {
        self.is_strict && self.has_warnings()
    }

    /// A warning that is said once, with a count if the very same comes again.
    pub(crate) fn add(&mut self, message: impl Into<String>) {
        let message = message.into();
        self.record(hash(&message), Level::Warning, 1, &mut || message.clone());
    }

    /// Information that `--strict` does not fail on.
    pub(crate) fn note(&mut self, message: impl Into<String>) {
        let message = message.into();
        self.record(hash(&message), Level::Note, 1, &mut || message.clone());
    }

    /// A warning that is printed for the first occurrence of `cause`, and then counted.
    #[cold]
    pub(crate) fn once(&mut self, cause: impl Hash, message: impl FnOnce() -> String) {
        self.record(hash(&cause), Level::Warning, 1, &mut callable_once(message));
    }

    /// Like [`Warnings::once`], for a message that may be only a note.
    #[cold]
    pub(crate) fn once_at(
        &mut self,
        level: Level,
        cause: impl Hash,
        message: impl FnOnce() -> String,
    ) {
        self.record(hash(&cause), level, 1, &mut callable_once(message));
    }

    /// A warning that is printed for the first ten occurrences of `cause`, and then counted.
    #[cold]
    pub(crate) fn example(&mut self, cause: impl Hash, message: impl FnOnce() -> String) {
        self.record(hash(&cause), Level::Warning, EXAMPLES, &mut callable_once(message));
    }

    /// Counts one occurrence of `cause`, and keeps its message while there is `capacity`. This is not
    /// generic over the closure, since there would be a copy for each of hundreds of callers.
    fn record(
        &mut self,
        cause: u64,
        level: Level,
        capacity: u64,
        message: &mut dyn FnMut() -> String,
    ) {
        if self.kinds.len() >= DISTINCT_WARNINGS && !self.by_cause.contains_key(&cause) {
            self.unlisted += 1;
            return;
        }
        let index = *self.by_cause.entry(cause).or_insert_with(|| {
            self.kinds.push(Kind {
                cause,
                level,
                messages: Vec::new(),
                capacity,
                occurrences: 0,
                reported: 0,
            });
            self.kinds.len() - 1
        });
        let kind = &mut self.kinds[index];
        kind.occurrences += 1;
        if kind.occurrences <= kind.capacity {
            let message = kind.messages.push_mut(message());
            self.listener.iter().for_each(|listener| listener.hold(level, message));
        }
    }

    /// Adds the warnings that another thread has gathered.
    pub(crate) fn absorb(&mut self, other: Warnings) {
        self.unlisted += other.unlisted;
        for kind in other.kinds {
            let unsaid = kind.occurrences - kind.messages.len() as u64;
            for message in kind.messages {
                self.record(kind.cause, kind.level, kind.capacity, &mut || message.clone());
            }
            match self.by_cause.get(&kind.cause) {
                Some(&index) => self.kinds[index].occurrences += unsaid,
                None => self.unlisted += unsaid,
            }
        }
    }

    /// Adds the warnings about one of many parts of an input, and makes each say the part's `name`.
    /// What is said of many parts is printed for the first ten, and then counted.
    pub(super) fn absorb_about(&mut self, name: &str, mut other: Warnings) {
        for kind in &mut other.kinds {
            if let Some(first) = kind.messages.first().filter(|first| first.contains(name)) {
                kind.cause = hash(&first.replace(name, ""));
            }
            if kind.level == Level::Warning {
                kind.capacity = EXAMPLES;
                let unnamed = kind.messages.iter_mut().filter(|message| !message.contains(name));
                unnamed.for_each(|message| *message = format!("{name}: {message}"));
            }
        }
        self.absorb(other);
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    pub(crate) fn has_warnings(&self) -> bool {
        self.kinds.iter().any(|kind| kind.level == Level::Warning)
    }

    /// Shows the messages that are new, if there is someone to show them to.
    pub(crate) fn flush(&mut self) {
        let Some(listener) = &self.listener else { return };
        listener.show_held();
        for kind in &mut self.kinds {
            kind.reported = kind.messages.len();
        }
    }

    /// All lines so far, whether they were shown or not.
    pub(crate) fn lines(&self) -> Vec<(Level, String)> {
        let kinds = self.kinds.iter().map(|kind| Kind { reported: 0, ..kind.clone() }).collect();
        Warnings { kinds, unlisted: self.unlisted, ..Warnings::default() }.into_lines()
    }

    /// The lines that are still to be shown, in the order in which their causes first came up.
    pub(crate) fn into_lines(self) -> Vec<(Level, String)> {
        let mut lines: Vec<_> = self.kinds.into_iter().flat_map(Kind::into_lines).collect();
        if self.unlisted > 0 {
            lines.push((Level::Warning, format!("{} more warnings are not listed", self.unlisted)));
        }
        lines
    }
}

impl Kind {
    fn into_lines(mut self) -> impl Iterator<Item = (Level, String)> {
        let unsaid = self.occurrences - self.messages.len() as u64;
        if unsaid > 0 && self.level == Level::Warning {
            if self.capacity == 1 {
                self.messages[0].push_str(&format!(" ({} times)", self.occurrences));
                self.reported = 0;
            } else {
                self.messages.push(format!("{unsaid} more of the same kind"));
            }
        }
        self.messages.into_iter().skip(self.reported).map(move |message| (self.level, message))
    }
}

fn callable_once(message: impl FnOnce() -> String) -> impl FnMut() -> String {
    let mut message = Some(message);
    move || message.take().map(|make| make()).unwrap_or_default()
}

fn hash(cause: &impl Hash) -> u64 {
    FixedState::default().hash_one(cause)
}
