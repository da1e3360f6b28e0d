//! Counts of the connected induced subgraphs of one size, by isomorphism class.
