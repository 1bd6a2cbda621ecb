-- Vectors are pairs of numbers, which saves a table for each sum.
---@alias Ball {x: number, y: number, vx: number, vy: number, radius: number}

local BALLS, CELLS, CELL_SIZE, STEP, BOUNCE = 1500, 40, 5, 0.02, 0.95
local SIDE, GRAVITY_X, GRAVITY_Y = CELLS * CELL_SIZE, 0, -2
local abs, min, max, sqrt = math.abs, math.min, math.max, math.sqrt

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(low: number, high: number): number
local function random_between(low, high) return low + (high - low) * random_below(10007) / 10007 end

---@type fun(ball: Ball): number
local function mass(ball) return ball.radius * ball.radius end

---@type fun(): Ball
local function make_ball()
	local x, y = random_between(0, SIDE), random_between(0, SIDE)
	local vx, vy = random_between(-20, 20), random_between(-20, 20)
	return { x = x, y = y, vx = vx, vy = vy, radius = random_between(0.8, 2.4) }
end

---@type fun(place: number, speed: number, radius: number): number, number
local function rebound(place, speed, radius)
	if place < radius then return radius, abs(speed) end
	if place > SIDE - radius then return SIDE - radius, -abs(speed) end
	return place, speed
end

---@type fun(ball: Ball)
local function advance(ball)
	local vx, vy = ball.vx + GRAVITY_X * STEP, ball.vy + GRAVITY_Y * STEP
	ball.x, ball.vx = rebound(ball.x + vx * STEP, vx, ball.radius)
	ball.y, ball.vy = rebound(ball.y + vy * STEP, vy, ball.radius)
end

---@type fun(a: Ball, b: Ball): boolean
local function collide(a, b)
	local dx, dy, reach = b.x - a.x, b.y - a.y, a.radius + b.radius
	local squared = dx * dx + dy * dy
	if squared >= reach * reach or squared == 0 then return false end
	local scale = 1 / sqrt(squared)
	local nx, ny = dx * scale, dy * scale
	local closing = (a.vx - b.vx) * nx + (a.vy - b.vy) * ny
	if closing <= 0 then return false end
	local impulse = (1 + BOUNCE) * closing / (mass(a) + mass(b))
	local on_a, on_b = impulse * mass(b), impulse * mass(a)
	a.vx, a.vy = a.vx - nx * on_a, a.vy - ny * on_a
	b.vx, b.vy = b.vx + nx * on_b, b.vy + ny * on_b
	return true
end

---@type fun(balls: Ball[], grid: Ball[][]): integer
local function resolve_hits(balls, grid)
	for _, cell in ipairs(grid) do
		for k = #cell, 1, -1 do cell[k] = nil end
	end
	local hits = 0
	for _, ball in ipairs(balls) do
		local column, row = floor(ball.x / CELL_SIZE), floor(ball.y / CELL_SIZE)
		for r = max(row - 1, 0), min(row + 1, CELLS - 1) do
			for c = max(column - 1, 0), min(column + 1, CELLS - 1) do
				local cell = grid[r * CELLS + c + 1]
				for k = 1, #cell do
					if collide(ball, cell[k]) then hits = hits + 1 end
				end
			end
		end
		table.insert(grid[row * CELLS + column + 1], ball)
	end
	return hits
end

local balls, grid, hits = {}, {}, 0
for i = 1, BALLS do balls[i] = make_ball() end
for i = 1, CELLS * CELLS do grid[i] = {} end

for _ = 1, tonumber(arg[1]) do
	for _, ball in ipairs(balls) do advance(ball) end
	hits = hits + resolve_hits(balls, grid)
end
local energy, x, y = 0, 0, 0
for _, ball in ipairs(balls) do
	energy = energy + mass(ball) * (ball.vx * ball.vx + ball.vy * ball.vy) / 2
	x, y = x + ball.x, y + ball.y
end
print(string.format("hits %d, energy %.3f", hits, energy))
print(string.format("centre %.6f, %.6f", x * (1 / BALLS), y * (1 / BALLS)))
