//! JSON. The runtime reads and writes it, since that goes by the layouts of types.

use counterpoint_runtime::native::{Any, Context, Made, Str, Type};
use counterpoint_runtime::{Outcome, natives};

natives!(
    /// Reads strict RFC 8259 straight into `T`. Arrays and objects may nest 500 deep.
    #[native("parse_json<T narrows Decodable>(text: str): T", Computes)]
    fn parse_json<'h>(cx: &mut Context<'h>, target: Type<'h>, text: &str) -> Outcome<Made<'h>> {
        cx.parse_json(text, target)
    }

    /// The value as JSON, with no spaces. Error 3502 for `nan`, an infinite float, a function or a cycle.
    #[native("to_json(value: anything): str", Computes)]
    fn to_json<'h>(cx: &mut Context<'h>, value: Any<'h>) -> Outcome<Str<'h>> {
        cx.to_json(value)
    }
);
