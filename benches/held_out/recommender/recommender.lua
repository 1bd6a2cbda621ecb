---@alias Rating {viewer: integer, film: integer, stars: integer}
---@alias Model {mean: number, viewers: number[][], films: number[][]}

local FILMS, TRAITS, EPOCHS = 601, 12, 12

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(viewers: integer): Rating[]
local function make_ratings(viewers)
	local ratings = {}
	for i = 1, viewers * 40 do
		local viewer, film = random_below(viewers), random_below(1 + random_below(FILMS))
		local liking = 4 - math.abs(viewer % 5 - film % 5) + random_below(3)
		ratings[i] = { viewer = viewer + 1, film = film + 1, stars = math.max(1, math.min(liking, 5)) }
	end
	return ratings
end

---@type fun(count: integer): number[][]
local function make_profiles(count)
	local profiles = {}
	for p = 1, count do
		profiles[p] = {}
		for i = 1, TRAITS do profiles[p][i] = (random_below(201) - 100) / 500 end
	end
	return profiles
end

---@type fun(ratings: Rating[], measure: fun(rating: Rating): number): number
local function average(ratings, measure)
	local sum = 0
	for _, rating in ipairs(ratings) do sum = sum + measure(rating) end
	return sum / #ratings
end

---@type fun(a: number[], b: number[]): number
local function dot(a, b)
	local sum = 0
	for i = 1, #a do sum = sum + a[i] * b[i] end
	return sum
end

---@type fun(model: Model, viewer: integer, film: integer): number
local function predict(model, viewer, film) return model.mean + dot(model.viewers[viewer], model.films[film]) end

---@type fun(model: Model, rating: Rating): number
local function miss(model, rating) return rating.stars - predict(model, rating.viewer, rating.film) end

---@type fun(model: Model, rating: Rating, rate: number, decay: number)
local function learn(model, rating, rate, decay)
	local off, taste, appeal = miss(model, rating), model.viewers[rating.viewer], model.films[rating.film]
	for i = 1, TRAITS do
		local t, a = taste[i], appeal[i]
		taste[i] = t + rate * (off * a - decay * t)
		appeal[i] = a + rate * (off * t - decay * a)
	end
end

---@type fun(items: any[])
local function shuffle(items)
	for i = #items, 2, -1 do
		local j = random_below(i) + 1
		items[i], items[j] = items[j], items[i]
	end
end

---@type fun(model: Model, viewer: integer, seen: table<integer, boolean>): {film: integer, score: number}[]
local function best_unseen(model, viewer, seen)
	local picks = {}
	for film = 1, FILMS do
		if not seen[film] then
			local score, place = predict(model, viewer, film), #picks + 1
			while place > 1 and picks[place - 1].score < score do place = place - 1 end
			if place <= 5 then
				table.insert(picks, place, { film = film, score = score })
				picks[6] = nil
			end
		end
	end
	return picks
end

local viewers = tonumber(arg[1])
local ratings = make_ratings(viewers)
local tests = floor(#ratings / 10)
local testing, training = table.move(ratings, 1, tests, 1, {}), table.move(ratings, tests + 1, #ratings, 1, {})
local model = {
	mean = average(training, function(rating) return rating.stars end),
	viewers = make_profiles(viewers),
	films = make_profiles(FILMS),
}

for epoch = 1, EPOCHS do
	shuffle(training)
	for _, rating in ipairs(training) do learn(model, rating, 0.2 / (epoch + 4), 0.05) end
	if epoch % 4 == 0 then
		local off = average(testing, function(rating) return math.abs(miss(model, rating)) end)
		print(string.format("epoch %d: mean error %.6f", epoch, off))
	end
end

local seen, checksum = {}, 0
for viewer = 1, viewers do seen[viewer] = {} end
for _, rating in ipairs(ratings) do seen[rating.viewer][rating.film] = true end
for viewer = 1, viewers do
	for _, pick in ipairs(best_unseen(model, viewer, seen[viewer])) do checksum = mix(checksum, pick.film - 1) end
end
print(string.format("picks %d", checksum))
