//! An output file that replaces the old one only when it is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use tempfile::{Builder, TempPath};

pub struct StagedFile {
    pub file: File,
    target: PathBuf,
    staging: Staging,
}

enum Staging {
    /// A device or a pipe, which cannot be replaced.
    Direct,
    /// A file with no name yet, so that even a kill leaves nothing behind.
    #[cfg(target_os = "linux")]
    Unnamed,
    Named(TempPath),
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that a chain of symbolic links ends in, whether or not it exists.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(directory_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40).last().unwrap_or_default()
}

impl StagedFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(metadata) = &existing {
            // Opening it also refuses a file that the user may not write.
            let is_stream = !metadata.is_file()
                || path.starts_with("/dev/fd")
                || path.starts_with("/dev/stdout");
            let file = File::options().append(true).open(path)?;
            if is_stream {
                return Ok(Self { file, target: path.into(), staging: Staging::Direct });
            }
        }
        let target = follow_links(path);
        let (file, staging) = stage(directory_of(&target))?;
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { file, target, staging })
    }

    pub fn commit(self) -> io::Result<()> {
        let temporary = match self.staging {
            Staging::Direct => return Ok(()),
            Staging::Named(path) => path,
            #[cfg(target_os = "linux")]
            Staging::Unnamed => {
                use rustix::fs::{AtFlags, CWD, linkat};
                let own = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&self.file));
                let link = |path: &Path| Ok(linkat(CWD, &own, CWD, path, AtFlags::SYMLINK_FOLLOW)?);
                Builder::new()
                    .prefix(".moebit")
                    .make_in(directory_of(&self.target), link)?
                    .into_temp_path()
            }
        };
        Ok(temporary.persist(&self.target)?)
    }
}

fn stage(directory: &Path) -> io::Result<(File, Staging)> {
    #[cfg(target_os = "linux")]
    if Path::new("/proc/self/fd").is_dir() {
        use rustix::fs::{Mode, OFlags, open};
        if let Ok(file) =
            open(directory, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666))
        {
            return Ok((file.into(), Staging::Unnamed));
        }
    }
    fs::metadata(directory)?;
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    let (file, path) = Builder::new().prefix(".moebit").make_in(directory, create)?.into_parts();
    Ok((file, Staging::Named(path)))
}
