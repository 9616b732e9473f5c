//! Runs generic code on whichever store a graph has. Tests and benches include this file by its
//! path, since a macro can only be exported from the root of a crate.

/// Evaluates an expression with a name bound to the graph inside an `AnyGraph`, which must be in scope.
macro_rules! with_graph {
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

pub(crate) use with_graph;
