%%%
Runs a program, with the other items as its arguments, and waits for it. There is no shell. `env` adds to the
environment. The output is decoded lossily, and if a signal ends the program its status is 128 plus the signal's number.
%%%
public function run(
	command: str[],
	$input: str ?= "",
	$folder?: str,
	$env: {str -> str} ?= {},
): [status: int, stdout: str, stderr: str] =>
	run_command.(command, input, folder, env.keys.(), env.values.());
