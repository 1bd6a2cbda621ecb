% The methods of strings that are built from others.

%%% Whether the part occurs in the text. %%%
public function `str.contains`(this: str, part: str): bool => this.find.(part) != null;
