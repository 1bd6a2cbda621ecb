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

--- Puts the cursor on the last occurrence of `text` in line `row`.
---@param row integer
---@param text string
local function go_to(row, text)
	local column = assert(vim.fn.getline(row):match(".*()" .. vim.pesc(text)))
	vim.api.nvim_win_set_cursor(0, { row, column - 1 })
end

--- Asks the server about a place, and gives its result and its error.
---@param method string
---@param row integer
---@param text string
---@param more table|nil
---@return any, table|nil
local function ask(method, row, text, more)
	go_to(row, text)
	local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
	local _, reply = next(assert(vim.lsp.buf_request_sync(0, method, params, PATIENCE_MS)))
	return reply.result, reply.error or reply.err
end

--- Waits for line `row` to become `expected`.
---@param what string
---@param row integer
---@param expected string
local function expect_line(what, row, expected)
	vim.wait(PATIENCE_MS, function() return vim.fn.getline(row) == expected end)
	expect(what, vim.fn.getline(row), expected)
end

---@param items table[]
---@param field string
---@return string[]
local function pluck(items, field)
	return vim.tbl_map(function(item) return item[field] end, items)
end

---@param directory string
local function test_one_file(directory)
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

--- Opens one file of a project, in which `tools/report.cp` stays closed.
---@param directory string
local function test_project(directory)
	vim.fn.mkdir(directory .. "/tools", "p")
	vim.fn.writefile({
		"%%% Holds some water. %%%",
		"public class Tank {",
		"	new (public level: 0 ... 100) {}",
		"	%%% Adds to the level. %%%",
		"	mut fill(amount: 0 ... 9, $slowly: bool ?= false) { this.level = min.(this.level + amount, 100); }",
		"}",
	}, directory .. "/tank.cp")
	vim.fn.writefile({ 'from "../tank.cp" import Tank as Vat;', "let ($level) = Vat.(level= 1);" }, directory .. "/tools/report.cp")
	vim.fn.writefile({
		'from "./tank.cp" import Tank;',
		"let tank = Tank.(5);",
		"tank.fill.(1, slowly= true);",
		'print.("😀é"); let spare = 100 - tank.level;',
		'print.("""😀 {{ spaer }}""");',
	}, directory .. "/farm.cp")
	vim.cmd("edit " .. vim.fn.fnameescape(directory .. "/farm.cp"))
	expect("a misspelt name", pluck(await_diagnostics(1), "code"), { 2101 })

	---@param actions table[]
	---@param choose fun(action: table)
	vim.ui.select = function(actions, _, choose) choose(actions[1]) end
	go_to(5, "spaer")
	vim.lsp.buf.code_action()
	expect_line("quick fix, after non-ASCII text", 5, 'print.("""😀 {{ spare }}""");')

	expect("a doc in hover", ask("textDocument/hover", 3, "fill").contents.value:match("Adds.*"), "Adds to the level.")
	expect("the library's doc in hover", ask("textDocument/hover", 4, "print").contents.value:match("\n\n%u.*%.$") ~= nil, true)
	local help = ask("textDocument/signatureHelp", 3, "true")
	local lines, active = vim.lsp.util.convert_signature_help_to_markdown_lines(help)
	expect("signature help", lines[1]:sub(active[1] + 1, active[2]), "$slowly: bool ?= false")

	-- Neovim shows inlay hints from 0.10 on, but any version can ask for them.
	local whole = { start = { line = 0, character = 0 }, ["end"] = { line = 5, character = 0 } }
	expect("inlay hints", pluck(ask("textDocument/inlayHint", 1, "from", { range = whole }), "label"), { ": mut Tank", ": 0 ... 100" })

	local references = ask("textDocument/references", 4, "level", { context = { includeDeclaration = true } })
	local found = vim.tbl_map(function(item) return item.text:sub(item.col, item.col + 4) end, vim.lsp.util.locations_to_items(references, "utf-16"))
	expect("references in three files", found, vim.fn["repeat"]({ "level" }, 6))

	local _, refusal = ask("textDocument/rename", 4, "spare", { newName = "tank" })
	expect("a rename that clashes is refused", refusal.message:match("declared twice"), "declared twice")
	go_to(4, "level")
	vim.lsp.buf.rename("depth")
	expect_line("rename, after non-ASCII text", 4, 'print.("😀é"); let spare = 100 - tank.depth;')
	vim.cmd("silent wall")
	expect("rename in a closed file", vim.fn.readfile(directory .. "/tools/report.cp")[2], "let (depth= level) = Vat.(depth= 1);")
	vim.fn.system({ "counterpoint", "check", directory })
	expect("the project still checks", vim.v.shell_error, 0)

	vim.api.nvim_buf_set_lines(0, -1, -1, false, { 'from "std:f" import ;', 'from "std:path" import pa;', "if Tank.(1).f " })
	expect("completion of a module", vim.tbl_contains(pluck(ask("textDocument/completion", 6, '" import'), "label"), "std:fs"), true)
	expect("completion of an export", vim.tbl_contains(pluck(ask("textDocument/completion", 7, ";"), "label"), "parent"), true)
	local offered = vim.lsp.util.text_document_completion_list_to_complete_items(ask("textDocument/completion", 8, " "), "f")
	expect("completion after a call, with its doc", { pluck(offered, "word"), offered[1].info }, { { "fill" }, "Adds to the level." })
end

local function test()
	dofile("editors/neovim/counterpoint.lua")
	local directory = vim.fn.tempname() .. " é"
	vim.fn.mkdir(directory, "p")
	test_one_file(directory)
	test_project(directory)
end

local passed, problem = xpcall(test, debug.traceback)
if not passed then
	io.stderr:write(problem, "\n")
end
vim.cmd(passed and "qall!" or "cquit")
