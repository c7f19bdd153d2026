//! Runs the binary in a folder of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

pub const ACHTERBAHN: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/achterbahn128.anf");

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    /// Runs a shell line, where `moebit` is the binary under test.
    pub fn shell(&self, line: &str) -> Ran {
        let binary = PathBuf::from(env!("CARGO_BIN_EXE_moebit"));
        let path =
            format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        shell
            .args(["-o", "pipefail"])
            .env("PATH", path)
            .env("ACHTERBAHN", ACHTERBAHN)
            .current_dir(&self.0);
        let mut child = shell
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        write!(child.stdin.take().unwrap(), "{{ {line}\n}} </dev/null").unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// The output of a line that succeeds, without its last line end.
    pub fn ok(&self, line: &str) -> String {
        let ran = self.shell(line);
        assert_eq!(ran.code, Some(0), "{line}: {ran:?}");
        ran.out.strip_suffix('\n').unwrap_or(&ran.out).into()
    }

    /// Checks that a line fails with this code and these words, and prints no result.
    pub fn fails(&self, line: &str, code: i32, words: &str) {
        let ran = self.shell(line);
        assert!(
            ran.code == Some(code) && ran.err.contains(words) && ran.out.is_empty(),
            "{line}: {ran:?}"
        );
    }
}

pub fn ok(line: &str) -> String {
    Folder::new().ok(line)
}

pub fn fails(line: &str, code: i32, words: &str) {
    Folder::new().fails(line, code, words);
}

pub fn stderr(line: &str) -> String {
    Folder::new().shell(line).err
}

pub fn json(line: &str) -> serde_json::Value {
    serde_json::from_str(&ok(line)).unwrap()
}

/// Whether CryptoMiniSat is installed. If not, it says so past the capture of output.
pub fn has_solver() -> bool {
    let is_there = Command::new("cryptominisat5").arg("--version").output().is_ok();
    if !is_there {
        let _ = writeln!(std::io::stderr(), "skipped: a test needs cryptominisat5");
    }
    is_there
}
