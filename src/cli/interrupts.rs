//! Ctrl-C, held back while a font is saved.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::error::Error;
use crate::font::Save;

#[derive(Default)]
struct Flags {
    is_idle: Arc<AtomicBool>,
    caught: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags::default();
    for signal in [SIGINT, SIGTERM] {
        // Where no handler can be set, the journal still lets the next run finish.
        flag::register_usize(signal, flags.caught.clone(), signal as usize)
            .and_then(|_| flag::register_conditional_default(signal, flags.is_idle.clone()))
            .ok();
    }
    flags
});

/// Lets `save` finish or take back what it has staged, and only then acts on an interrupt that came
/// meanwhile.
pub(super) fn deferred(save: Save) -> Result<(), Error> {
    FLAGS.is_idle.store(false, Ordering::SeqCst);
    let done = save(|| FLAGS.caught.load(Ordering::SeqCst) != 0);
    FLAGS.is_idle.store(true, Ordering::SeqCst);
    if let signal @ 1.. = FLAGS.caught.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32).ok();
    }
    done
}
