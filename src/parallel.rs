//! Two jobs at once.

use std::thread;

/// Runs `aside` on another thread, or after `here` if no thread can be had.
pub fn join<A, B: Send>(here: impl FnOnce() -> A, aside: impl Fn() -> B + Sync) -> (A, B) {
    /// As much as the main thread has.
    const STACK_BYTES: usize = 8 << 20;
    /// A thread's heap takes much address space at once, which `ulimit -v` may not leave.
    const ADDRESS_SPACE: usize = 256 << 20;
    let mut probe = Vec::<u8>::new();
    if probe.try_reserve_exact(ADDRESS_SPACE).is_err() {
        return (here(), aside());
    }
    drop(std::hint::black_box(probe));
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            crate::heap::prepare_thread();
            aside()
        });
        let first = here();
        match helper {
            Ok(helper) => (first, helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
            Err(_) => (first, aside()),
        }
    })
}
