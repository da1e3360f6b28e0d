//! The connected patterns that occur in many graphs of a collection.
