local M = {}

--- Calls `changed` whenever the file at `path` is written, made or removed, while `buffer` is loaded.
---
--- It watches the folder, since a file that is replaced by renaming is a new file.
---@param path string
---@param buffer integer
---@param changed fun()
---@return boolean is_watched False if, for one, the folder is missing.
function M.file(path, buffer, changed)
  local watcher = vim.uv.new_fs_event()
  if not watcher then
    return false
  end
  local started = watcher:start(vim.fs.dirname(path), {}, function(_, name)
    if name == vim.fs.basename(path) then
      vim.schedule(function()
        if vim.api.nvim_buf_is_loaded(buffer) then
          changed()
        end
      end)
    end
  end)
  if not started then
    watcher:close()
    return false
  end
  vim.api.nvim_create_autocmd('BufUnload', {
    -- Neovim 0.12 renames the key `buffer`, while this form is the same in every version.
    pattern = ('<buffer=%d>'):format(buffer),
    once = true,
    callback = function()
      watcher:close()
    end,
  })
  return true
end

--- Tells the server whenever the file at `path` changes on disk. On Linux, Neovim watches no files
--- for servers unless asked, since it would have to watch whole trees.
---@param client vim.lsp.Client
---@param path string
---@param buffer integer
---@return boolean is_watched
function M.for_server(client, path, buffer)
  return M.file(path, buffer, function()
    if client:is_stopped() then
      return
    end
    local kinds = vim.lsp.protocol.FileChangeType
    local change = { uri = vim.uri_from_fname(path), type = vim.uv.fs_stat(path) and kinds.Changed or kinds.Deleted }
    client:notify('workspace/didChangeWatchedFiles', { changes = { change } })
  end)
end

return M
