---@alias Animal Rabbit | Deer | Wolf
---@alias Organism Grass | Bramble | Animal

local SIDE = 64
local CELLS = SIDE * SIDE
local STEPS = { 1, SIDE + 1, SIDE, SIDE - 1, -1, -SIDE - 1, -SIDE, 1 - SIDE }
local NAMES = { "grass", "bramble", "rabbit", "deer", "wolf" }
local GRASS, BRAMBLE, RABBIT, DEER, WOLF = 1, 2, 3, 4, 5

local abs, min = math.abs, math.min
local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(digest: integer, value: integer): integer
local function mix(digest, value) return (digest * 31 + value) % 16777216 end

---@type fun(cell: integer, direction: integer): integer
local function neighbour(cell, direction) return (cell + STEPS[direction % 8 + 1]) % CELLS end

---@class World
local World = {}
World.__index = World

---@type fun(): World
function World.new()
	local cells = {}
	for cell = 1, CELLS do cells[cell] = false end
	return setmetatable({ cells = cells, living = {}, sunlight = 0, births = 0, meals = 0 }, World)
end

---@type fun(self: World, cell: integer): Organism | false
function World:at(cell) return self.cells[cell + 1] end

---@type fun(self: World, organism: Organism)
function World:settle(organism)
	if self.cells[organism.cell + 1] then return end
	self.cells[organism.cell + 1] = organism
	self.living[#self.living + 1] = organism
	self.births = self.births + 1
end

---@type fun(self: World, organism: Organism)
function World:bury(organism)
	organism.alive = false
	self.cells[organism.cell + 1] = false
end

---@type fun(self: World, animal: Animal, cell: integer): boolean
function World:move(animal, cell)
	local occupant = self.cells[cell + 1]
	if occupant then
		if occupant.species ~= GRASS then return false end
		self:bury(occupant)
	end
	self.cells[animal.cell + 1] = false
	self.cells[cell + 1] = animal
	animal.cell = cell
	return true
end

---@type fun(self: World, day: integer)
function World:pass_day(day)
	self.sunlight = 0.75 + abs(day % 64 - 32) / 64
	local living = self.living
	for i = 1, #living do
		local organism = living[i]
		if organism.alive then organism:act(self) end
	end
	local survivors, count = {}, 0
	for i = 1, #living do
		if living[i].alive then
			count = count + 1
			survivors[count] = living[i]
		end
	end
	self.living = survivors
end

---@type fun(animal: Animal, world: World): boolean
local function forage(animal, world)
	local start = random_below(8)
	for direction = start, start + 7 do
		local other = world:at(neighbour(animal.cell, direction))
		if other and animal:eats(other) then
			animal.energy = animal.energy + other:feed(world)
			world.meals = world.meals + 1
			return true
		end
	end
	return false
end

---@type fun(animal: Animal, world: World, direction: integer): boolean
local function roam(animal, world, direction)
	local home = animal.cell
	local moved = world:move(animal, neighbour(home, direction))
	if animal.energy <= 0 then
		world:bury(animal)
	elseif moved and animal:is_fertile() then
		animal.energy = animal.energy / 2
		world:settle(animal.new(home, animal.energy))
	end
	return moved
end

---@class Grass
local Grass = { species = GRASS }
Grass.__index = Grass

---@type fun(cell: integer): Grass
function Grass.new(cell) return setmetatable({ cell = cell, energy = 1, alive = true }, Grass) end

---@type fun(self: Grass, world: World)
function Grass:act(world)
	self.energy = self.energy + world.sunlight
	if self.energy > 5 then
		self.energy = 3
		local cell = neighbour(self.cell, random_below(8))
		if not world:at(cell) then world:settle(Grass.new(cell)) end
	end
end

---@type fun(self: Grass, world: World): number
function Grass:feed(world)
	world:bury(self)
	return self.energy
end

---@class Bramble
local Bramble = { species = BRAMBLE }
Bramble.__index = Bramble

---@type fun(cell: integer): Bramble
function Bramble.new(cell) return setmetatable({ cell = cell, energy = 0, alive = true, age = 0, berries = 0 }, Bramble) end

---@type fun(self: Bramble, world: World)
function Bramble:act(world)
	self.age = self.age + 1
	self.energy = self.energy + world.sunlight
	if self.energy > 4 then
		self.energy = self.energy - 4
		self.berries = min(self.berries + 1, 5)
	end
	if self.age > 60 then
		world:bury(self)
	elseif self.age % 30 == 0 then
		world:settle(Bramble.new(neighbour(self.cell, random_below(8))))
	end
end

---@type fun(self: Bramble): number
function Bramble:feed()
	self.berries = self.berries - 1
	return 3
end

---@class Rabbit
local Rabbit = { species = RABBIT }
Rabbit.__index = Rabbit

---@type fun(cell: integer, energy: number?): Rabbit
function Rabbit.new(cell, energy) return setmetatable({ cell = cell, energy = energy or 8, alive = true }, Rabbit) end

---@type fun(self: Rabbit, other: Organism): boolean
function Rabbit:eats(other) return other.species == GRASS end

---@type fun(self: Rabbit): boolean
function Rabbit:is_fertile() return self.energy > 20 end

---@type fun(self: Rabbit, world: World)
function Rabbit:act(world)
	self.energy = self.energy - 1
	forage(self, world)
	roam(self, world, random_below(8))
end

---@type fun(self: Rabbit, world: World): number
function Rabbit:feed(world)
	world:bury(self)
	return 6
end

---@class Deer
local Deer = { species = DEER }
Deer.__index = Deer

---@type fun(cell: integer, energy: number?): Deer
function Deer.new(cell, energy)
	return setmetatable({ cell = cell, energy = energy or 20, alive = true, heading = random_below(8) }, Deer)
end

---@type fun(self: Deer, other: Organism): boolean
function Deer:eats(other) return other.species == GRASS or other.species == BRAMBLE and other.berries > 0 end

---@type fun(self: Deer): boolean
function Deer:is_fertile() return self.energy > 50 end

---@type fun(self: Deer, world: World)
function Deer:act(world)
	self.energy = self.energy - 2
	forage(self, world)
	if not roam(self, world, self.heading) then self.heading = random_below(8) end
end

---@type fun(self: Deer, world: World): number
function Deer:feed(world)
	world:bury(self)
	return 14
end

---@class Wolf
local Wolf = { species = WOLF }
Wolf.__index = Wolf

---@type fun(cell: integer, energy: number?): Wolf
function Wolf.new(cell, energy) return setmetatable({ cell = cell, energy = energy or 30, alive = true, rest = 0 }, Wolf) end

---@type fun(self: Wolf, other: Organism): boolean
function Wolf:eats(other) return other.species == RABBIT or other.species == DEER and other.energy < self.energy end

---@type fun(self: Wolf): boolean
function Wolf:is_fertile() return self.energy > 60 end

---@type fun(self: Wolf, world: World)
function Wolf:act(world)
	self.energy = self.energy - 1
	if self.rest > 0 then
		self.rest = self.rest - 1
	elseif forage(self, world) then
		self.rest = 2
	else
		roam(self, world, random_below(8))
	end
end

---@type fun(self: Wolf): number
function Wolf:feed() return 0 end

---@type fun(): Organism
local function random_organism()
	local cell = random_below(CELLS)
	local kind = random_below(12)
	if kind == 0 then return Wolf.new(cell) end
	if kind == 1 then return Deer.new(cell) end
	if kind <= 3 then return Rabbit.new(cell) end
	if kind == 4 then return Bramble.new(cell) end
	return Grass.new(cell)
end

local days = tonumber(arg[1])
local world = World.new()
for _ = 1, CELLS / 2 do world:settle(random_organism()) end
local census = { 0, 0, 0, 0, 0 }
for day = 0, days - 1 do
	for _ = 1, 6 do world:settle(random_organism()) end
	world:pass_day(day)
	for _, organism in ipairs(world.living) do census[organism.species] = census[organism.species] + 1 end
end

local digest = 0
for _, organism in ipairs(world.living) do digest = mix(digest, organism.cell + floor(abs(organism.energy * 64))) end
for species, name in ipairs(NAMES) do print(string.format("%s: %d days lived", name, census[species])) end
print(string.format("%d births, %d meals, %d alive, digest %d", world.births, world.meals, #world.living, digest))
