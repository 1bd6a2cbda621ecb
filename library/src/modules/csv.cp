%%% The rows of a CSV file, which `read_csv` gives. %%%
public class Rows<T narrows Row> {
	new (path: str, separator?: str, encoding?: str) {
		open_rows.<T>(this, path, separator, encoding);
	}

	%%% The next row, or `null` after the last. After an error, it goes on with the following row. %%%
	mut next(): T? => next_row.<T>(this);

	%%% Closes the file, after which there are no more rows. Reaching the end does so too. %%%
	mut close(): void {
		close_resource.(this);
	}
}

%%% As `parse_csv`, but to loop over the rows of a file in constant memory. `-` is standard input. `encoding` is a WHATWG
label, for a file that has no byte order mark and is not UTF-8. %%%
public function read_csv<T narrows Row>(
	path: str,
	$separator?: str,
	$encoding?: str,
): mut Rows.<T> => Rows.<T>(path, separator, encoding);
