//! Runs each program in `examples/` as its first comment says to.

use crate::support::{Outcome, Sandbox};

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn run(name: &str, arguments: &[&str], input: &str) -> Outcome {
    Sandbox::new().pipe(&[&["run", "--deny-warnings", &example(name)], arguments].concat(), input)
}

#[test]
fn a_script_that_needs_its_host_says_so_without_one() {
    assert!(run("reload/pilot.cp", &[], "").stderr.contains("Only the host can run this function."));
}

#[test]
fn motion_counts_the_pixels_that_moved() {
    assert_eq!(run("motion.cp", &["1"], "").success(), "at most 212160 of 307200 pixels moved\n");
}

#[test]
fn mandelbrot_is_symmetric_about_the_real_axis() {
    let picture = run("mandelbrot.cp", &[], "").success();
    let inside: Vec<_> = picture.lines().map(|row| row.matches('@').count()).collect();
    assert!(inside.len() == 32 && inside[0] == 0 && inside[15] > 30, "{picture}");
    assert!(inside.iter().eq(inside.iter().rev()), "{picture}");
}

#[test]
fn report_sums_the_good_lines_and_names_the_bad_one() {
    let outcome = run("report.cp", &[], &std::fs::read_to_string(example("requests.jsonl")).unwrap());
    assert!(outcome.stderr.starts_with("skipped line 5: user.age: 151 is not in 0 ... 150"), "{}", outcome.stderr);
    let expected = "/: 2 requests, 0 failed, 8.0 ms\n/cart: 2 requests, 1 failed, 48.0 ms\n\
        /session: 1 requests, 1 failed, never timed\n2 users\n";
    assert_eq!(outcome.success(), expected);
}

#[test]
fn words_are_counted_without_case_or_punctuation() {
    assert_eq!(run("words.cp", &["3"], "The CAFÉ, the café;\nb a the").success(), "3 the\n2 café\n1 a\n");
}

#[test]
fn words_are_counted_in_typeset_prose() {
    let prose = "“Caf\u{E9}”—don’t…\u{A0}‘cafe\u{301}’ – CAFE\u{301}, don't «ca\u{AD}f\u{E9}»";
    assert_eq!(run("words.cp", &[], prose).success(), "4 caf\u{E9}\n2 don't\n");
}

#[test]
fn sudoku_is_solved() {
    let solution = run("sudoku.cp", &[], "").success();
    let digits: Vec<u32> = solution.chars().filter_map(|digit| digit.to_digit(10)).collect();
    let groups: [fn(usize) -> usize; 3] = [|cell| cell / 9, |cell| cell % 9, |cell| cell / 27 * 3 + cell % 9 / 3];
    for group in groups {
        let mut seen = [0; 9];
        (0..81).for_each(|cell| seen[group(cell)] |= 1 << digits[cell]);
        assert_eq!(seen, [0b11_1111_1110; 9], "{solution}");
    }
    assert_eq!((digits[2], digits[3], digits[78]), (5, 3, 7));
}

#[test]
fn spheres_has_a_red_one_in_the_middle() {
    let sandbox = Sandbox::new();
    sandbox.run(&["run", "--deny-warnings", &example("spheres.cp"), "out.ppm"]).success();
    let numbers: Vec<u32> = sandbox.read("out.ppm").split_whitespace().skip(1).map(|n| n.parse().unwrap()).collect();
    let (pixels, _) = numbers[3..].as_chunks::<3>();
    assert_eq!((&numbers[..3], pixels.len()), (&[640, 400, 255][..], 640 * 400));
    let [red, green, _] = pixels[190 * 640 + 320];
    assert!(red > green + 40, "{red} {green}");
}

#[test]
fn routes_finds_the_shortest_and_passes_its_tests() {
    let route = run("routes/main.cp", &[&example("routes/roads.json"), "Ashby", "Eastmere"], "").success();
    assert_eq!(route, "28 km: Ashby -> Coldwater -> Brookfield -> Dunmoor -> Eastmere\n");
    Sandbox::new().run(&["test", &example("routes")]).success();
}
