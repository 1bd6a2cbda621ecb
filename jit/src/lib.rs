//! Internal to Counterpoint: this crate's API may change in any release.
