%%% The path of the main file as it was given, or of a built executable. %%%
public let script: str = script_path.();
