//! Finds the variables that no later input can reach, so that their values can be collected.
//!
//! A variable is *live* if an input could name it, or if a live function mentions it. A function is live if an input
//! could name it, a live function mentions it, or a live variable may hold its closure:
//!
//! ```text
//! > let data = List.filled.(1_000_000, 0)
//! > let size = \() => data.count
//! > let data = 1      % The list is still live, through `size`.
//! > let size = 2      % Now it is not.
//! ```
//!
//! What a variable may hold is found by unification, as in Steensgaard's points-to analysis. All the variables that one
//! input can reach join one *group*, unless their type rules out closures, and a group may hold any closure that the
//! inputs of its members could make. This errs only towards keeping a value.

use counterpoint_frontend::hir::{FunctionId, Program, VariableId};
use counterpoint_frontend::types::{Type, TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::Mentions;

#[derive(Default)]
pub struct Liveness {
    /// The variables that inputs and their imports have defined, and that have not been found dead.
    defined: FxHashSet<VariableId>,
    mentions: FxHashMap<FunctionId, Mentions>,
    /// A position in `groups`, for each variable that may hold a closure.
    group_of: FxHashMap<VariableId, usize>,
    groups: Vec<Group>,
}

#[derive(Default)]
struct Group {
    members: Vec<VariableId>,
    closures: FxHashSet<FunctionId>,
}

#[derive(Default)]
struct Reached {
    variables: FxHashSet<VariableId>,
    functions: FxHashSet<FunctionId>,
}

impl Liveness {
    /// Takes account of an input whose top levels have run, to their end or not.
    pub fn add_input(&mut self, program: &Program, types: &Types, top_levels: &[FunctionId]) {
        let reached = self.reach(program, Vec::new(), top_levels.to_vec());
        self.defined.extend(reached.variables.iter().filter(|&&id| top_levels.contains(&program.variables[id].owner)));

        let holders = reached.variables.iter().filter(|&&id| may_hold_closure(types, program.variables[id].ty));
        let groups: FxHashSet<_> = holders.map(|&variable| self.group(variable)).collect();
        // Merging into the largest keeps the total work low.
        let Some(&merged) = groups.iter().max_by_key(|&&group| self.groups[group].members.len()) else { return };
        for &other in groups.iter().filter(|&&group| group != merged) {
            let Group { members, closures } = std::mem::take(&mut self.groups[other]);
            self.group_of.extend(members.iter().map(|&member| (member, merged)));
            self.groups[merged].members.extend(members);
            self.groups[merged].closures.extend(closures);
        }
        self.groups[merged].closures.extend(reached.functions.iter().flat_map(|id| &self.mentions[id].closures));
    }

    /// The variables that have died since the last call, given those variables and functions that an input could name.
    pub fn take_dead(
        &mut self,
        program: &Program,
        variables: Vec<VariableId>,
        functions: Vec<FunctionId>,
    ) -> FxHashSet<VariableId> {
        let live = self.reach(program, variables, functions).variables;
        self.defined.extract_if(|variable| !live.contains(variable)).collect()
    }

    fn group(&mut self, variable: VariableId) -> usize {
        *self.group_of.entry(variable).or_insert_with(|| {
            self.groups.push(Group { members: vec![variable], closures: FxHashSet::default() });
            self.groups.len() - 1
        })
    }

    /// All that code could reach from these variables and functions.
    fn reach(&mut self, program: &Program, mut variables: Vec<VariableId>, mut functions: Vec<FunctionId>) -> Reached {
        let (mut reached, mut groups_seen) = (Reached::default(), FxHashSet::default());
        loop {
            if let Some(variable) = variables.pop() {
                reached.variables.insert(variable);
                if let Some(&group) = self.group_of.get(&variable).filter(|&&group| groups_seen.insert(group)) {
                    functions.extend(&self.groups[group].closures);
                }
            } else if let Some(function) = functions.pop() {
                if reached.functions.insert(function) {
                    let mentions = self.mentions.entry(function).or_insert_with(|| Mentions::of(program, function));
                    variables.extend(&mentions.variables);
                    functions.extend(mentions.callees.iter().chain(&mentions.closures));
                }
            } else {
                return reached;
            }
        }
    }
}

fn may_hold_closure(types: &Types, ty: TypeId) -> bool {
    // The set ends the search in a recursive type.
    let (mut pending, mut seen) = (vec![(ty, false)], FxHashSet::default());
    while let Some((ty, in_collection)) = pending.pop() {
        if !seen.insert((ty, in_collection)) {
            continue;
        }
        let kind = types.get(ty);
        let in_collection = match kind {
            Type::Function(_) | Type::Class(_) | Type::Object | Type::Parameter(_) | Type::Error => return true,
            // A collection keeps the type that it was made with, so its items may have entries that this type hides.
            Type::Tuple(_) | Type::Record(_) if in_collection => return true,
            Type::Collection(_) => true,
            Type::Tuple(_) | Type::Record(_) | Type::Union(_) => in_collection,
            Type::Never
            | Type::Void
            | Type::Null
            | Type::Bool(_)
            | Type::Int(_)
            | Type::Float(_)
            | Type::Str(_)
            | Type::Atom(_) => continue,
        };
        pending.extend(kind.parts().into_iter().map(|part| (part, in_collection)));
    }
    false
}
