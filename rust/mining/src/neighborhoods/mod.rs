//! The ball round each vertex, as a graph with a marked centre.
