//! A real git repository in a temporary folder, which nothing of the user's can influence.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use crate::support::{Outcome, Scratch, decode_process, run};

const WORK_TREE: &str = "work";

pub struct Repository {
    /// The home folder of every process, which holds the work tree.
    home: Scratch,
}

impl Repository {
    /// A folder with these files, which is no repository yet.
    pub fn without_git(files: &[(&str, &str)]) -> Repository {
        let repository = Repository { home: Scratch::new() };
        fs::create_dir(repository.path("")).unwrap();
        for (name, content) in files {
            repository.write(name, content);
        }
        repository
    }

    /// A repository whose only commit has these files.
    pub fn with(files: &[(&str, &str)]) -> Repository {
        let repository = Repository::without_git(files);
        repository.git(&["init"]);
        repository.commit();
        repository
    }

    /// A clone that has only the last commit.
    pub fn shallow_clone(&self) -> Repository {
        let clone = Repository::without_git(&[]);
        clone.git(&["clone", "--depth=1", "--no-local", self.path("").to_str().unwrap(), "."]);
        clone
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.folder().join(WORK_TREE).join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        self.home.write(&format!("{WORK_TREE}/{name}"), content);
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old), "{name} lacks {old}");
        self.write(name, text.replace(old, new));
    }

    #[track_caller]
    pub fn git(&self, args: &[&str]) {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]).args(args);
        run(self.isolated(git, ""), "").exits(0);
    }

    pub fn commit(&self) {
        self.git(&["add", "--all"]);
        self.git(&["commit", "--allow-empty", "--message=Change"]);
    }

    /// `decode check` in a folder of the work tree, not yet started.
    pub fn check_process(&self, folder: &str, args: &[&str]) -> Command {
        self.isolated(decode_process(&[&["check"], args].concat()), folder)
    }

    pub fn check_in(&self, folder: &str, args: &[&str]) -> Outcome {
        run(self.check_process(folder, args), "")
    }

    pub fn check(&self, args: &[&str]) -> Outcome {
        self.check_in("", args)
    }

    /// The content of every file and the time of its last change, those in `.git` included.
    pub fn files(&self) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
        let (mut files, mut folders) = (BTreeMap::new(), vec![self.path("")]);
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    folders.push(path);
                } else {
                    let state = (fs::read(&path).unwrap(), modified(&path));
                    files.insert(path, state);
                }
            }
        }
        files
    }

    /// Inside a hook, `GIT_*` variables name the developer's own repository, so none is passed on.
    /// Nor are those by which GitHub Actions describes its checkout.
    fn isolated(&self, mut command: Command, folder: &str) -> Command {
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("GIT") {
                command.env_remove(name);
            }
        }
        for name in ["HOME", "XDG_CONFIG_HOME", "GIT_CEILING_DIRECTORIES"] {
            command.env(name, self.home.folder());
        }
        command.env("GIT_CONFIG_NOSYSTEM", "1").env("GIT_ATTR_NOSYSTEM", "1");
        // Otherwise a commit leaves a process behind, which writes to `.git` at any time.
        command.env("GIT_CONFIG_COUNT", "1");
        command.env("GIT_CONFIG_KEY_0", "maintenance.auto").env("GIT_CONFIG_VALUE_0", "false");
        command.current_dir(self.path(folder));
        command
    }
}

fn modified(path: &Path) -> SystemTime {
    fs::metadata(path).unwrap().modified().unwrap()
}
