//! JSON. The runtime reads and writes it, since that goes by the layouts of types.

use counterpoint_runtime::native::{Any, Context, Made, Str, Type};
use counterpoint_runtime::{Outcome, natives};

/// The widest indent, as in JavaScript.
const SPACES: &str = "          ";

natives!(
    /// Reads strict RFC 8259 straight into `T`. Arrays and objects may nest 500 deep.
    #[native("parse_json<T narrows Decodable>(text: str, $null_as_absent: bool ?= false): T", Computes)]
    fn parse_json<'h>(cx: &mut Context<'h>, target: Type<'h>, text: &str, null_as_absent: bool) -> Outcome<Made<'h>> {
        cx.parse_json(text, target, null_as_absent)
    }

    /// The value as JSON. It has no spaces unless `indent` is positive: then each entry has a line, set in by that many
    /// for each level, and at most 10. Error 3502 for `nan`, an infinite float, a function or a cycle.
    #[native("to_json(value: anything, $indent: int ?= 0): str", Computes)]
    fn to_json<'h>(cx: &mut Context<'h>, value: Any<'h>, indent: i64) -> Outcome<Str<'h>> {
        let compact = cx.to_json(value)?;
        let indent = indent.clamp(0, SPACES.len() as i64) as usize;
        if indent == 0 {
            return Ok(compact);
        }
        let mut length = 0usize;
        lay_out(&compact, |piece, levels| length = length.saturating_add(piece.len() + levels * indent));
        cx.build_text(length, |writer| {
            lay_out(&compact, |piece, levels| {
                writer.push(piece);
                (0..levels).for_each(|_| writer.push(&SPACES[..indent]));
            });
        })
    }
);

/// Breaks JSON that has no spaces into lines, as `JSON.stringify` does. `write` is given each piece, and how many levels of
/// indentation follow it.
fn lay_out(json: &str, mut write: impl FnMut(&str, usize)) {
    let (bytes, mut depth, mut written, mut at) = (json.as_bytes(), 0, 0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        let (end, gap, levels) = match byte {
            b'"' => {
                while bytes[at] != b'"' {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
                at += 1;
                continue;
            }
            b'[' | b'{' if matches!(bytes[at], b']' | b'}') => {
                at += 1;
                continue;
            }
            b'[' | b'{' => {
                depth += 1;
                (at, "\n", depth)
            }
            b']' | b'}' => {
                depth -= 1;
                (at - 1, "\n", depth)
            }
            b',' => (at, "\n", depth),
            b':' => (at, " ", 0),
            _ => continue,
        };
        write(&json[written..end], 0);
        write(gap, levels);
        written = end;
    }
    write(&json[written..], 0);
}
