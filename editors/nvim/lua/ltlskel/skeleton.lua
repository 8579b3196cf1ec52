-- Shows the text skeleton in a split, and follows its file, which the server keeps current.
local M = {}

--- Sets the lines itself: `:checktime` would wait for the end of Insert mode.
---@param buffer integer
---@param path string
local function reload(buffer, path)
  local readable, lines = pcall(vim.fn.readfile, path)
  if not readable then
    return
  end
  local options = vim.bo[buffer]
  options.modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  options.modifiable = false
  options.modified = false
end

---@param path string
---@return integer buffer
local function load(path)
  local buffer = vim.fn.bufadd(path)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    local options = vim.bo[buffer]
    options.swapfile = false
    vim.fn.bufload(buffer)
    -- As `nofile`, the buffer raises no question when its file changes or goes.
    options.buftype = 'nofile'
    options.bufhidden = 'wipe'
    options.undolevels = -1
    require('ltlskel.watch').file(path, buffer, function()
      reload(buffer, path)
    end)
  end
  reload(buffer, path)
  return buffer
end

--- The window of this tab that has a skeleton from the server, or else a new one.
---@param buffer integer
---@return integer window
local function window_for(buffer)
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local options = vim.bo[vim.api.nvim_win_get_buf(window)]
    if options.filetype == 'ltlskel' and options.buftype == 'nofile' then
      vim.api.nvim_win_set_buf(window, buffer)
      return window
    end
  end
  return vim.api.nvim_open_win(buffer, false, { split = 'right' })
end

--- Gives `buffer` the command that shows the skeleton of `spec`.
---@param client vim.lsp.Client
---@param buffer integer
---@param spec integer
local function add_command(client, buffer, spec)
  vim.api.nvim_buf_create_user_command(buffer, 'LtlskelSkeleton', function(call)
    if not vim.api.nvim_buf_is_loaded(spec) then
      return vim.notify('The spec of this skeleton is no longer open.', vim.log.levels.WARN)
    end
    local target = { uri = vim.uri_from_bufnr(spec), output = call.fargs[1] }
    client:exec_cmd({ title = 'Show skeleton', command = 'ltlskel.showSkeleton', arguments = { target } }, { bufnr = spec })
  end, { nargs = '?', desc = "Show the skeleton, at the given output's nearest ?" })
end

--- The spec that the skeleton was last asked for.
---@type integer?
local asked

---@param params lsp.ShowDocumentParams
---@param context lsp.HandlerContext
---@return lsp.ShowDocumentResult
local function show_document(_, params, context)
  local buffer = load(vim.uri_to_fname(params.uri))
  local client = vim.lsp.get_client_by_id(context.client_id)
  if client and asked then
    add_command(client, buffer, asked)
  end
  local window = window_for(buffer)
  local line = params.selection and params.selection.start.line + 1 or 1
  vim.api.nvim_set_current_win(window)
  vim.api.nvim_win_set_cursor(window, { math.min(line, vim.api.nvim_buf_line_count(buffer)), 0 })
  vim.cmd.normal({ 'zz', bang = true })
  return { success = true }
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  client.handlers['window/showDocument'] = show_document
  add_command(client, buffer, buffer)
  -- The server's request to show a file does not say which spec that is of.
  vim.api.nvim_create_autocmd('LspRequest', {
    buffer = buffer,
    ---@param event vim.api.keyset.create_autocmd.callback_args
    callback = function(event)
      local request = event.data.request
      if request.type == 'pending' and request.method == 'workspace/executeCommand' then
        asked = buffer
      end
    end,
  })
end

return M
