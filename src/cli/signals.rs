//! Ctrl-C and SIGTERM. They end the process only while there is no tour to lose.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

/// One request to stop can come as two signals, to a process and to its group. Those that come
/// within this time are taken as one.
const ECHO: Duration = Duration::from_millis(500);

pub struct Signals {
    seen: Arc<AtomicBool>,
    exit_at_once: Arc<AtomicBool>,
}

impl Signals {
    pub fn new() -> std::io::Result<Self> {
        let signals = Self { seen: Arc::default(), exit_at_once: Arc::new(true.into()) };
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_conditional_shutdown(signal, 130, Arc::clone(&signals.exit_at_once))?;
            signal_hook::flag::register(signal, Arc::clone(&signals.seen))?;
        }
        Ok(signals)
    }

    pub fn seen(&self) -> bool {
        self.seen.load(Ordering::SeqCst)
    }

    /// From now on a signal only asks the search to stop.
    pub fn hold(&self) {
        self.exit_at_once.store(false, Ordering::SeqCst);
    }

    /// From now on a new signal ends the process, which may be waiting on a pipe.
    pub fn release(&self) {
        let exit_at_once = Arc::clone(&self.exit_at_once);
        let later = move || {
            std::thread::sleep(ECHO);
            exit_at_once.store(true, Ordering::SeqCst);
        };
        if !self.seen() || std::thread::Builder::new().spawn(later).is_err() {
            self.exit_at_once.store(true, Ordering::SeqCst);
        }
    }
}
