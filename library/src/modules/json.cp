%%% Any JSON value. Its objects keep the order of their keys, and its arrays and objects can be changed. %%%
public type Json = null | bool | int | float | str | mut Json[] | mut {str -> Json};

%%% The value as a `T`, by the rules of `parse_json`. It shares nothing with the original. %%%
public function from_json<T narrows Decodable>(value: Json): T => decode_json_value.<T>(value);
