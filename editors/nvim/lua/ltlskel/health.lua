local M = {}

---@param command string
local function check_server(command)
  local path = vim.fn.exepath(command)
  if path == '' then
    vim.health.error(('The server `%s` was not found.'):format(command), {
      "Run `pip install .` in ltlskel's repository, and put the folder of pip's commands on PATH.",
      "Or name the binary: vim.lsp.config('ltlskel', { cmd = { '/path/to/ltlskel', 'lsp' } })",
    })
    return
  end
  local result = vim.system({ path, '--version' }, { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(('%s (%s)'):format(vim.trim(result.stdout or ''), path))
  else
    vim.health.error(('`%s --version` failed: %s'):format(path, vim.trim(result.stderr or '')))
  end
end

function M.check()
  vim.health.start('ltlskel')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('The plugin needs Neovim 0.11 or later.')
    return
  end

  local client = vim.lsp.get_clients({ name = 'ltlskel' })[1]
  local command = (client and client.config or vim.lsp.config.ltlskel).cmd
  if type(command) == 'table' then
    check_server(command[1])
  end

  if client then
    vim.health.ok(('Running, with %d attached buffer(s).'):format(vim.tbl_count(client.attached_buffers)))
  elseif vim.lsp.is_enabled and not vim.lsp.is_enabled('ltlskel') then
    vim.health.warn('The server is not enabled.', "Add vim.lsp.enable('ltlskel') to your init.lua.")
  else
    vim.health.info('Not running. It starts when a .ltl, .tlsf or .spectra file is opened.')
  end
end

return M
