//! What the machine keeps for a host that calls the program, or is called by it.

use std::rc::Rc;

use super::Raised;
use super::exports::Export;
use super::imports::Import;
use crate::border::BorderPlans;
use crate::value::Registry;

#[derive(Default)]
pub(super) struct HostState {
    pub plans: BorderPlans,
    pub imports: Vec<Rc<Import>>,
    pub exports: Vec<&'static Export>,
    pub owned_exports: Registry<Export>,
    /// How many host functions are running.
    pub depth: usize,
    /// An error from a call back into the program, which is raised again when the host function returns.
    pub stopping: Option<Box<Raised>>,
}
