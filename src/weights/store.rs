//! What a distance store does. Kernels are generic over the stores, and one is chosen for each graph.
//!
//! All hand out whole numbers, so a gain is exact and no rounding can make a search loop.

/// A weight as a candidate list stores it.
pub trait Cell: Copy + Default + Into<i64> + Send + Sync {
    /// The greatest value.
    const MAX: Self;

    /// Narrows a weight of the store that uses this cell.
    fn narrow(weight: i64) -> Self;
}

impl Cell for i32 {
    const MAX: Self = Self::MAX;

    fn narrow(weight: i64) -> Self {
        weight as i32
    }
}

impl Cell for i64 {
    const MAX: Self = Self::MAX;

    fn narrow(weight: i64) -> Self {
        weight
    }
}

/// Symmetric weights that are never negative.
///
/// # Safety
/// No weight may exceed the cell's [`Cell::MAX`]: unchecked scans stop at that value.
pub unsafe trait Store: Sync {
    /// The narrowest type that holds every weight.
    type Cell: Cell;

    /// The number of nodes.
    fn nodes(&self) -> usize;

    /// Whether a weight is the sum of two directions that may differ.
    #[inline(always)]
    fn is_skewed(&self) -> bool {
        false
    }

    /// If so, the weight from `a` to `b` less that from `b` to `a`. It fits an `i32`.
    #[inline(always)]
    fn skew(&self, _a: u32, _b: u32) -> i64 {
        0
    }

    /// The weight between two nodes.
    fn get(&self, a: u32, b: u32) -> i64;

    /// The weights from a node, if they lie in a table.
    fn row(&self, _node: u32) -> Option<&[i32]> {
        None
    }

    /// [`Self::get`] without bounds checks, for the kernels whose benchmarks gain by it.
    ///
    /// # Safety
    /// Both nodes must be below [`Self::nodes`].
    #[inline(always)]
    unsafe fn get_unchecked(&self, a: u32, b: u32) -> i64 {
        self.get(a, b)
    }
}
