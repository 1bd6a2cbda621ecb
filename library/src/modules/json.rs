//! `std:json`: JSON whose shape is not known.

use counterpoint_runtime::native::{Any, Context, Made, Type};
use counterpoint_runtime::{Outcome, natives};

natives!(
    /// Reads a value as `parse_json` would read its JSON.
    #[native("private decode_json_value<T>(value: anything): T", Computes)]
    fn decode_json_value<'h>(cx: &mut Context<'h>, target: Type<'h>, value: Any<'h>) -> Outcome<Made<'h>> {
        cx.convert_through_json(value, target)
    }
);
