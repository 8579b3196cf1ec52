-- Lets the sign of a warning win over that of a hint on the same line. By default the last one wins, and
-- an output that follows an open one has a hint.
local M = {}

---@param client vim.lsp.Client
function M.attach(client)
  if not vim.diagnostic.config().severity_sort then
    vim.diagnostic.config({ severity_sort = true }, vim.lsp.diagnostic.get_namespace(client.id))
  end
end

return M
