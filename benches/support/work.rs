//! A piece of work that can check its own answer.

/// Something to run, once or many times, and then check.
pub trait Work {
    fn run(&mut self);
    fn check(&self);
}

struct Parts<S, R, C>(S, R, C);

impl<S, R: FnMut(&mut S), C: Fn(&S) -> bool> Work for Parts<S, R, C> {
    fn run(&mut self) {
        (self.1)(std::hint::black_box(&mut self.0));
    }

    fn check(&self) {
        assert!((self.2)(&self.0), "the benchmark's answer is wrong");
    }
}

pub fn work<S: 'static>(
    state: S,
    run: impl FnMut(&mut S) + 'static,
    check: impl Fn(&S) -> bool + 'static,
) -> Box<dyn Work> {
    Box::new(Parts(state, run, check))
}

/// Whether a length is within `factor` of what is expected of an optimal tour through `n` uniform points.
pub fn is_short(length: f64, n: usize, factor: f64) -> bool {
    (0.9..factor).contains(&(length / (0.7124e6 * (n as f64).sqrt() + 0.55e6)))
}
