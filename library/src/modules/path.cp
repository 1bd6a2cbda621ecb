%%% The path of the main file, as it was given. %%%
public let script: str = script_path.();
