//! What `test` shows of a test's output and time.

use crate::support::Sandbox;

#[test]
fn quiet_shows_only_what_a_failing_test_wrote() {
    let tests = "print.('top');\n\
                 function test_good() { print.('good out'); eprint.('good err'); }\n\
                 function test_bad() { eprint.('bad err'); write.('bad out'); panic.('stop'); }\n\
                 function test_later() { print.('later'); }";
    let sandbox = Sandbox::new().with("a_test.cp", tests).with("b_test.cp", "print.('setting up'); panic.('early');");
    let outcome = sandbox.run(&["test", "--quiet"]);
    assert_eq!(
        outcome.stdout,
        "bad out\nFAILED  a_test.cp: test_bad\nsetting up\nFAILED  b_test.cp\n2 passed, 2 failed\n"
    );
    assert!(outcome.stderr.starts_with("bad err\n") && !outcome.stderr.contains("good err\n"), "{outcome:?}");
    outcome.fails_with(1, "stop");
    assert!(sandbox.run(&["test"]).stdout.starts_with("top\ngood out\nok "));
}

#[test]
fn quiet_keeps_the_end_of_a_flood() {
    let test = "function test_flood() { print.('x'.repeat.(9_000_000)); print.('last words'); panic.(''); }";
    let outcome = Sandbox::new().with("a_test.cp", test).run(&["test", "-q"]);
    assert!(outcome.stdout.len() < 5_000_000 && outcome.stdout.contains("x\nlast words\nFAILED"));
    assert!(outcome.stderr.contains("bytes of earlier output are left out"));
}

#[test]
fn a_slow_test_shows_its_time_even_when_quiet() {
    let test = "from 'std:time' import sleep; function test_slow() { sleep.(0.6); }";
    let report = Sandbox::new().with("a_test.cp", test).run(&["test", "--quiet"]).success();
    let time = report.strip_prefix("ok      a_test.cp: test_slow (").and_then(|rest| rest.split_once(" s)\n"));
    assert!(time.is_some_and(|(seconds, _)| seconds.parse::<f64>().unwrap() >= 0.6), "{report}");
}
