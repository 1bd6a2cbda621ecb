%%% The lines of a file, read one at a time. %%%
public class Lines {
	new (private readonly path: str, encoding?: str, lossy: bool ?= false) {
		open_lines.(this, path, encoding, lossy);
	}

	%%% The next line without its line end, or `null` after the last. After an error it goes on with the following line. %%%
	mut next(): str? => next_line.(this);

	%%% Closes the file before its end, after which there are no more lines. %%%
	mut close(): void {
		close_resource.(this);
	}
}

%%% A file that is being written, through a buffer. %%%
public class Writer {
	new (private readonly path: str) {
		open_writer.(this, path);
	}

	%%% Writes the text form of a value. %%%
	mut write(value: anything): void {
		write_text.(this, this.path, to_str.(value), "");
	}

	%%% Writes the text form of a value, and a newline. %%%
	mut print(value: anything): void {
		write_text.(this, this.path, to_str.(value), "\n");
	}

	%%% Writes out the buffer and closes the file. Closing it again does nothing. %%%
	mut close(): void {
		close_resource.(this);
	}
}

%%% Opens a text file to loop over in constant memory. It is decoded as by `read_line`, and `-` is standard input. %%%
public function lines(path: str, $encoding?: str, $lossy: bool ?= false): mut Lines =>
	Lines.(path, encoding, lossy);

%%% Makes a file, or empties one, to write to. %%%
public function create(path: str): mut Writer => Writer.(path);
