---@alias Body {x: number, y: number, z: number, vx: number, vy: number, vz: number, mass: number}

local sqrt = math.sqrt

---@param bodies Body[]
---@return number
local function energy(bodies)
	local total = 0.0
	for i = 1, #bodies do
		local a = bodies[i]
		total = total + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
		for j = i + 1, #bodies do
			local b = bodies[j]
			local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
			total = total - a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
		end
	end
	return total
end

---@param bodies Body[]
---@param dt number
local function advance(bodies, dt)
	local count = #bodies
	for i = 1, count do
		local a = bodies[i]
		local x, y, z, vx, vy, vz, mass = a.x, a.y, a.z, a.vx, a.vy, a.vz, a.mass
		for j = i + 1, count do
			local b = bodies[j]
			local dx, dy, dz = x - b.x, y - b.y, z - b.z
			local square = dx * dx + dy * dy + dz * dz
			local pull = dt / (square * sqrt(square))
			vx = vx - dx * b.mass * pull
			vy = vy - dy * b.mass * pull
			vz = vz - dz * b.mass * pull
			b.vx = b.vx + dx * mass * pull
			b.vy = b.vy + dy * mass * pull
			b.vz = b.vz + dz * mass * pull
		end
		a.vx, a.vy, a.vz = vx, vy, vz
		a.x, a.y, a.z = x + dt * vx, y + dt * vy, z + dt * vz
	end
end

---@type Body[]
local bodies = { { x = 0.0, y = 0.0, z = 0.0, vx = 0.0, vy = 0.0, vz = 0.0, mass = 40.0 } }
for i = 1, 4 do
	local radius = 5.0 * i
	bodies[i + 1] = { x = radius, y = 0.0, z = 0.1 * i, vx = 0.0, vy = sqrt(40.0 / radius), vz = 0.0, mass = 0.01 / i }
end
print(string.format("%.9f", energy(bodies)))
for _ = 1, tonumber(arg[1]) do advance(bodies, 0.01) end
print(string.format("%.9f", energy(bodies)))
