//! Zeroed memory that starts on a cache line and, when large, on a huge page.

use crate::error::{Error, Result};
use crate::runtime::units;
use bytemuck::Pod;
use memmap2::MmapMut;
use std::ops::{Deref, DerefMut};

const LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

pub(crate) struct Buffer<T> {
    memory: Memory<T>,
    start: usize,
    len: usize,
}

enum Memory<T> {
    Heap(Vec<T>),
    Mapped(MmapMut),
}

impl<T: Pod> Buffer<T> {
    /// `T` is a primitive integer: its alignment is its size.
    pub(crate) fn zeroed(len: usize) -> Result<Self> {
        let size = size_of::<T>();
        let bytes = len.saturating_mul(size);
        if bytes < HUGE_PAGE {
            return Ok(Self::small(len));
        }
        let map = MmapMut::map_anon(bytes.saturating_add(HUGE_PAGE)).map_err(|error| {
            Error::limit(format!("the system refused {}: {error}", units::bytes(bytes as f64)))
        })?;
        let offset = (map.as_ptr() as usize).wrapping_neg() % HUGE_PAGE;
        // Only advice: without huge pages the buffer works all the same.
        #[cfg(target_os = "linux")]
        let _ = map.advise_range(memmap2::Advice::HugePage, offset, bytes);
        Ok(Self { memory: Memory::Mapped(map), start: offset / size, len })
    }

    /// For scratch space, too small to be worth refusing.
    pub(crate) fn small(len: usize) -> Self {
        let heap = bytemuck::zeroed_vec::<T>(len + LINE / size_of::<T>());
        let start = (heap.as_ptr() as usize).wrapping_neg() % LINE / size_of::<T>();
        Self { memory: Memory::Heap(heap), start, len }
    }

    pub(crate) fn copy_of(items: &[T]) -> Result<Self> {
        let mut buffer = Self::zeroed(items.len())?;
        buffer.copy_from_slice(items);
        Ok(buffer)
    }
}

/// Asks for huge pages under a long list, whose page faults would take as long as filling it.
#[inline]
pub(crate) fn advise_huge_pages<T>(list: &Vec<T>) {
    let bytes = list.capacity() * size_of::<T>();
    if bytes < 2 * HUGE_PAGE {
        return;
    }
    #[cfg(target_os = "linux")]
    {
        // Whole pages are taken, or the allocator's mapping would split and could not grow in place.
        let before = list.as_ptr().addr() % rustix::param::page_size();
        let start = list.as_ptr().cast::<u8>().wrapping_sub(before).cast_mut().cast();
        // SAFETY: the pages are mapped, and this advice changes no content and no protection.
        let _ = unsafe {
            rustix::mm::madvise(start, before + bytes, rustix::mm::Advice::LinuxHugepage)
        };
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        let all = match &self.memory {
            Memory::Heap(heap) => heap.as_slice(),
            Memory::Mapped(map) => bytemuck::cast_slice(map),
        };
        &all[self.start..][..self.len]
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let all = match &mut self.memory {
            Memory::Heap(heap) => heap.as_mut_slice(),
            Memory::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        &mut all[self.start..][..self.len]
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        Self::copy_of(self).expect("out of memory")
    }
}
