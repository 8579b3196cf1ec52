-- Tells the server when a file that a Spectra spec imports changes on disk.
local M = {}

--- A file that is no longer imported stays watched while the buffer is loaded, which does no harm.
---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  if vim.bo[buffer].filetype ~= 'spectra' then
    return
  end
  local watched = {} ---@type table<string, boolean>
  local function watch_new_imports()
    client:request('ltlskel/imports', { uri = vim.uri_from_bufnr(buffer) }, function(_, uris)
      for _, uri in ipairs(vim.api.nvim_buf_is_loaded(buffer) and uris or {}) do
        watched[uri] = watched[uri] or require('ltlskel.watch').for_server(client, vim.uri_to_fname(uri), buffer)
      end
    end, buffer)
  end
  watch_new_imports()
  -- The server publishes diagnostics after each change of the text or of an import.
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    group = vim.api.nvim_create_augroup(('ltlskel.imports.%d'):format(buffer), {}),
    pattern = ('<buffer=%d>'):format(buffer),
    callback = function()
      if not client:is_stopped() and client.attached_buffers[buffer] then
        watch_new_imports()
      end
    end,
  })
end

return M
