//! A JIT-compiling runtime for the Counterpoint language.
