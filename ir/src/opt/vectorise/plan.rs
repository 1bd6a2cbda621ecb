//! Sorts the values of a loop by how they change from iteration to iteration, and finds what stops it being vectorised.

use rustc_hash::FxHashMap;

use crate::analysis::{Location, Loop, is_removable};
use crate::builtin::Effect;
use crate::opt::VectorObstacle;
use crate::opt::counted::Counted;
use crate::opt::edit::Nest;
use crate::ssa::{Access, Block, Class, Function, Inst, InstData, IntOp, Op, Region, Storage, VECTOR_BYTES, Value};

/// With fewer iterations at once, the loop's own overhead eats the gain.
const MIN_LANES: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The same on every iteration.
    Uniform,
    /// One more on each iteration.
    Linear,
    /// The address of the next item on each iteration.
    Address { stride: u32 },
    /// Computed from this iteration's items, of which the widest has this many bytes.
    Varying { widest: u32 },
    /// Depends on earlier iterations.
    Carried,
}

pub struct VectorPlan {
    pub body: Block,
    pub counted: Counted,
    /// Of the values that the body defines; all others are uniform.
    pub kinds: FxHashMap<Value, Kind>,
    /// The loads and stores of items, in order.
    pub accesses: Vec<(Inst, Access)>,
    /// How many iterations are made at once.
    pub lanes: u32,
}

impl VectorPlan {
    pub fn new(function: &Function, nest: &Nest, id: Loop, counted: Option<Counted>) -> Result<Self, VectorObstacle> {
        let [body] = nest.loops[id].blocks[..] else {
            let mut insts = nest.loops[id].blocks.iter().flat_map(|&block| &function.blocks[block].insts);
            let appends = insts.any(|&inst| matches!(function.insts[inst].op, Op::Grow(_)));
            return Err(if appends { VectorObstacle::Calls } else { VectorObstacle::Branches });
        };
        let counted =
            counted.filter(|counted| counted.counter.known_step == Some(1)).ok_or(VectorObstacle::NotCounted)?;
        let mut kinds: FxHashMap<_, _> =
            function.blocks[body].parameters.iter().map(|&value| (value, Kind::Carried)).collect();
        let by_one = counted.inductions.iter().filter(|induction| induction.known_step == Some(1));
        kinds.extend(by_one.map(|induction| (induction.parameter, Kind::Linear)));

        let mut plan = Self { body, counted, kinds, accesses: Vec::new(), lanes: 0 };
        for &inst in &function.blocks[body].insts {
            let kind = plan.classify(function, inst)?;
            plan.kinds.extend(function.insts[inst].results.iter().map(|&result| (result, kind)));
        }
        let streams =
            plan.accesses.iter().filter(|(inst, _)| plan.kind(function.insts[*inst].arguments[0]) != Kind::Uniform);
        let narrowest = streams.map(|(_, access)| access.storage.size()).min().ok_or(VectorObstacle::NoLists)?;
        plan.lanes = MIN_LANES.max(VECTOR_BYTES / narrowest);
        if plan.always_overlaps(function) { Err(VectorObstacle::Dependence) } else { Ok(plan) }
    }

    /// Whether a store is sure to be to an item that another of the iterations made with it uses.
    fn always_overlaps(&self, function: &Function) -> bool {
        let position = |inst: Inst| function.item_position(function.insts[inst].arguments[0]);
        let mut stores = self.accesses.iter().filter(|&&(inst, _)| matches!(function.insts[inst].op, Op::Store(_)));
        stores.any(|&(store, _)| {
            let mut distances =
                self.accesses.iter().filter_map(|&(other, _)| position(store).distance_to(position(other)));
            distances.any(|items| (1..self.lanes.into()).contains(&items.unsigned_abs()))
        })
    }

    pub fn kind(&self, value: Value) -> Kind {
        self.kinds.get(&value).copied().unwrap_or(Kind::Uniform)
    }

    /// The bytes in the widest item that a value is computed from.
    pub fn widest(&self, value: Value) -> u32 {
        if let Kind::Varying { widest } = self.kind(value) { widest } else { 0 }
    }

    fn classify(&mut self, function: &Function, inst: Inst) -> Result<Kind, VectorObstacle> {
        let InstData { op, arguments, .. } = &function.insts[inst];
        let kinds: Vec<Kind> = arguments.iter().map(|&value| self.kind(value)).collect();
        match (op, &kinds[..]) {
            (Op::Guard(..) | Op::Index, _) => Err(VectorObstacle::Checks),
            // A vector loop goes once through a list, so it ends soon enough without polling.
            (Op::Poll, _) => Ok(Kind::Uniform),
            (&Op::StoreGlobal(global), _) => self.overwritten(function, Location::Global(global)),
            (
                &Op::Store(access @ Access { region: Region::Cell(_) | Region::Field(_) | Region::List(_), .. }),
                [Kind::Uniform, _],
            ) => self.overwritten(function, Location::Slot(access)),
            (&Op::Load(access), [Kind::Uniform]) => {
                self.accesses.push((inst, access));
                Ok(Kind::Uniform)
            }
            (&Op::Load(access) | &Op::Store(access), &[Kind::Address { stride }, ..])
                if stride == access.storage.size() && access.storage != Storage::Ref =>
            {
                self.accesses.push((inst, access));
                Ok(Kind::Varying { widest: stride })
            }
            (Op::Load(_) | Op::Store(_), _) => Err(VectorObstacle::Scattered),
            (Op::Builtin(builtin), _) if builtin.effect() != Effect::Pure => Err(VectorObstacle::Calls),
            _ if !is_removable(op) || op.makes_object() => Err(VectorObstacle::Calls),
            _ if kinds.iter().all(|&kind| kind == Kind::Uniform) => Ok(Kind::Uniform),
            _ if kinds.contains(&Kind::Carried) => Ok(Kind::Carried),
            (&Op::Offset { stride }, [Kind::Uniform, Kind::Linear]) => Ok(Kind::Address { stride }),
            (Op::Int(IntOp::Add | IntOp::Sub), [Kind::Linear, Kind::Uniform]) => Ok(Kind::Linear),
            (Op::Int(IntOp::Add), [Kind::Uniform, Kind::Linear]) => Ok(Kind::Linear),
            _ => Ok(Kind::Varying { widest: arguments.iter().map(|&value| self.widest(value)).max().unwrap_or(0) }),
        }
    }

    /// A store to one variable can be left to the scalar loop, which always makes the last iteration, if nothing reads it.
    fn overwritten(&self, function: &Function, place: Location) -> Result<Kind, VectorObstacle> {
        let is_read = function.blocks[self.body]
            .insts
            .iter()
            .any(|&inst| Location::read_by(&function.insts[inst].op) == Some(place));
        if is_read { Err(VectorObstacle::Dependence) } else { Ok(Kind::Carried) }
    }

    /// Why a value that is carried round the loop cannot be gathered from its lanes.
    pub fn obstacle_of(function: &Function, carried: Value) -> VectorObstacle {
        if function.class(carried) == Class::Float { VectorObstacle::FloatOrder } else { VectorObstacle::Dependence }
    }
}
