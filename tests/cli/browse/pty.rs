//! A pseudo-terminal with a shell in it, and the user at its other end.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, ioctl_tiocsctty, kill_process_group, setsid};
use rustix::pty::{grantpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcgetattr, tcsetwinsize};

use crate::support::PATIENCE;
use crate::support::shell::shell;

pub struct Pty {
    user: File,
    device: File,
    shell: Child,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
    /// All that [`Pty::read_to`] has returned.
    transcript: String,
    first_settings: String,
}

impl Pty {
    /// Runs `line` on a terminal of 100 by 24. The shell outlives signals, and then says the status.
    pub fn run(line: &str) -> Pty {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let user = File::from(rustix::fs::open("/dev/ptmx", flags, Mode::empty()).unwrap());
        grantpt(&user).and_then(|()| unlockpt(&user)).unwrap();
        let name = ptsname(&user, Vec::new()).unwrap();
        let device = File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap());
        tcsetwinsize(&device, size(100, 24)).unwrap();
        let first_settings = settings(&device);

        let mut command =
            shell(&format!("trap : HUP INT TERM\n{line}\necho \"status $?;\"; read end"));
        let stream = || device.try_clone().unwrap();
        command.env("TERM", "xterm").stdin(stream()).stdout(stream()).stderr(stream());
        let control = || Ok(setsid().and_then(|_| ioctl_tiocsctty(rustix::stdio::stdin()))?);
        // SAFETY: `control` makes two system calls, and neither allocates nor takes a lock.
        let shell = unsafe { command.pre_exec(control) }.spawn().unwrap();

        let (mut reader, (sender, output)) = (user.try_clone().unwrap(), channel());
        thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        let (unread, transcript) = Default::default();
        Pty { user, device, shell, output, unread, transcript, first_settings }
    }

    /// Waits for `text`, and returns what has come since the last call, up to its end.
    #[track_caller]
    pub fn read_to(&mut self, text: &str) -> String {
        loop {
            if let Some(start) = memchr::memmem::find(&self.unread, text.as_bytes()) {
                let read = String::from_utf8(self.unread.drain(..start + text.len()).collect());
                let read = read.unwrap();
                self.transcript += &read;
                return read;
            }
            let unread = String::from_utf8_lossy(&self.unread);
            let is_done = unread.ends_with(";\r\n") || unread.ends_with(";\n");
            assert!(!is_done, "the shell is done, without {text:?}: {unread:?}");
            match self.output.recv_timeout(PATIENCE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(_) => panic!("no {text:?} in {unread:?}"),
            }
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.user.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&self, columns: u16, rows: u16) {
        tcsetwinsize(&self.device, size(columns, rows)).unwrap();
    }

    /// Sends `signal` to the shell and to what it has started.
    pub fn signal(&self, signal: Signal) {
        kill_process_group(Pid::from_child(&self.shell), signal).unwrap();
    }

    /// Whether the settings, and each mode that an escape sequence has switched, are as at first.
    pub fn is_as_before(&self) -> bool {
        // Line wrap and the cursor are on at first, and all other modes are off.
        let is_back = |mode: &str| {
            let last = |switch| self.transcript.rfind(&format!("\x1b[?{mode}{switch}"));
            (last('h') > last('l')) == ["7", "25"].contains(&mode)
        };
        let switches = self.transcript.split("\x1b[?").skip(1);
        let mut modes = switches.filter_map(|switch| switch.split(['h', 'l']).next());
        let last_style = self.transcript.rsplit("\x1b[").find_map(|sequence| {
            sequence.split_once('m').map(|(codes, _)| codes).filter(|codes| {
                codes.chars().all(|character| character.is_ascii_digit() || character == ';')
            })
        });
        self.has_first_settings() && modes.all(is_back) && last_style.is_none_or(|it| it == "0")
    }

    pub fn has_first_settings(&self) -> bool {
        settings(&self.device) == self.first_settings
    }

    /// Asserts the exit status and that the terminal is as before. Returns the rest of the output.
    #[track_caller]
    pub fn ends_with(mut self, status: i32) -> String {
        let rest = self.read_to(";\r\n");
        let ending = format!("status {status};\r\n");
        let rest = rest.strip_suffix(&ending).unwrap_or_else(|| panic!("no {ending:?}: {rest:?}"));
        assert!(self.is_as_before(), "{}\n{:?}", settings(&self.device), self.transcript);
        rest.to_owned()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _may_be_gone = kill_process_group(Pid::from_child(&self.shell), Signal::KILL);
        let _reaped = self.shell.wait();
    }
}

fn settings(device: &File) -> String {
    format!("{:?}", tcgetattr(device).unwrap())
}

fn size(columns: u16, rows: u16) -> Winsize {
    Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 }
}
