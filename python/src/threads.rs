//! The threads that the library's parallel work runs on.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::refused;

/// This process's threads. A forked process inherits its parent's pool without the threads, and would
/// wait on it for ever, so rayon's global pool is never used.
///
/// The GIL is held here and in `os.fork`, so no process inherits the lock while it is taken.
pub fn pool(_: Python) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let (mut known, process) =
        (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|(owner, _)| *owner == process) {
        return Ok(pool);
    }
    let Ok(pool) = ThreadPoolBuilder::new().build() else {
        drop(known);
        return Err(refused("the system will not start a thread"));
    };
    // Dropping an inherited pool would wake threads that are not there.
    let pool = &*Box::leak(Box::new(pool));
    *known = Some((process, pool));
    Ok(pool)
}

/// Does `work` on this process's threads, while other Python threads run.
pub fn in_parallel<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let pool = pool(py)?;
    Ok(py.detach(|| pool.install(work)))
}
