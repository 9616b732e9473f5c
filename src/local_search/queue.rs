//! The nodes that a local search has yet to look at.

use crate::problem::NONE;

/// First in, first out, each node at most once: a list linked through an array, which never
/// allocates after it is made.
pub struct Queue {
    /// Each waiting node's successor, and `NONE` for the others. The last slot heads the list, and
    /// the last node points back to it.
    next: Vec<u32>,
    last: u32,
}

impl Queue {
    pub fn new(nodes: usize) -> Self {
        let mut next = vec![NONE; nodes + 1];
        next[nodes] = nodes as u32;
        Self { next, last: nodes as u32 }
    }

    #[inline(always)]
    pub fn push(&mut self, node: u32) {
        if self.next[node as usize] == NONE {
            self.next[node as usize] = std::mem::replace(&mut self.next[self.last as usize], node);
            self.last = node;
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        let (head, nodes) = self.next.split_last_mut()?;
        let node = *head;
        *head = std::mem::replace(nodes.get_mut(node as usize)?, NONE);
        if node == self.last {
            self.last = *head;
        }
        Some(node)
    }

    pub fn is_empty(&self) -> bool {
        self.last as usize + 1 == self.next.len()
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
