//! The REPL on a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::Child;
use std::ptr;

use crate::support::Sandbox;

const HISTORY: &str = "counterpoint/history";
/// Ctrl-P, which steps over an entry of several lines at once.
const PREVIOUS: &str = "\x10";

struct Terminal {
    repl: Child,
    /// Takes keys, and gives what is drawn.
    screen: File,
}

impl Terminal {
    fn open(sandbox: &Sandbox) -> Self {
        Self::with_no_color(sandbox, "")
    }

    fn with_no_color(sandbox: &Sandbox, no_color: &str) -> Self {
        let (mut screen, mut device) = (0, 0);
        // SAFETY: the call fills in two new descriptors, which the files then own.
        let (screen, device) = unsafe {
            assert_eq!(libc::openpty(&mut screen, &mut device, ptr::null_mut(), ptr::null(), ptr::null()), 0);
            (File::from_raw_fd(screen), File::from_raw_fd(device))
        };
        // The copies are closed on `exec`, so the REPL does not keep its own terminal open if the test fails.
        let copy = |file: &File| file.try_clone().unwrap();
        let [screen, device] = [screen, device].map(|file| copy(&file));
        let mut command = sandbox.command(&[]);
        command.env("TERM", "xterm").env("NO_COLOR", no_color).env("XDG_STATE_HOME", sandbox.path("."));
        let repl = command.stdin(copy(&device)).stdout(copy(&device)).stderr(device).spawn().unwrap();
        let mut terminal = Self { repl, screen };
        terminal.await_prompt();
        terminal
    }

    /// Gives what was drawn before it.
    fn await_prompt(&mut self) -> String {
        // The line editor switches bracketed paste on when it starts to read a line.
        let mut drawn = Vec::new();
        while !drawn.ends_with(b"\x1b[?2004h") {
            let mut byte = [0];
            self.screen.read_exact(&mut byte).unwrap();
            drawn.extend(byte);
        }
        String::from_utf8(drawn).unwrap()
    }

    fn enter(&mut self, keys: &str) -> String {
        write!(self.screen, "{keys}\r").unwrap();
        self.await_prompt()
    }

    fn quit(mut self) {
        write!(self.screen, "quit\r").unwrap();
        assert!(self.repl.wait().unwrap().success());
    }
}

#[test]
fn a_history_of_the_first_release_opens_whole() {
    let saved = include_str!("fixtures/history-0.1.0");
    let sandbox = Sandbox::new().with(HISTORY, saved);
    let mut terminal = Terminal::open(&sandbox);
    // Each recalled entry is added again, so six steps back is always the next one.
    let drawn: Vec<_> = (0..6).map(|_| terminal.enter(&PREVIOUS.repeat(6))).collect();
    assert!(drawn[2].contains("\"café 😀\": \"café 😀\"") && drawn[5].contains("2101"), "{drawn:#?}");
    assert!(terminal.enter("next.(twice.(total))").contains("85: int"));
    terminal.quit();

    let entries = saved.strip_prefix("#V2\n").unwrap();
    assert_eq!(sandbox.read(HISTORY), format!("{saved}{entries}next.(twice.(total))\n"));
}

#[test]
fn input_is_coloured_unless_that_is_switched_off() {
    let sandbox = Sandbox::new();
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut terminal = Terminal::with_no_color(&sandbox, no_color);
        let drawn = terminal.enter("let s = 'a'");
        assert_eq!([drawn.contains("\x1b[35mlet\x1b[0m"), drawn.contains("\x1b[0m")], [is_coloured; 2], "{drawn:?}");
        terminal.quit();
    }
}

#[test]
fn a_wide_value_is_laid_out_over_lines() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    let drawn = terminal.enter("List.filled.(2, [text= 'x'.repeat.(50)])");
    let row = format!("  [text= \"{}\"],\r\n", "x".repeat(50));
    assert!(drawn.contains(&format!("[\r\n{row}{row}]: ")), "{drawn:?}");
    terminal.quit();
}

#[test]
fn tab_completes_after_any_expression_and_defines_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.enter("function pupils(): [surname: str][] => [[surname= 'ada']]");
    assert!(terminal.enter("pupi\t.().[0].surn\t.upp\t.()").contains("\"ADA\": str"));
    assert!(terminal.enter(":ty\t pupils.().cou\t").contains("\r\nint\r\n"));
    // A name from an earlier line of the same input is known too.
    terminal.enter("if true then { let local = [inner= 41];");
    assert!(terminal.enter("print.(local.inn\t + 1); }").contains("42\r\n"));
    terminal.enter("let unsent = [key= 1]; unsent.k\t\x15");
    assert!(terminal.enter("unsent").contains("2101"));
    terminal.quit();
}
