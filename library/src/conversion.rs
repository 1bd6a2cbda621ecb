//! Strings from other values.

use std::borrow::Cow;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::heap::require_room;
use counterpoint_runtime::native::{Context, List, Str};
use counterpoint_runtime::{Failure, Outcome, natives};

primitives! {
    /// The text form of a value, as a template gives it.
    ToStr("to_str(value: anything): str", Computes);
}

natives!(
    /// The digits of a number in a radix from 2 to 36, in lower case, after a `-` if it is negative.
    #[native("to_radix(n: int, radix: int): str", Computes)]
    fn to_radix<'h>(cx: &mut Context<'h>, n: i64, radix: i64) -> Outcome<Str<'h>> {
        let Ok(radix @ 2..=36) = u64::try_from(radix) else {
            return Err(Failure::bad_argument(format!("`to_radix` takes a radix in 2 ... 36, not {radix}.")));
        };
        let (mut digits, mut rest, mut start) = ([b'-'; 65], n.unsigned_abs(), 65);
        while rest > 0 || start == digits.len() {
            start -= 1;
            digits[start] = b"0123456789abcdefghijklmnopqrstuvwxyz"[(rest % radix) as usize];
            rest /= radix;
        }
        cx.text(&String::from_utf8_lossy(&digits[start - usize::from(n < 0)..]))
    }

    /// The string that has these bytes. Error 3502 unless they are UTF-8; `lossy` puts U+FFFD for what is not.
    #[native("from_bytes(bytes: (0 ... 255)[], $lossy: bool ?= false): str", Computes)]
    fn from_bytes<'h>(cx: &mut Context<'h>, bytes: List<'h>, lossy: bool) -> Outcome<Str<'h>> {
        cx.text_of_bytes(bytes, |bytes| match str::from_utf8(bytes) {
            Ok(text) => Ok(Cow::Borrowed(text)),
            // Each byte that is not UTF-8 becomes three, in a buffer that doubles.
            Err(_) if lossy => require_room(4 * bytes.len()).map(|()| String::from_utf8_lossy(bytes)),
            Err(error) => {
                let index = error.valid_up_to();
                let message = format!("Byte 0x{:02X}, at index {index}, is not valid UTF-8.", bytes[index]);
                Err(Failure::hinted(Code::Data, message, "Pass `lossy= true` to put U+FFFD there."))
            }
        })
    }
);
