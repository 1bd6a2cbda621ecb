//! The globals that lowering makes: for top-level variables, and for its own needs.

use counterpoint_frontend::hir::VariableId;
use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashMap;

use crate::ssa::{Class, ConstantsId, Global, GlobalData, Module};

/// The items of a constant tuple that is indexed by a variable. They are put in memory before any code runs.
pub struct LookupTable {
    pub item: TypeId,
    pub items: ConstantsId,
    pub count: usize,
}

#[derive(Default)]
pub struct Globals {
    variables: FxHashMap<VariableId, Box<[Global]>>,
    identity_counter: Option<Global>,
    constants: FxHashMap<&'static str, Global>,
    unbuilt_tables: Vec<(Global, LookupTable)>,
}

impl Globals {
    /// The globals that hold a variable's slots, if it has been given any.
    pub fn of_variable(&self, variable: VariableId) -> Option<&[Global]> {
        self.variables.get(&variable).map(|globals| &globals[..])
    }

    pub fn add_variable(
        &mut self,
        module: &mut Module,
        variable: VariableId,
        classes: &[Class],
        fixed: bool,
    ) -> &[Global] {
        let globals = || classes.iter().map(|&class| module.globals.push(GlobalData { class, fixed })).collect();
        self.variables.entry(variable).or_insert_with(globals)
    }

    pub fn variables(&self) -> impl Iterator<Item = (VariableId, &[Global])> {
        self.variables.iter().map(|(&variable, globals)| (variable, &globals[..]))
    }

    /// Counts the runs of blocks whose functions need an identity.
    pub fn identity_counter(&mut self, module: &mut Module) -> Global {
        *self
            .identity_counter
            .get_or_insert_with(|| module.globals.push(GlobalData { class: Class::Word, fixed: false }))
    }

    /// Holds a constant of the library once it has been made, and zero until then.
    pub fn library_constant(&mut self, module: &mut Module, name: &'static str) -> Global {
        *self
            .constants
            .entry(name)
            .or_insert_with(|| module.globals.push(GlobalData { class: Class::Word, fixed: false }))
    }

    /// Gives the global that will hold the address of the table's first item.
    pub fn add_table(&mut self, module: &mut Module, table: LookupTable) -> Global {
        let global = module.globals.push(GlobalData { class: Class::Word, fixed: true });
        self.unbuilt_tables.push((global, table));
        global
    }

    pub fn has_unbuilt_tables(&self) -> bool {
        !self.unbuilt_tables.is_empty()
    }

    pub fn take_unbuilt_tables(&mut self) -> Vec<(Global, LookupTable)> {
        std::mem::take(&mut self.unbuilt_tables)
    }
}
