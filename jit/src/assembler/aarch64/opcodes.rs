//! Opcodes, named after their mnemonics.
//!
//! Every instruction is 32 bits: an opcode, with the destination in bits 0 to 4 and the operands in bits 5 to 9 and 16 to 20.

// The forms that take an immediate or an extended register also take the stack pointer.
pub const ADD_IMMEDIATE: u32 = 0x9100_0000;
pub const SUB_IMMEDIATE: u32 = 0xd100_0000;
pub const SUBS_IMMEDIATE: u32 = 0xf100_0000;
pub const ADD_EXTENDED: u32 = 0x8b20_6000;
pub const SUBS_EXTENDED: u32 = 0xeb20_6000;
pub const ADD: u32 = 0x8b00_0000;
pub const SUB: u32 = 0xcb00_0000;
pub const AND: u32 = 0x8a00_0000;
pub const ORR: u32 = 0xaa00_0000;
pub const EOR: u32 = 0xca00_0000;
pub const MUL: u32 = 0x9b00_7c00;
pub const MSUB: u32 = 0x9b00_8000;
pub const SDIV: u32 = 0x9ac0_0c00;
pub const LSL: u32 = 0x9ac0_2000;
pub const LSR: u32 = 0x9ac0_2400;
pub const ASR: u32 = 0x9ac0_2800;
pub const ROR: u32 = 0x9ac0_2c00;
pub const ROR_32: u32 = 0x1ac0_2c00;
pub const RBIT: u32 = 0xdac0_0000;
pub const CLZ: u32 = 0xdac0_1000;
pub const CSEL: u32 = 0x9a80_0000;
pub const CSINC: u32 = 0x9a80_0400;
pub const MOVN: u32 = 0x9280_0000;
pub const MOVZ: u32 = 0xd280_0000;
pub const MOVK: u32 = 0xf280_0000;
/// These change the last operand of `ADD` or `AND`.
pub const TIMES_FOUR: u32 = 2 << 10;
pub const SIGN_ONLY: u32 = 2 << 22 | 63 << 10;

pub const FMOV: u32 = 0x1e60_4000;
pub const FMOV_FROM_WORD: u32 = 0x9e67_0000;
pub const FMOV_TO_WORD: u32 = 0x9e66_0000;
pub const FMUL: u32 = 0x1e60_0800;
pub const FDIV: u32 = 0x1e60_1800;
pub const FADD: u32 = 0x1e60_2800;
pub const FSUB: u32 = 0x1e60_3800;
pub const FSQRT: u32 = 0x1e61_c000;
pub const FCMP: u32 = 0x1e60_2000;
pub const SCVTF: u32 = 0x9e62_0000;
pub const FCVTZS: u32 = 0x9e78_0000;
pub const CNT_BYTES: u32 = 0x0e20_5800;
pub const ADDV_BYTES: u32 = 0x0e31_b800;

// A load or a store is one of these, with its size and the form of its offset.
pub const STR: u32 = 0x3800_0000;
pub const LDR: u32 = 0x3840_0000;
pub const LDR_SIGNED: u32 = 0x3880_0000;
pub const OF_FLOAT: u32 = 1 << 26;
pub const SCALED_OFFSET: u32 = 1 << 24;
pub const REGISTER_OFFSET: u32 = 0x0020_6800;
/// `stp a, b, [sp, -16]!` and `ldr a, [sp], 16`.
pub const PUSH_PAIR: u32 = 0xa9bf_03e0;
pub const POP_PAIR: u32 = 0xf841_07e0;

pub const B: u32 = 0x1400_0000;
pub const BL: u32 = 0x9400_0000;
pub const B_IF: u32 = 0x5400_0000;
pub const BR: u32 = 0xd61f_0000;
pub const BLR: u32 = 0xd63f_0000;
pub const RET: u32 = 0xd65f_0000;
pub const ADR: u32 = 0x1000_0000;
pub const NOP: u32 = 0xd503_201f;
