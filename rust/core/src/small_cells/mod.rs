//! Groups and canonical forms by elimination, for graphs whose cells are tiny.
