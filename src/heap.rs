//! Starts glibc's heap on huge pages.
//!
//! A small build spends a fifth of its time on the page faults of a fresh heap. One huge page
//! takes a single fault. `docs/performance.md` has the measurement.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only libc can tune its allocator")]
pub fn prepare() {
    const HUGE_PAGE: usize = 2 << 20;
    const RESERVE: usize = 16 << 20;
    // SAFETY: `mallopt` only sets thresholds, and no other thread runs yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 * RESERVE as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * RESERVE as i32);
    }
    // Once freed, this is the top of the heap, which later allocations are cut from.
    let mut reserve = Vec::<u8>::with_capacity(RESERVE);
    let lead = reserve.as_ptr().align_offset(HUGE_PAGE);
    // SAFETY: the range lies inside the allocation, and this advice changes no byte of it.
    unsafe { libc::madvise(reserve.as_mut_ptr().add(lead).cast(), RESERVE - HUGE_PAGE, libc::MADV_HUGEPAGE) };
    // What lies before the first huge page stays taken, and untouched.
    reserve.shrink_to(lead);
    std::mem::forget(std::hint::black_box(reserve));
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prepare() {}
