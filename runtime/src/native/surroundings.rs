//! What a native may ask of the program's surroundings: its streams, its arguments, the clock and chance.

use std::time::Duration;

use super::{Context, Str};
use crate::Outcome;
use crate::value::Sink;

impl<'h> Context<'h> {
    /// The arguments that the program was given.
    pub fn arguments(&mut self) -> &[String] {
        &self.runtime().arguments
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
    pub fn read_line(&mut self) -> Outcome<Option<Str<'h>>> {
        let runtime = self.runtime();
        let limit = runtime.longest_text();
        let Some((line, _)) = runtime.stdin.line(&mut runtime.store.stdout, limit)? else { return Ok(None) };
        let line = runtime.store.heap.build_text(line.len(), |writer| writer.push(line))?;
        self.new_text(|_| Ok(line)).map(Some)
    }

    /// The rest of standard input, with LF for every line end.
    pub fn read_stdin(&mut self) -> Outcome<Str<'h>> {
        self.new_text(|runtime| {
            let (limit, mut printer) = (runtime.longest_text(), runtime.printer(Sink::Text));
            while let Some((line, ended)) = runtime.stdin.line(&mut runtime.store.stdout, limit)? {
                runtime.store.write_text(&mut printer, line)?;
                printer.text.extend(ended.then_some('\n'));
                runtime.flush_or_reserve(&mut printer)?;
            }
            runtime.printed_text(printer)
        })
    }
}
