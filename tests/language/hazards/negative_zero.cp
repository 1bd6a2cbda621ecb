% Identities that hold for integers do not hold for the sign of a float zero.
function forms(x: float): anything => [x + 0.0, x - 0.0, 0.0 - x, x * 0.0, x * 1.0, -x, min.(x, 0.0), max.(x, -0.0)];
print.(forms.(-0.0)); % prints: [0.0, -0.0, 0.0, -0.0, -0.0, 0.0, -0.0, -0.0]
print.(forms.(0.0)); % prints: [0.0, 0.0, 0.0, 0.0, 0.0, -0.0, 0.0, 0.0]
let var pick = 0.0;
for i from 0 to 3001 do { pick = if mod.(i, 2) == 0 then -0.0 else 0.0; };
print.([pick, -0.0 * 5, 0 * -1.0]); % prints: [-0.0, -0.0, -0.0]
