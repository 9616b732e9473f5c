//! A tour as an array of nodes plus the position of each.

/// A cycle through the nodes `0..len`. It is always a permutation with a true index, which the
/// unchecked kernels rely on.
#[derive(Debug, PartialEq, Eq)]
pub struct Tour {
    order: Vec<u32>,
    position: Vec<u32>,
}

impl Tour {
    /// The nodes in their own order.
    pub fn identity(nodes: usize) -> Self {
        let order: Vec<u32> = (0..nodes as u32).collect();
        Self { position: order.clone(), order }
    }

    /// A tour in the given order.
    pub fn new(order: &[u32]) -> Self {
        let mut tour = Self::identity(order.len());
        tour.set(order);
        tour
    }

    /// Takes another order of the same nodes, without allocating.
    ///
    /// # Panics
    /// If `order` has another length or names an unknown node; in debug builds, also if it
    /// repeats one. Even then every stored node and position is below the length.
    pub fn set(&mut self, order: &[u32]) {
        assert_eq!(order.len(), self.order.len());
        for (at, &node) in (0..).zip(order) {
            self.position[node as usize] = at;
        }
        self.order.copy_from_slice(order);
        debug_assert!(self.is_consistent());
    }

    /// Becomes a copy of a tour of the same size, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.order.copy_from_slice(&other.order);
        self.position.copy_from_slice(&other.position);
    }

    /// Whether the order is a permutation and the index matches it.
    pub fn is_consistent(&self) -> bool {
        (0..).zip(&self.order).all(|(at, &node)| self.position[node as usize] == at)
    }

    /// The nodes in order.
    #[inline(always)]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Each node's place in the order.
    #[inline(always)]
    pub fn positions(&self) -> &[u32] {
        &self.position
    }

    /// A node's place in the order.
    #[inline(always)]
    pub fn position(&self, node: u32) -> usize {
        self.position[node as usize] as usize
    }

    /// The node after this one.
    #[inline(always)]
    pub fn next(&self, node: u32) -> u32 {
        let at = self.position(node) + 1;
        self.order[if at == self.order.len() { 0 } else { at }]
    }

    /// The node before this one.
    #[inline(always)]
    pub fn prev(&self, node: u32) -> u32 {
        let at = self.position(node);
        self.order[if at == 0 { self.order.len() } else { at } - 1]
    }

    /// Reverses the positions from `first` on to `last`, round the end if need be, or all the
    /// others if they are fewer: the cycle is the same. Returns whether it took the others. The
    /// same call again restores the array.
    #[inline]
    pub fn reverse(&mut self, first: usize, last: usize) -> bool {
        let n = self.order.len();
        let inside = if last >= first { last - first + 1 } else { last + n - first + 1 };
        let others = 2 * inside > n;
        let (start, count) =
            if others { (if last + 1 == n { 0 } else { last + 1 }, n - inside) } else { (first, inside) };
        if start + count <= n {
            self.reverse_within(start, start + count);
        } else {
            // Trade the outer ends across the wrap; what is left lies on one side of it.
            let (tail, head) = (n - start, start + count - n);
            let traded = tail.min(head);
            self.trade(head - traded, start, traded);
            if tail > head { self.reverse_within(start + traded, n) } else { self.reverse_within(0, head - traded) }
        }
        others
    }

    #[inline(always)]
    fn reverse_within(&mut self, start: usize, end: usize) {
        let half = (end - start) / 2;
        self.trade(start, end - half, half);
    }

    /// Swaps `count` nodes from `low` on with as many from `high` on, taken backwards.
    #[inline(always)]
    fn trade(&mut self, low: usize, high: usize, count: usize) {
        let (left, right) = self.order.split_at_mut(high);
        let (left, right) = (&mut left[low..low + count], &mut right[..count]);
        for (i, (a, b)) in left.iter_mut().zip(right.iter_mut().rev()).enumerate() {
            std::mem::swap(a, b);
            // SAFETY: `order` only ever holds nodes below the length of `position`. The checks
            // would be a quarter of this loop.
            unsafe {
                *self.position.get_unchecked_mut(*a as usize) = (low + i) as u32;
                *self.position.get_unchecked_mut(*b as usize) = (high + count - 1 - i) as u32;
            }
        }
    }
}
