//! Works out which features are on in each crate of a build, as Cargo does.

use foldhash::{HashMap, HashSet};

use super::cfg::Configuration;
use super::locate;
use super::manifest::Manifest;
use super::packages::{Link, Packages, Source};
use super::tree::{CrateId, FIRST_CRATE};
use crate::diagnostic::Result;
use crate::diagnostic::wording::unknown_name;
use crate::input::SchemaFile;

const DEFAULT: &str = "default";

/// The features that a build asks for, as with Cargo's flags.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    pub(crate) named: Vec<String>,
    pub(crate) omits_default: bool,
    /// Whether the crate may lack one of them, as an earlier version of it may.
    pub(crate) may_be_absent: bool,
}

impl Features {
    /// What the flags ask of the crate of `manifest`. It is an error if that lacks a feature.
    pub(super) fn of(&self, manifest: &Manifest) -> Result<Vec<String>> {
        let optional = manifest.dependencies.iter().filter(|entry| entry.is_optional);
        let mut known: Vec<&str> = manifest.features.keys().map(String::as_str).collect();
        known.extend(optional.map(|entry| &*entry.key).filter(|key| is_implicit(manifest, key)));
        known.sort_unstable();
        known.dedup();
        let own_name = manifest.package.as_ref().map(|package| format!("{}/", package.name));

        let mut asked = Vec::from_iter((!self.omits_default).then(|| DEFAULT.to_owned()));
        for name in &self.named {
            let name = own_name.as_ref().and_then(|own| name.strip_prefix(own)).unwrap_or(name);
            let exists = match name.split_once('/') {
                Some((key, _)) => {
                    manifest.dependencies.iter().any(|own| own.key == key.trim_end_matches('?'))
                }
                None => known.contains(&name),
            };
            if !exists && !self.may_be_absent {
                return Err(unknown_name("feature", name, known));
            }
            asked.extend(exists.then(|| name.to_owned()));
        }
        Ok(asked)
    }
}

/// Whether `name` may be a feature of the crate that holds `file`. Only a manifest can deny it.
pub(crate) fn has_feature(file: &SchemaFile, name: &str) -> bool {
    let features = Features { named: vec![name.to_owned()], ..Features::default() };
    match locate::crate_folder(file).map(|folder| Manifest::read(&file.files, &folder)) {
        Some(Ok(Ok(manifest))) => features.of(&manifest).is_ok(),
        _ => true,
    }
}

/// Whether the optional dependency `key` is a feature too, as it is unless one names it with `dep:`.
fn is_implicit(manifest: &Manifest, key: &str) -> bool {
    !manifest.features.values().flatten().any(|entry| entry.strip_prefix("dep:") == Some(key))
}

/// The features that are on in each of `packages`, if the first is `asked` for some.
pub(super) fn resolve(
    packages: &Packages,
    asked: Vec<String>,
    target: &Configuration,
) -> Vec<HashSet<String>> {
    let mut resolver = Resolver {
        packages,
        target,
        crates: packages.list.iter().map(|_| State::default()).collect(),
        waiting: asked.into_iter().map(|entry| (FIRST_CRATE, entry)).collect(),
        follows_all_links: false,
    };
    resolver.build(FIRST_CRATE);
    resolver.run();

    // A whole contract may stand behind a feature that is off, and with it its dependencies. Those
    // get what they would be asked for, but change nothing in the crates that are built anyway.
    resolver.follows_all_links = true;
    resolver.crates.iter_mut().for_each(|state| state.is_final = state.is_built);
    for (id, package) in packages.list.iter().enumerate() {
        package.links.iter().for_each(|link| resolver.follow(id, link));
    }
    resolver.run();
    resolver.crates.into_iter().map(|state| state.features).collect()
}

#[derive(Default)]
struct State {
    is_built: bool,
    is_final: bool,
    features: HashSet<String>,
    /// The entries of features' lists that have been applied.
    applied: HashSet<String>,
    /// The keys of the optional dependencies that are turned on.
    optional: HashSet<String>,
    /// For each dependency's key, the features that `key?/name` asks for, should it be turned on.
    weak: HashMap<String, Vec<String>>,
}

struct Resolver<'r> {
    packages: &'r Packages,
    target: &'r Configuration,
    crates: Vec<State>,
    /// Entries that are yet to be applied, each with its crate.
    waiting: Vec<(CrateId, String)>,
    follows_all_links: bool,
}

impl<'r> Resolver<'r> {
    fn run(&mut self) {
        while let Some((id, entry)) = self.waiting.pop() {
            let state = &mut self.crates[id];
            if !state.is_final && state.applied.insert(entry.clone()) {
                self.apply(id, entry);
            }
        }
    }

    /// Applies `name`, `dep:key`, `key/name` or `key?/name` to a crate.
    fn apply(&mut self, id: CrateId, entry: String) {
        let manifest = &self.packages.list[id].manifest;
        if let Some(key) = entry.strip_prefix("dep:") {
            self.crates[id].optional.insert(key.to_owned());
            self.links(id, key).for_each(|link| self.follow(id, link));
        } else if let Some((key, name)) = entry.split_once("?/") {
            self.crates[id].weak.entry(key.to_owned()).or_default().push(name.to_owned());
            for link in self.links(id, key) {
                if let Some(other) = self.target_of(id, link) {
                    self.waiting.push((other, name.to_owned()));
                }
            }
        } else if let Some((key, name)) = entry.split_once('/') {
            self.waiting.push((id, format!("{key}?/{name}")));
            if self.links(id, key).any(|link| link.entry.is_optional) {
                self.waiting.extend([(id, key.to_owned()), (id, format!("dep:{key}"))]);
            }
        } else if let Some(entries) = manifest.features.get(&entry) {
            self.waiting.extend(entries.iter().map(|entry| (id, entry.clone())));
            self.crates[id].features.insert(entry);
        } else if self.links(id, &entry).any(|link| link.entry.is_optional)
            && is_implicit(manifest, &entry)
        {
            self.waiting.push((id, format!("dep:{entry}")));
            self.crates[id].features.insert(entry);
        }
    }

    /// A crate's dependencies with one key, of which each target may have one.
    fn links<'k>(&self, id: CrateId, key: &'k str) -> impl Iterator<Item = &'r Link> + use<'r, 'k> {
        self.packages.list[id].links.iter().filter(move |link| link.entry.key == key)
    }

    /// The crate that a dependency of `id` leads to, if the build has that dependency.
    fn target_of(&self, id: CrateId, Link { entry, source, .. }: &Link) -> Option<CrateId> {
        let &Source::Crate(other) = source else { return None };
        let is_on = !entry.is_optional || self.crates[id].optional.contains(&entry.key);
        let is_for_target = self.packages.unifies_targets
            || entry.target.as_ref().is_none_or(|target| self.target.is_target(target));
        (self.follows_all_links || is_on && is_for_target).then_some(other)
    }

    fn build(&mut self, id: CrateId) {
        if !std::mem::replace(&mut self.crates[id].is_built, true) {
            self.packages.list[id].links.iter().for_each(|link| self.follow(id, link));
        }
    }

    /// Asks a dependency of `id` for all the features that `id` wants of it so far.
    fn follow(&mut self, id: CrateId, link: &Link) {
        let Some(other) = self.target_of(id, link) else { return };
        let default = (link.entry.default_features != Some(false)).then(|| DEFAULT.to_owned());
        let weak = self.crates[id].weak.get(&link.entry.key).into_iter().flatten();
        let names = link.entry.features.iter().chain(weak).cloned().chain(default);
        self.waiting.extend(names.map(|name| (other, name)));
        self.build(other);
    }
}
