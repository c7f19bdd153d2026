//! An output file that replaces the old one only when it is whole.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use tempfile::{Builder, TempPath};

pub struct StagedFile {
    pub file: File,
    target: PathBuf,
    staging: Staging,
    replaced: Option<Metadata>,
}

enum Staging {
    /// A device, a pipe or a descriptor, which cannot be replaced.
    Direct,
    /// A file with no name yet, so that even a kill leaves nothing behind.
    #[cfg(target_os = "linux")]
    Unnamed,
    Named(TempPath),
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path`, and each step of its chain of symbolic links, whether or not the last exists.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(directory_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS + 1)
}

/// The entry of a process's directory of descriptors that `path` leads to.
fn descriptor(path: &Path) -> Option<PathBuf> {
    links(path).find_map(|link| {
        let directory = directory_of(&link).canonicalize().ok()?;
        let lists_descriptors = directory == Path::new("/dev/fd")
            || (directory.starts_with("/proc") && directory.ends_with("fd"));
        lists_descriptors.then_some(directory.join(link.file_name()?))
    })
}

/// Whether `path` is written in place and in order. Replacing the file behind a descriptor would
/// take it from those who hold it open.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) || descriptor(path).is_some()
}

fn open_stream(path: &Path) -> io::Result<File> {
    // Opened anew, these would have a position of their own, and other output would overwrite ours.
    #[cfg(unix)]
    if let (Some(entry), Ok(own)) = (descriptor(path), fs::canonicalize("/dev/fd")) {
        use std::os::fd::AsFd;
        if entry == own.join("1") {
            return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
        } else if entry == own.join("2") {
            return Ok(io::stderr().as_fd().try_clone_to_owned()?.into());
        }
    }
    File::options().append(true).open(path)
}

impl StagedFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        if is_stream(path) {
            let (file, target) = (open_stream(path)?, path.into());
            return Ok(Self { file, target, staging: Staging::Direct, replaced: None });
        }
        // Opening it refuses a file that the user may not write.
        let replaced = match File::options().append(true).open(path) {
            Ok(old) => Some(old.metadata()?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = links(path).last().unwrap_or_default();
        // Until it has the old file's owner and mode, nobody else may read it.
        let mode = if replaced.is_some() { 0o600 } else { 0o666 };
        let (file, staging) = stage(directory_of(&target), mode)?;
        Ok(Self { file, target, staging, replaced })
    }

    pub fn commit(self) -> io::Result<()> {
        if matches!(self.staging, Staging::Direct) {
            return Ok(());
        }
        // The target may have appeared or changed during the work.
        let replaced = fs::metadata(&self.target).ok().or(self.replaced);
        if let Some(old) = &replaced {
            inherit(&self.file, old)?;
            // Else the rename may reach the disk before the data, and a power cut lose both files.
            self.file.sync_all()?;
        }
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
        temporary.persist(&self.target)?;
        if replaced.is_some() {
            // Not every directory can be opened or synced, and either file is whole without it.
            let _ = File::open(directory_of(&self.target)).and_then(|opened| opened.sync_all());
        }
        Ok(())
    }
}

/// Gives `file` the old one's owner and group as far as the user may, and its mode without the
/// bits that would then serve somebody else.
#[cfg(unix)]
fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    const SET_USER: u32 = 0o4000;
    const SET_GROUP: u32 = 0o2000;
    const GROUP: u32 = 0o070;
    const OTHERS: u32 = 0o007;
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
    let (new, mut mode) = (file.metadata()?, old.mode() & 0o7777);
    if new.uid() != old.uid() {
        mode &= !SET_USER;
    }
    if new.gid() != old.gid() {
        // The new group's members were among the others.
        mode = mode & !(SET_GROUP | GROUP) | (mode & OTHERS) << 3;
    }
    file.set_permissions(fs::Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn stage(directory: &Path, mode: u32) -> io::Result<(File, Staging)> {
    #[cfg(target_os = "linux")]
    if Path::new("/proc/self/fd").is_dir() {
        use rustix::fs::{Mode, OFlags, open};
        if let Ok(file) =
            open(directory, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(mode))
        {
            return Ok((file.into(), Staging::Unnamed));
        }
    }
    fs::metadata(directory)?;
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    let create = |path: &Path| options.open(path);
    let (file, path) = Builder::new().prefix(".moebit").make_in(directory, create)?.into_parts();
    Ok((file, Staging::Named(path)))
}
