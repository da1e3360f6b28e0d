//! Keeps a daemon thread that is inside this module from aborting the process at exit.
//!
//! Before 3.14, Python ends a thread that wants the GIL during shutdown with `pthread_exit`. Any
//! Python code can want it: a generator, an attribute function, a `__hash__`, a `__del__`. glibc
//! then unwinds the stack, and Rust frames on it would free Python objects without the GIL and
//! abort. So such a thread sleeps for ever instead, as it does in Python 3.14. Other C libraries
//! end a thread without unwinding.

/// Protects the calling thread from now on. Call it before anything that can run Python code.
#[inline]
pub(super) fn guard_thread() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::register_handler();
}

/// The first field of a class whose other fields hold Python objects, which run `__del__` when it
/// is freed, perhaps on a thread that has made no call.
#[derive(Default)]
pub struct GuardOnDrop;

impl Drop for GuardOnDrop {
    #[inline]
    fn drop(&mut self) {
        guard_thread();
    }
}

/// glibc keeps a list of clean-up handlers for each thread. While unwinding it runs those whose
/// record is not in a frame that is still to come; for a record off the stack, that is before the
/// first frame is touched.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::cell::UnsafeCell;
    use std::ffi::{c_int, c_void};
    use std::ptr::null_mut;

    type Handler = extern "C" fn(*mut c_void);

    /// `struct _pthread_cleanup_buffer` of `pthread.h`.
    #[repr(C)]
    struct Record {
        handler: Option<Handler>,
        argument: *mut c_void,
        cancel_type: c_int,
        previous: *mut Record,
    }

    const EMPTY: Record =
        Record { handler: None, argument: null_mut(), cancel_type: 0, previous: null_mut() };

    /// The last record in the list of every guarded thread.
    struct Shared(UnsafeCell<Record>);

    // SAFETY: only glibc touches it, and every thread has it write the same values.
    unsafe impl Sync for Shared {}

    static RECORD: Shared = Shared(UnsafeCell::new(EMPTY));

    unsafe extern "C" {
        fn _pthread_cleanup_push(record: *mut Record, handler: Handler, argument: *mut c_void);
        fn _pthread_cleanup_pop(record: *mut Record, execute: c_int);
    }

    /// Looks every time, because a `longjmp` in any library empties the list.
    #[inline]
    pub fn register_handler() {
        let mut probe = EMPTY;
        // SAFETY: the probe leaves the list before it goes out of scope. `RECORD` lives for ever,
        // and joins only an empty list, so it links to nothing on any thread.
        unsafe {
            _pthread_cleanup_push(&raw mut probe, sleep_if_shutting_down, null_mut());
            _pthread_cleanup_pop(&raw mut probe, 0);
            if probe.previous.is_null() {
                _pthread_cleanup_push(RECORD.0.get(), sleep_if_shutting_down, null_mut());
            }
        }
    }

    extern "C" fn sleep_if_shutting_down(_: *mut c_void) {
        // SAFETY: both can be called at any time, without the GIL.
        unsafe {
            if pyo3::ffi::Py_IsInitialized() == 0 {
                loop {
                    libc::pause();
                }
            }
        }
    }
}
