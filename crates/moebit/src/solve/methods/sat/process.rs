//! A running program whose lines can be awaited for a while, and which never outlives its owner.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// The program waits once this many of its lines are unread.
const UNREAD_LINES: usize = 1024;

pub(super) struct Process {
    child: Child,
    watchdog: Option<Child>,
    lines: Receiver<Vec<u8>>,
}

pub(super) enum Event {
    /// From its output or its errors.
    Line(String),
    Silence,
    Exit(ExitStatus),
}

impl Process {
    pub(super) fn start(mut command: Command, input: Vec<u8>) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        // Ctrl-C is for the caller to handle: the program's end must not pass for a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let mut stdin = child.stdin.take().expect("it is piped");
        let (sender, lines) = mpsc::sync_channel(UNREAD_LINES);
        let process = Self { watchdog: watchdog(child.id()), child, lines };
        // If the program stops reading, its exit tells why.
        std::thread::Builder::new().spawn(move || io::Write::write_all(&mut stdin, &input))?;
        std::thread::Builder::new().spawn(move || {
            let mut lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(line))
        })?;
        Ok(process)
    }

    pub(super) fn next(&mut self, patience: Duration) -> io::Result<Event> {
        const UNTIL_EXIT: Duration = Duration::from_micros(200);
        Ok(match self.lines.recv_timeout(patience) {
            Ok(line) => Event::Line(String::from_utf8_lossy(&line).into()),
            Err(RecvTimeoutError::Timeout) => Event::Silence,
            Err(RecvTimeoutError::Disconnected) => {
                // Once it is reaped, its number may go to another process.
                self.watchdog.take().iter_mut().for_each(end);
                std::thread::sleep(UNTIL_EXIT);
                self.child.try_wait()?.map_or(Event::Silence, Event::Exit)
            }
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        self.watchdog.iter_mut().for_each(end);
        let _ = self.child.wait();
    }
}

fn end(child: &mut Child) {
    let _ = child.kill();
    let _ = child.wait();
}

/// A shell that kills the process `id` when its input closes, as it does however we die.
#[cfg(unix)]
fn watchdog(id: u32) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(format!("read line; kill -9 {id}")).process_group(0);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()
}

#[cfg(not(unix))]
fn watchdog(_: u32) -> Option<Child> {
    None
}
