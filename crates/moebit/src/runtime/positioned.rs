//! File access at given offsets, which several threads can share.

use super::Context;
use crate::error::Result;
use rayon::prelude::*;
use std::fs::File;
use std::io;

/// A whole number of huge pages, so that no two threads fault the same one.
const CHUNK: usize = 4 << 20;

/// Fills `buffer` from `offset` on, and reports the bytes as progress. Most of the time goes to
/// page faults and copying, which threads share well.
pub(crate) fn fill(file: &File, offset: u64, buffer: &mut [u8], context: &Context) -> Result<()> {
    let progress = context.begin(buffer.len() as u64);
    let read = |(index, chunk): (usize, &mut [u8])| {
        read_at(file, offset + (index * CHUNK) as u64, chunk)?;
        progress.advance(chunk.len() as u64)
    };
    if buffer.len() <= CHUNK {
        read((0, buffer))
    } else {
        buffer.par_chunks_mut(CHUNK).enumerate().try_for_each(read)
    }
}

#[cfg(unix)]
pub(crate) fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(unix)]
pub(crate) fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

#[cfg(not(unix))]
pub(crate) fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    seek_then(file, offset, |mut file| io::Write::write_all(&mut file, bytes))
}

#[cfg(not(unix))]
pub(crate) fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    seek_then(file, offset, |mut file| io::Read::read_exact(&mut file, buffer))
}

#[cfg(not(unix))]
fn seek_then(
    mut file: &File,
    offset: u64,
    access: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<()> {
    static CURSOR: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _alone = CURSOR.lock();
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    access(file)
}
