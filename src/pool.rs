//! The threads of one run, and the signal that ends long work early.

/// Polled by long work; true means "finish now with something valid".
pub type Halt<'a> = &'a (dyn Fn() -> bool + Sync);

/// A [`Halt`] that never fires.
pub const NEVER: Halt<'static> = &|| false;

/// Moves or looks of a local search between two polls of a halt. Even on a million nodes that is milliseconds.
pub const POLL_EVERY: u32 = 64;

/// More threads than this only cost memory.
const MAX_THREADS: usize = 256;

/// The threads that a user's number stands for; 0 is one for each core.
pub fn threads(asked: usize) -> usize {
    if asked == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { asked }.min(MAX_THREADS)
}

/// The calling thread plus its helpers. The default has no helpers.
#[derive(Default)]
pub struct Pool {
    #[cfg(feature = "parallel")]
    helpers: Option<rayon::ThreadPool>,
}

impl Pool {
    /// A pool of `threads` threads. It has one where the system or the build allows no more.
    pub fn new(threads: usize) -> Self {
        #[cfg(feature = "parallel")]
        if threads > 1 {
            let helpers = rayon::ThreadPoolBuilder::new().num_threads(threads - 1);
            return Self { helpers: helpers.build().ok() };
        }
        let _ = threads;
        Self::default()
    }

    /// How many threads work, the caller included.
    pub fn threads(&self) -> usize {
        #[cfg(feature = "parallel")]
        if let Some(helpers) = &self.helpers {
            return helpers.current_num_threads() + 1;
        }
        1
    }

    /// Runs `job` on every item. Each thread uses one of `scratch`, which must not be empty and
    /// must not carry anything from one item to the next: which thread gets an item is not fixed.
    pub fn for_each_with<S: Send, I>(&self, scratch: &mut [S], items: I, job: impl Fn(&mut S, I::Item) + Sync)
    where
        I: Iterator + Send,
    {
        let (own, others) = scratch.split_first_mut().expect("scratch for one thread");
        #[cfg(feature = "parallel")]
        if let Some(helpers) = &self.helpers {
            let items = std::sync::Mutex::new(items);
            let next = || items.lock().ok()?.next();
            let drain = |scratch: &mut S| {
                while let Some(item) = next() {
                    job(scratch, item);
                }
            };
            return helpers.in_place_scope(|scope| {
                for scratch in others {
                    scope.spawn(|_| drain(scratch));
                }
                drain(own);
            });
        }
        let _ = others;
        items.for_each(|item| job(own, item));
    }

    /// Runs `job` on every item.
    pub fn for_each<I: Iterator + Send>(&self, items: I, job: impl Fn(I::Item) + Sync) {
        self.for_each_with(&mut vec![(); self.threads()], items, |(), item| job(item));
    }
}
