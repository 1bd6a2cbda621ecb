% The methods of strings that are built from others.

%%% What comes before the first separator and what comes after it, or `null` if there is none. %%%
public function `str.split_once`(this: str, separator: str): [str, str]? {
	let at = this.find.(separator);
	if at == null then {
		return null;
	};
	return [this.slice.(0, at), this.slice.(at + separator.count)];
}
