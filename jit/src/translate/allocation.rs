//! Inline allocation, and the growth of lists.

use std::mem::offset_of;

use counterpoint_ir::abi;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Access, Block, Class, InstData, Op, Shape, Storage, Value};
use counterpoint_runtime::heap::{Run, SizeClass};
use counterpoint_runtime::vm::SiteKind;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::{TRUSTED, Translator, WORD};
use crate::services::{self, Allocate, Grow, Refill, Reserve};

const CURSOR: i32 = offset_of!(Run, cursor) as i32;
const LIMIT: i32 = offset_of!(Run, limit) as i32;

/// A small buffer that is made in one object with the header of its list.
#[derive(Clone, Copy)]
pub struct JointList {
    header: Value,
    /// Once the buffer has been made.
    object: Option<ir::Value>,
}

impl Translator<'_, '_> {
    /// Finds the lists whose header is made straight after a small buffer.
    pub(super) fn note_joint_lists(&mut self, block: Block) {
        let insts = self.function.blocks[block].insts.iter().map(|&inst| &self.function.insts[inst]);
        let mut latest: Option<(Value, u32)> = None;
        for InstData { op, arguments, results, .. } in insts {
            let Op::New { size, .. } = op else { continue };
            if let Some((buffer, size)) = latest.replace((results[0], *size))
                && op.new_list().is_some()
                && arguments[0] == buffer
                && abi::list::SIZE + size <= abi::list::MAX_JOINT_SIZE
            {
                self.joint_lists.insert(buffer, JointList { header: results[0], object: None });
            }
        }
    }

    pub(super) fn grow(&mut self, list: Value, shape: Shape) {
        self.mark(SiteKind::Allocation);
        let arguments = [self.value(list), self.word(services::pack(shape))];
        self.service(services::preserving::<Grow>(self.has_floats), &arguments, None);
    }

    pub(super) fn reserve(&mut self, list: Value, shape: Shape, items: Value) {
        self.mark(SiteKind::Allocation);
        let arguments = [self.value(list), self.word(services::pack(shape)), self.value(items)];
        self.service(services::preserving::<Reserve>(self.has_floats), &arguments, None);
    }

    pub(super) fn new_object(&mut self, size: u32, fields: &[Access], inst: &InstData) -> ir::Value {
        let (result, values) = (inst.results[0], &inst.arguments);
        let joint = values.first().and_then(|buffer| self.joint_lists.get(buffer)).filter(|list| list.header == result);
        let object = match joint.and_then(|list| list.object) {
            Some(object) => object,
            None if self.joint_lists.contains_key(&result) => self.joint_buffer(result, size, fields),
            None => self.allocate(size, fields.iter().any(|field| field.storage == Storage::Ref)),
        };
        let mut zeros = Vec::new();
        for (&field, &value) in fields.iter().zip(values) {
            if field.storage.size() == WORD && self.function.constant_word(value) == Some(0) {
                zeros.push(field.offset);
            } else {
                self.write(field, object, value);
            }
        }
        self.clear_words(object, zeros);
        object
    }

    fn joint_buffer(&mut self, buffer: Value, size: u32, fields: &[Access]) -> ir::Value {
        let object = self.allocate(abi::list::SIZE + size, true);
        self.joint_lists.entry(buffer).and_modify(|list| list.object = Some(object));
        let is_written =
            |&offset: &u32| fields.iter().any(|field| field.offset == offset && field.storage.size() == WORD);
        let unwritten = (0..size).step_by(WORD as usize).filter(|offset| !is_written(offset));
        self.clear_words(object, unwritten.map(|offset| abi::list::SIZE + offset).collect());
        self.builder.ins().iadd_imm_u(object, i64::from(abi::list::SIZE))
    }

    /// Stores zeros in the words at these offsets, two at a time where they are neighbours.
    fn clear_words(&mut self, object: ir::Value, mut offsets: Vec<u32>) {
        offsets.sort_unstable();
        let mut vector = None;
        for words in offsets.chunk_by(|a, b| a + WORD == *b).flat_map(|run| run.chunks(2)) {
            let zero = match words {
                [_] => self.word(0),
                _ => *vector.get_or_insert_with(|| {
                    let bytes = self.builder.func.dfg.constants.insert(vec![0; I8X16.bytes() as usize].into());
                    self.builder.ins().vconst(I8X16, bytes)
                }),
            };
            self.builder.ins().store(TRUSTED, zero, object, words[0].cast_signed());
        }
    }

    /// `TextBlank`, which takes a cell of the size that it needs with no branch on that, unless it is large.
    pub(super) fn blank_text(&mut self, inst: &InstData) {
        let (sized, fitting, slow, done) = (self.new_block(), self.new_block(), self.cold_block(), self.new_block());
        let (count, overhead) = (self.value(inst.arguments[0]), abi::text::HEAD + abi::text::WORD);
        let most = self.word((SizeClass::LAST_LINEAR - overhead as usize) as u64);
        let is_small = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, count, most);
        self.builder.ins().brif(is_small, sized, &[], slow, &[]);

        self.builder.switch_to_block(sized);
        let padded = self.builder.ins().iadd_imm_u(count, i64::from(overhead + WORD - 1));
        let whole_words = self.word(!u64::from(WORD - 1));
        let size = self.builder.ins().band(padded, whole_words);
        let run = self.unscanned_run(size);
        let start = self.builder.ins().load(I64, TRUSTED, run, CURSOR);
        let (end, limit) = (self.builder.ins().iadd(start, size), self.builder.ins().load(I64, TRUSTED, run, LIMIT));
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        self.builder.ins().brif(fits, fitting, &[], slow, &[]);

        self.builder.switch_to_block(fitting);
        self.builder.ins().store(TRUSTED, end, run, CURSOR);
        let bytes = self.builder.ins().iadd_imm_u(start, i64::from(abi::text::HEAD));
        self.builder.ins().store(TRUSTED, bytes, start, abi::text::BYTES.cast_signed());
        // The count is written as a whole word, which clears the state.
        self.builder.ins().store(TRUSTED, count, start, abi::text::COUNT.cast_signed());
        self.builder.ins().jump(done, &[start.into()]);

        self.builder.switch_to_block(slow);
        self.call_builtin(Builtin::TextBlank, inst);
        let made = self.value(inst.results[0]);
        self.builder.ins().jump(done, &[made.into()]);

        self.values[inst.results[0]] = Some(self.builder.append_block_param(done, I64));
        self.builder.switch_to_block(done);
        self.mark(SiteKind::Plain);
    }

    /// The address of the run for a size in whole words, among those that rise by a word. They lie evenly spaced.
    fn unscanned_run(&mut self, size: ir::Value) -> ir::Value {
        let [last, before] = [0, WORD as usize].map(|less| {
            let class = SizeClass::of(SizeClass::LAST_LINEAR - less, false).expect("the size is small");
            self.addresses.runs[class.index()]
        });
        let scale = (last - before) / WORD as usize;
        let (origin, offset) =
            (self.word((last - scale * SizeClass::LAST_LINEAR) as u64), self.multiply(size, scale as i64));
        self.builder.ins().iadd(origin, offset)
    }

    fn allocate(&mut self, size: u32, scanned: bool) -> ir::Value {
        let object = match SizeClass::of(size as usize, scanned) {
            Some(class) => self.bump(class),
            None => {
                self.mark(SiteKind::Allocation);
                let arguments = [self.word(size.into()), self.word(scanned.into())];
                let call = self.service(services::plain::<Allocate>(), &arguments, Some(Class::Word));
                self.builder.inst_results(call)[0]
            }
        };
        self.mark(SiteKind::Plain);
        object
    }

    fn bump(&mut self, class: SizeClass) -> ir::Value {
        let (refill, done) = (self.cold_block(), self.new_block());
        let (start, end, run) = self.take_cell(class);
        let limit = self.builder.ins().load(I64, TRUSTED, run, LIMIT);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        self.builder.ins().brif(fits, done, &[start.into()], refill, &[]);

        self.builder.switch_to_block(refill);
        self.mark(SiteKind::Allocation);
        let index = self.word(class.index() as u64);
        self.service(services::preserving::<Refill>(self.has_floats), &[index], None);
        let (start, ..) = self.take_cell(class);
        self.builder.ins().jump(done, &[start.into()]);

        let object = self.builder.append_block_param(done, I64);
        self.builder.switch_to_block(done);
        object
    }

    /// Gives the start and end of the next cell, and the address of its run. A run whose cursor passes its limit is spent.
    fn take_cell(&mut self, class: SizeClass) -> (ir::Value, ir::Value, ir::Value) {
        let run = self.word(self.addresses.runs[class.index()] as u64);
        let start = self.builder.ins().load(I64, TRUSTED, run, CURSOR);
        let end = self.builder.ins().iadd_imm_u(start, class.size() as i64);
        self.builder.ins().store(TRUSTED, end, run, CURSOR);
        (start, end, run)
    }
}
