% The methods of strings that are built from others.

%%% Whether the part occurs in the text. %%%
public function `str.contains`(this: str, part: str): bool => this.find.(part) != null;

%%% What comes before the first separator and what comes after it, or `null` if there is none. %%%
public function `str.split_once`(this: str, separator: str): [str, str]? {
	let at = this.find.(separator);
	if at == null then {
		return null;
	};
	return [this.slice.(0, at), this.slice.(at + separator.count)];
}
