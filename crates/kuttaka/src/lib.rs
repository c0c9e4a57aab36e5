//! Number theory on integers of any size.
