//! What a native may ask of the program's surroundings: its streams, its arguments, other processes, the clock and chance.

use std::io;
use std::process::Command;
use std::time::{Duration, Instant};

use super::{Context, Decoding, LineEnds, Permission, Str};
use crate::Outcome;
use crate::heap::Heap;
use crate::object::Text;
use crate::platform::{self, Finished, POLL_INTERVAL};
use crate::stream::{InputPosition, Opening};

impl<'h> Context<'h> {
    /// The arguments that the program was given.
    pub fn arguments(&mut self) -> &[String] {
        &self.runtime().arguments
    }

    /// Error 3503 if it is denied. This is for what only some arguments need; a native declares the rest.
    pub fn require(&mut self, permission: Permission) -> Outcome<()> {
        self.runtime().require(&[permission])
    }

    /// The path of the main file.
    pub fn script(&mut self) -> &str {
        &self.runtime().script
    }

    /// Fails if Ctrl-C or the time limit has asked the run to stop. A native that takes long calls this now and then.
    pub fn poll(&mut self) -> Outcome<()> {
        (self.runtime().poll)()
    }

    /// Waits, unless the run is asked to stop. What has been printed is written first.
    pub fn sleep(&mut self, duration: Duration) -> Outcome<()> {
        let start = Instant::now();
        self.runtime().stdout.flush_before_input()?;
        while let Some(left) = duration.checked_sub(start.elapsed()).filter(|left| !left.is_zero()) {
            self.poll()?;
            std::thread::sleep(left.min(POLL_INTERVAL));
        }
        Ok(())
    }

    /// Runs a command to its end, or ends it if the run is asked to stop. The inner error is the system's.
    pub fn run(&mut self, command: &mut Command, input: &[u8]) -> Outcome<io::Result<Finished>> {
        self.flush_stdout()?;
        let (poll, limit) = (self.runtime().poll.clone(), self.longest_text());
        let finished = self.with_descriptors(|| platform::run(command, input, limit, &|| poll().is_err()));
        poll().map(|()| finished)
    }

    /// The time since the program started.
    pub fn elapsed(&mut self) -> Duration {
        self.runtime().started.elapsed()
    }

    /// The program's one source of random numbers.
    #[inline]
    pub fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.runtime().random
    }

    pub fn write_stdout(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.runtime().stdout.write(bytes)
    }

    pub fn flush_stdout(&mut self) -> Outcome<()> {
        self.runtime().flush()
    }

    /// Standard output is flushed first, so that the two streams keep their order when they go to one place.
    pub fn write_stderr(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.flush_stdout()?;
        let stderr = &mut self.runtime().stderr;
        stderr.write(bytes).and_then(|()| stderr.flush())
    }

    /// The next line of standard input, without its line end.
    #[inline]
    pub fn read_line(&mut self, decoding: Decoding) -> Outcome<Option<Str<'h>>> {
        let runtime = self.runtime();
        let limit = runtime.longest_text();
        let Some(line) = runtime.stdin.line(decoding, &mut runtime.store.stdout, limit)? else { return Ok(None) };
        let line = runtime.store.text(line)?;
        self.new_text(|_| Ok(line)).map(Some)
    }

    /// Reads bytes of standard input as they are. Gives how many, which is zero at the end.
    pub fn read_stdin_bytes(&mut self, into: &mut [u8]) -> Outcome<usize> {
        let runtime = self.runtime();
        runtime.stdin.bytes(into, &mut runtime.store.stdout)
    }

    /// The rest of standard input.
    pub fn read_stdin(&mut self, decoding: Decoding, line_ends: LineEnds) -> Outcome<Str<'h>> {
        self.new_text(|runtime| {
            let (limit, store) = (runtime.longest_text(), &mut runtime.store);
            runtime.stdin.rest(decoding, &mut store.stdout, limit, |text| copy_text(&mut store.heap, text, line_ends))
        })
    }

    /// The text of a whole file, which an error calls by this name.
    pub fn decode_file(
        &mut self,
        name: &str,
        bytes: &[u8],
        decoding: Decoding,
        line_ends: LineEnds,
    ) -> Outcome<Str<'h>> {
        let ((opening, mark), mut buffer) = (Opening::of(bytes), String::new());
        let text = decoding.decode(opening, &bytes[mark..], &mut buffer, InputPosition { name, lines_before: 0 })?;
        self.new_text(|runtime| copy_text(&mut runtime.heap, text, line_ends))
    }
}

fn copy_text(heap: &mut Heap, text: &str, line_ends: LineEnds) -> Outcome<Text> {
    let searched = if line_ends == LineEnds::Kept { &[] } else { text.as_bytes() };
    let returns = || memchr::memchr_iter(b'\r', searched).map(|at| (at, searched.get(at + 1) == Some(&b'\n')));
    let dropped = returns().filter(|&(_, is_before_feed)| is_before_feed).count();
    heap.build_text(text.len() - dropped, |writer| {
        let mut start = 0;
        for (at, is_before_feed) in returns() {
            writer.push(&text[start..at]);
            writer.push(if is_before_feed { "" } else { "\n" });
            start = at + 1;
        }
        writer.push(&text[start..]);
    })
}
