//! The nodes that a local search has yet to look at.

use std::collections::VecDeque;

/// First in, first out, each node at most once. It never allocates after it is made.
pub struct Queue {
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    pub fn new(nodes: usize) -> Self {
        Self { waiting: VecDeque::with_capacity(nodes), is_waiting: vec![false; nodes] }
    }

    #[inline(always)]
    pub fn push(&mut self, node: u32) {
        if !std::mem::replace(&mut self.is_waiting[node as usize], true) {
            self.waiting.push_back(node);
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        let node = self.waiting.pop_front()?;
        self.is_waiting[node as usize] = false;
        Some(node)
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
