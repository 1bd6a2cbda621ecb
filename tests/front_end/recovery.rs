//! Which type errors are still reported in a file with a syntax error.

use crate::errors;

#[test]
fn a_syntax_error_hides_no_error_of_a_statement_beside_it() {
    assert_eq!(errors("let a: int = 'x'; let b = ; let c: str = b; let d: str = 1;"), ["1:14", "1:27", "1:58"]);
    assert_eq!(errors("function f() { let a: int = 'x'; let b = ; let c: str = 1; }"), ["1:29", "1:42", "1:57"]);
}

#[test]
fn a_syntax_error_that_may_lose_a_narrowing_causes_no_other() {
    for lost in ["if n == null return 0;", "n = 1 +;", "assert.(n != null,,);"] {
        assert_eq!(errors(&format!("function f(var n: int?): int {{ {lost} return n + 1; }}")).len(), 1, "{lost}");
    }
}
