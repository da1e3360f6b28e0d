//! The embeddings of a pattern in a target.
