//! `std:process`: running other programs.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_runtime::heap::{require_room, room_to_copy};
use counterpoint_runtime::native::{Context, List, Made, Record};
use counterpoint_runtime::platform::Finished;
use counterpoint_runtime::{Failure, Outcome, natives};

use super::cannot;

natives!(
    /// `run`, with the environment as two lists.
    #[native(
        "private run_command(command: str[], input: str, folder: str?, names: str[], values: str[]): \
         [status: int, stdout: str, stderr: str]",
        External(&[Run]),
    )]
    fn run_command<'h>(
        cx: &mut Context<'h>,
        command: List<'h>,
        input: &str,
        folder: Option<&str>,
        names: List<'h>,
        values: List<'h>,
    ) -> Outcome<Made<'h>> {
        let (words, names, values) = (cx.strings(command)?, cx.strings(names)?, cx.strings(values)?);
        room_to_copy(words.iter().chain(&names).chain(&values).map(String::as_str).chain(folder))?;
        let Some((program, arguments)) = words.split_first() else {
            return Err(Failure::bad_argument("`run` needs a program, but the command is empty.".into()));
        };
        if let Some(word) = words.iter().chain(&names).chain(&values).find(|word| word.contains('\0')) {
            return Err(Failure::bad_argument(format!("{word:?} holds U+0000, which no program can be given.")));
        }
        if let Some(name) = names.iter().find(|name| name.is_empty() || name.contains('=')) {
            return Err(Failure::bad_argument(format!("{name:?} cannot be the name of an environment variable.")));
        }
        let mut command = Command::new(program);
        command.args(arguments).envs(names.iter().zip(&values));
        if let Some(folder) = folder {
            // The system's error would not say whether it is the folder or the program that is missing.
            let inside = if folder.is_empty() { "".into() } else { Path::new(folder).join(".") };
            inside.metadata().map_err(|error| cannot(&format!("run \"{program}\" in"), folder, &error))?;
            command.current_dir(folder);
        }

        let Finished { status, stdout, stderr } =
            cx.run(&mut command, input.as_bytes())?.map_err(|error| match error.kind() {
                ErrorKind::OutOfMemory => Failure::out_of_memory(cx.longest_text()),
                ErrorKind::NotFound if program.contains(' ') => Failure::hinted(
                    Code::Io,
                    format!("Cannot run \"{program}\": {}.", cause_of(&error)),
                    "There is no shell, so each argument is an item of its own, as in `[\"ls\", \"-l\"]`.",
                ),
                _ => cannot("run", program, &error),
            })?;
        // Each byte that is not UTF-8 becomes three, in a copy.
        let invalid = [&stdout, &stderr].into_iter().filter(|bytes| str::from_utf8(bytes).is_err());
        require_room(invalid.map(|bytes| 4 * bytes.len()).sum())?;
        let [stdout, stderr] = [&stdout, &stderr].map(|bytes| String::from_utf8_lossy(bytes));
        cx.make(Record(["status", "stdout", "stderr"], (i64::from(status), &*stdout, &*stderr)))
    }
);
