//! The ranges that integer operations give.
