//! Starts glibc's heaps on huge pages.
//!
//! A small build spends a seventh of its time on the page faults of a fresh heap, and a huge page takes
//! only one. `docs/performance.md` has the measurement.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only libc can tune its allocator")]
mod glibc {
    const HUGE_PAGE: usize = 2 << 20;
    const RESERVE: usize = 30 << 20;
    /// The most that glibc allows.
    const THRESHOLD: i32 = 32 << 20;

    /// To be called first in `main`.
    pub fn prepare() {
        // SAFETY: `mallopt` only sets thresholds, and no other thread runs yet.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, THRESHOLD);
            libc::mallopt(libc::M_TRIM_THRESHOLD, THRESHOLD);
        }
        prepare_thread();
    }

    /// Each thread has a heap of its own.
    pub fn prepare_thread() {
        // Once freed, this is the top of the heap, which later allocations are cut from.
        let mut reserve = Vec::<u8>::new();
        if reserve.try_reserve_exact(RESERVE).is_err() {
            return;
        }
        let lead = reserve.as_ptr().align_offset(HUGE_PAGE);
        // SAFETY: the range lies inside the allocation, and this advice changes no byte of it.
        unsafe {
            libc::madvise(reserve.as_mut_ptr().add(lead).cast(), RESERVE - HUGE_PAGE, libc::MADV_HUGEPAGE)
        };
        // What lies before the first huge page stays taken, and untouched.
        reserve.shrink_to(lead);
        std::mem::forget(std::hint::black_box(reserve));
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use glibc::{prepare, prepare_thread};

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub use {nothing as prepare, nothing as prepare_thread};

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn nothing() {}
