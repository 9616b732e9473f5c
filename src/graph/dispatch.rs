//! Runs generic code on whichever store a graph has.

/// Evaluates an expression with a name bound to the graph inside an `AnyGraph`, which must be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_graph {
    ($any:expr, $graph:ident => $body:expr) => {
        match $any {
            AnyGraph::Dense($graph) => $body,
            AnyGraph::Plane($graph) => $body,
            AnyGraph::Space($graph) => $body,
            AnyGraph::Indexed($graph) => $body,
            AnyGraph::Wide($graph) => $body,
        }
    };
}

pub use __with_graph as with_graph;
