% The script of `cargo run --example reload`. Change it while that runs.
from "ship" import Order, Rocket, gravity, radio;

let target = 20.0;
radio.("""climbing to {{ target }} m""");

public function steer(rocket: Rocket): Order {
	let wanted = gravity.() + 0.5 * (target - rocket.height) - 1.5 * rocket.speed;
	return if wanted <= 0.0 then [kind= .COAST]
	else [kind= .BURN, percent= clamp.(int (wanted * 20.0), 0, 100)];
}
