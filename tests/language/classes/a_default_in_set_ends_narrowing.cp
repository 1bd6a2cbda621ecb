class Note { text: str? = "a"; }
let note = Note.();
function erase(): int {
	note.text = null;
	return 1;
}

let marks: mut int[] = [0, 0];
set (_, marks.[(note.text || panic.("empty")).count] ?= erase.()) = [1];
print.(note.text.count); % error: 2304
