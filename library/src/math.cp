% The mathematical functions that are built from operators.

%%% Whether the number is `nan`, which `==` cannot tell. %%%
public function is_nan(x: float): bool => x != x;
