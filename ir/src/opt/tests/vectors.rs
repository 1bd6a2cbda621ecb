//! Which loops are vectorised, and into what.

use insta::assert_snapshot;

use super::{after, simplify};
use crate::opt::{RemarkKind, VectorObstacle, vectorise};

/// Wraps a body, which takes `total` to `result`, in a counted loop over the buffers `a` and `b`.
fn vectorised(class: &str, body: &str) -> (RemarkKind, String) {
    let before = format!(
        "function f -> {class} {{
        b0(a, b, n, start {class}):
            jump b1(0, start)
        b1(i, total {class}) loop0:
            next = add i, 1
            {body}
            more = lt next, n
            branch more, b1(next, result), b2
        b2:
            return result
        }}"
    );
    let mut remarks = Vec::new();
    let text = after(&before, |function, context| {
        simplify(function, context);
        vectorise::run(function, context);
        crate::opt::tidy::run(function);
        simplify(function, context);
        remarks = std::mem::take(&mut context.remarks);
    });
    (remarks[0].kind, text)
}

#[test]
fn bytes_take_sixteen_lanes_unless_the_lists_overlap() {
    let (remark, text) = vectorised(
        "word",
        "source = offset 1 a, i
        byte = load item<0:1>+0:u8 source
        raised = add byte, 40
        bright = min raised, 255
        target = offset 1 b, next
        store item<0:1>+0:u8 target, bright
        result = add total, bright",
    );
    assert_eq!(remark, RemarkKind::Vectorised { lanes: 16 });
    assert_snapshot!(text, @"
    function f -> word {
    b0(v0, v1, v2, v3):
        v4 = add v2, -1
        v5 = ult v4, 2147483648
        v6 = ge v4, 16
        branch v6, b1, b6(0, v3)
    b1:
        branch v5, b2, b6(0, v3)
    b2:
        v7 = offset 1 v1, 1
        v8 = sub v0, v7
        v9 = add v8, 15
        v10 = ugt v9, 30
        v11 = eq v8, 0
        v12 = or v10, v11
        branch v12, b3, b6(0, v3)
    b3:
        v13 = and v4, -16
        v14 vector = splat.i8 40
        v15 vector = splat.i64 0
        jump b4(0, v15)
    b4(v16, v17 vector) loop0:
        v18 = offset 1 v0, v16
        v19 vector = load+0.u8 v18
        v20 = offset 1 v7, v16
        v21 vector = saturating_add.u8 v19, v14
        store+0.u8 v20, v21
        v22 = add v16, 16
        v23 vector = sum_pairs.u8 v21
        v24 vector = sum_pairs.i16 v23
        v25 vector = widen_low.u32 v24
        v26 vector = widen_high.u32 v24
        v27 vector = add.i64 v25, v26
        v28 vector = add.i64 v27, v17
        v29 = lt v22, v13
        branch v29, b4(v22, v28), b5
    b5:
        v30 = extract[0].i64 v28
        v31 = add v3, v30
        v32 = extract[1].i64 v28
        v33 = add v31, v32
        jump b6(v13, v33)
    b6(v34, v35) loop0:
        v36 = add v34, 1
        v37 = offset 1 v0, v34
        v38 = load item<0:1>+0:u8 v37
        v39 = add v38, 40
        v40 = min v39, 255
        v41 = offset 1 v1, v36
        store item<0:1>+0:u8 v41, v40
        v42 = add v35, v40
        v43 = lt v36, v2
        branch v43, b6(v36, v42), b7
    b7:
        return v42
    }
    ");
}

#[test]
fn what_cannot_be_reordered_is_left_and_explained() {
    let load = |storage, class| format!("at = offset 8 a, i\n x {class} = load item<0:8>+0:{storage} at\n");
    const OVERLAPPING: &str = "to = offset 8 a, next\n store item<0:8>+0:i64 to, x\n result = add total, x";
    let cases = [
        ("float", load("f64", "float") + "result float = fadd total, x", VectorObstacle::FloatOrder),
        ("word", load("i64", "") + "more = mul total, 31\n result = add more, x", VectorObstacle::Dependence),
        ("word", load("i64", "") + "guard ne void x, 0\n result = add total, x", VectorObstacle::Checks),
        ("word", load("i64", "") + "result = load item<0:8>+0:i64 x", VectorObstacle::Scattered),
        ("word", load("i64", "") + OVERLAPPING, VectorObstacle::Dependence),
        ("word", "result = xor total, i".to_owned(), VectorObstacle::NoLists),
    ];
    for (class, body, obstacle) in cases {
        assert_eq!(vectorised(class, &body).0, RemarkKind::NotVectorised(obstacle), "{body}");
    }
}
