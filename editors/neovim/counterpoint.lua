-- Counterpoint for Neovim 0.7 or later: copy this file to ~/.config/nvim/plugin/.

---@type integer|nil
local client

--- The repository that a file is in, or else its own folder. References and rename search that of the first file.
---@param file string
---@return string
local function project_of(file)
	local own = vim.fn.fnamemodify(file, ":p:h")
	local folder = own
	while vim.fn.getftype(folder .. "/.git") == "" do
		local parent = vim.fn.fnamemodify(folder, ":h")
		if parent == folder then
			return own
		end
		folder = parent
	end
	return folder
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
	pattern = { "*.cp", "*.cpl" },
	---@param event { buf: integer, file: string }
	callback = function(event)
		vim.bo[event.buf].filetype = "counterpoint"
		vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
		local start, root = vim.lsp.start or vim.lsp.start_client, project_of(event.file)
		client = client or start({ name = "counterpoint", cmd = { "counterpoint", "lsp" }, root_dir = root })
		vim.lsp.buf_attach_client(event.buf, client)
	end,
})
