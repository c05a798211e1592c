//! Ctrl-C, held back while a batch of files is renamed.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::error::Error;

/// Runs `work` to its end, and only then acts on an interrupt that came meanwhile.
pub(super) fn deferred(work: &dyn Fn() -> Result<(), Error>) -> Result<(), Error> {
    static FLAGS: OnceLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = OnceLock::new();
    let (is_idle, caught) = FLAGS.get_or_init(|| {
        let (is_idle, caught) = (Arc::<AtomicBool>::default(), Arc::<AtomicUsize>::default());
        for signal in [SIGINT, SIGTERM] {
            // Where no handler can be set, the journal still lets the next run finish.
            flag::register_conditional_default(signal, is_idle.clone())
                .and_then(|_| flag::register_usize(signal, caught.clone(), signal as usize))
                .ok();
        }
        (is_idle, caught)
    });
    is_idle.store(false, Ordering::SeqCst);
    let done = work();
    is_idle.store(true, Ordering::SeqCst);
    if let signal @ 1.. = caught.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32).ok();
    }
    done
}
