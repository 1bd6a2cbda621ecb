//! A function as the inliner weighs it.

use crate::abi;
use crate::opt::frequency::{Profile, estimate_frequencies, work_in};
use crate::opt::{Context, History, InlineObstacle, Options, Pass, expand, presize, reserve};
use crate::ssa::{FuncId, Function, Module, Op, Region, Value};

/// A lowered function this long is not worth preparing to learn its real size.
const HOPELESS: usize = 4000;
const SHORT: usize = 20;

/// Brings a lowered function into the form that the interpreter runs. The pipeline supplies it.
pub type Prepare = fn(&Module, &Function, &Options) -> Function;

pub struct Callee {
    pub id: FuncId,
    /// Ready to be copied. Its frequencies are those of one call.
    pub function: Function,
    /// Cold code counts for half, since it is compiled but does not crowd the hot path.
    pub size: usize,
    /// How many of its own instructions one call runs.
    pub work: f32,
    /// How many calls of other functions one call makes, leaving out short ones.
    pub other_calls: f32,
}

impl Callee {
    pub fn load(
        context: &mut Context,
        id: FuncId,
        options: &Options,
        prepare: Prepare,
    ) -> Result<Self, InlineObstacle> {
        let lowered = &context.module.functions[id];
        if lowered.insts.len() >= HOPELESS {
            return Err(InlineObstacle::TooLarge);
        }
        let (mut function, profile) = match context.snapshot.history(id) {
            History::NeverRan => return Err(InlineObstacle::Cold),
            History::Unknown => (prepare(context.module, lowered, options), Profile::default()),
            History::Ran { prepared, profile } => (prepared, profile),
        };
        estimate_frequencies(&mut function, &profile, context.chaos.as_mut().map(|random| random.u64(..)));
        let calls = function.blocks[function.entry()].frequency;
        function.blocks.values_mut().for_each(|block| block.frequency /= calls);

        let cold_size = function.size_of(function.blocks.keys().filter(|&block| function.blocks[block].cold));
        let size = function.size_of(function.blocks.keys()) - cold_size / 2;
        let work = work_in(&function, function.blocks.keys());
        let is_long = |other: FuncId| other != id && context.module.functions[other].insts.len() > SHORT;
        let other_calls = function.blocks.values().map(|block| {
            let ops = block.insts.iter().map(|&inst| &function.insts[inst].op);
            block.frequency * ops.filter(|op| matches!(**op, Op::Call(other) if is_long(other))).count() as f32
        });
        let other_calls = other_calls.sum();
        if options.runs(Pass::Reserve) {
            presize::run(&mut function);
            reserve::run(&mut function);
        }
        expand::run(&mut function);
        Ok(Self { id, function, size, work, other_calls })
    }

    /// How often one call goes on to call arguments that show which function they are, if it calls any such.
    pub fn calls_of_known_closures(&self, caller: &Function, arguments: &[Value]) -> Option<f32> {
        let given = || self.function.parameters().iter().zip(arguments);
        let is_known = |closure| given().any(|(&parameter, &value)| parameter == closure && is_known(caller, value));
        let calls = self.function.blocks.values().flat_map(|block| {
            let insts = block.insts.iter().map(|&inst| &self.function.insts[inst]);
            insts.filter(|call| call.op == Op::CallClosure && is_known(call.arguments[0])).map(|_| block.frequency)
        });
        calls.reduce(|a, b| a + b)
    }
}

fn is_known(function: &Function, closure: Value) -> bool {
    match function.definition(closure).map(|data| &data.op) {
        Some(Op::Closure(_) | Op::Word(_)) => true,
        Some(Op::New { fields, .. }) => {
            fields.iter().any(|field| field.region == Region::Fixed && field.offset == abi::closure::FUNCTION)
        }
        _ => false,
    }
}
