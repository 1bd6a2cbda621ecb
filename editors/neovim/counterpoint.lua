-- Counterpoint for Neovim 0.7 or later: copy this file to ~/.config/nvim/plugin/.

---@type integer|nil
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
	pattern = { "*.cp", "*.cpl" },
	---@param event { buf: integer }
	callback = function(event)
		vim.bo[event.buf].filetype = "counterpoint"
		vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
		local start = vim.lsp.start or vim.lsp.start_client
		client = client or start({ name = "counterpoint", cmd = { "counterpoint", "lsp" } })
		vim.lsp.buf_attach_client(event.buf, client)
	end,
})
