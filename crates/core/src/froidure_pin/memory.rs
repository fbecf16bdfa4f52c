//! Large arrays that are read at random: huge pages, and hints to the cache.

#![allow(unsafe_code)]

use rayon::prelude::*;

/// How many steps early a loop asks for what it will read.
pub(super) const LOOK_AHEAD: usize = 48;

/// `len` zeros, which cost nothing until they are touched.
pub(crate) fn zeroed<T: Copy + Default>(len: usize) -> Vec<T> {
    let array = vec![T::default(); len];
    advise_huge_pages(&array);
    array
}

/// As [`zeroed`], but all threads share the cost of the first touch.
pub(super) fn touched(len: usize) -> Vec<u32> {
    const HUGE_PAGE: usize = 1 << 19;
    let mut array = zeroed(len);
    if len > 4 * HUGE_PAGE {
        array.par_chunks_mut(HUGE_PAGE).for_each(|page| page[0] = std::hint::black_box(0));
    }
    array
}

/// [`Vec::reserve`], with huge pages for the new room.
#[inline]
pub(crate) fn reserve<T>(array: &mut Vec<T>, more: usize) {
    if array.capacity() - array.len() < more {
        array.reserve(more);
        advise_huge_pages(array);
    }
}

#[cfg(target_os = "linux")]
fn advise_huge_pages<T>(array: &Vec<T>) {
    let bytes = array.capacity() * size_of::<T>();
    if bytes >= 1 << 21 {
        // Whole pages, so that the allocator's mapping stays in one piece and can still be moved.
        // SAFETY: `sysconf` only reads a setting.
        let offset = array.as_ptr().addr() % unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let start = array.as_ptr().cast_mut().cast::<std::ffi::c_void>().wrapping_byte_sub(offset);
        // SAFETY: the pages are mapped, and this advice changes none of their contents. If it is
        // refused, they stay ordinary pages.
        unsafe { libc::madvise(start, offset + bytes, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_array: &[T]) {}

/// Starts to fetch `array[index]`, which need not exist.
#[inline(always)]
pub(crate) fn prefetch<T>(array: &[T], index: usize) {
    let address = array.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no register.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{0}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}
