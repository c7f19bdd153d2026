//! Where results go: stdout, or a file that appears when the command has succeeded.

pub mod json;
pub mod numbers;
pub mod progress;
pub mod staged_file;

use crate::failure::{Failure, Outcome};
use progress::Progress;
use staged_file::StagedFile;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

pub type Out<'a> = dyn Write + Send + 'a;

/// Runs `produce` on the output. A file is opened first, so that a wrong path fails before the work.
pub fn write_to(
    path: Option<&Path>,
    progress: &Progress,
    produce: impl FnOnce(&mut Out) -> Outcome,
) -> Outcome {
    let buffered = |sink: &mut Out| -> Outcome {
        let mut out = BufWriter::with_capacity(1 << 16, sink);
        produce(&mut out)?;
        Ok(out.flush()?)
    };
    let Some(path) = path else {
        let hides = io::stdout().is_terminal().then_some(progress);
        return buffered(&mut Stdout { sink: unbuffered_stdout()?, hides })
            .map_err(|failure| failure.writing("stdout"));
    };
    let staged = || {
        let mut staged = StagedFile::create(path)?;
        buffered(&mut staged.file)?;
        Ok(staged.commit()?)
    };
    staged().map_err(|failure: Failure| failure.writing(path.display()))
}

/// The standard handle searches all it is given for line ends.
#[cfg(unix)]
fn unbuffered_stdout() -> io::Result<std::fs::File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn unbuffered_stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

struct Stdout<'a, W> {
    sink: W,
    /// The bar would run into results on the same terminal.
    hides: Option<&'a Progress>,
}

impl<W: Write> Write for Stdout<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hides.take().inspect(|progress| progress.stop());
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
