-- Tells the server when a spec's `.part` file changes on disk.
local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local path, is_spec = vim.api.nvim_buf_get_name(buffer):gsub('%.ltl$', '.part')
  if is_spec > 0 then
    require('ltlskel.watch').for_server(client, path, buffer)
  end
end

return M
