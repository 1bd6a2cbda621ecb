-- Drives the language server through a real Neovim, set up by counterpoint.lua.
-- With `counterpoint` on the PATH, from the repository's root:
--   nvim --headless --clean -n -c "luafile editors/neovim/test.lua"

local PATIENCE_MS = 20000

---@param what string
---@param actual any
---@param expected any
local function expect(what, actual, expected)
	assert(vim.deep_equal(actual, expected), ("%s: expected %s, got %s"):format(what, vim.inspect(expected), vim.inspect(actual)))
	io.stdout:write("ok ", what, "\n")
end

---@param count integer
---@return table[]
local function await_diagnostics(count)
	vim.wait(PATIENCE_MS, function() return #vim.diagnostic.get(0) == count end)
	return vim.diagnostic.get(0)
end

--- Puts the cursor on the last occurrence of `text` in line `row`, and asks the server.
---@param method string
---@param row integer
---@param text string
---@return any
local function ask(method, row, text)
	local column = assert(vim.fn.getline(row):match(".*()" .. vim.pesc(text)))
	vim.api.nvim_win_set_cursor(0, { row, column - 1 })
	local replies = assert(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), PATIENCE_MS))
	return select(2, next(replies)).result
end

---@param items table[]
---@param field string
---@return string[]
local function pluck(items, field)
	return vim.tbl_map(function(item) return item[field] end, items)
end

local function test()
	dofile("editors/neovim/counterpoint.lua")
	local directory = vim.fn.tempname() .. " é"
	vim.fn.mkdir(directory, "p")
	vim.fn.writefile({ "% Shapes.", "public function area(w: int, h: int): int => w * h;" }, directory .. "/shapes.cp")
	vim.fn.writefile({
		'from "./shapes.cp" import area;',
		"function grow(n: int?): int => if n != null then n else 0;",
		"let box=[width= 2,height= 3];",
		'print.(["😀é", area.(box.width, missing)]);',
	}, directory .. "/main.cp")
	vim.cmd("edit " .. vim.fn.fnameescape(directory .. "/main.cp"))

	local found = await_diagnostics(1)
	expect("one diagnostic on opening", pluck(found, "code"), { 2101 })
	expect("its place, after non-ASCII text", vim.fn.getline(4):sub(found[1].col + 1, found[1].end_col), "missing")

	vim.api.nvim_buf_set_text(0, 3, found[1].col, 3, found[1].end_col, { "box.height" })
	expect("no diagnostic after an edit", await_diagnostics(0), {})

	expect("hover, narrowed", ask("textDocument/hover", 2, "n else").contents.value:match("int%??"), "int")
	local target = ask("textDocument/definition", 4, "area")
	expect("definition in another file", { vim.uri_to_fname(target.uri), target.range.start.line }, { directory .. "/shapes.cp", 1 })
	expect("completion of entries", vim.tbl_contains(pluck(ask("textDocument/completion", 4, "height"), "label"), "width"), true)
	expect("completion of names", vim.tbl_contains(pluck(ask("textDocument/completion", 4, "box"), "label"), "grow"), true)
	expect("symbols", pluck(ask("textDocument/documentSymbol", 1, "from"), "name"), { "grow", "box" })

	vim.lsp.util.apply_text_edits(ask("textDocument/formatting", 1, "from"), vim.api.nvim_get_current_buf(), "utf-16")
	expect("formatting", { vim.fn.getline(3), vim.fn.line("$") }, { "let box = [width= 2, height= 3];", 4 })
end

local passed, problem = xpcall(test, debug.traceback)
if not passed then
	io.stderr:write(problem, "\n")
end
vim.cmd(passed and "qall!" or "cquit")
