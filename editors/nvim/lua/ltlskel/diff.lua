-- `:LtlskelDiff` compares the meaning of the buffer with its saved file or with git's HEAD.
local M = {}

local BASES = { 'saved', 'HEAD' }

---@param path string
---@return string? text
---@return string? complaint
local function committed_text(path)
  local command = { 'git', 'show', 'HEAD:./' .. vim.fs.basename(path) }
  local started, process = pcall(vim.system, command, { cwd = vim.fs.dirname(path) })
  if not started then
    return nil, tostring(process)
  end
  local result = process:wait()
  if result.code ~= 0 then
    return nil, vim.trim(result.stderr or '')
  end
  return result.stdout
end

---@param text string
local function show(text)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(vim.trim(text), '\n'))
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = 'wipe'
  vim.api.nvim_open_win(buffer, true, { split = 'right' })
end

---@param client vim.lsp.Client
---@param buffer integer
---@param base string
local function compare(client, buffer, base)
  if not vim.list_contains(BASES, base) then
    return vim.notify('LtlskelDiff takes `saved` or `HEAD`.', vim.log.levels.ERROR)
  end
  local argument = { uri = vim.uri_from_bufnr(buffer), title = base }
  if base == 'HEAD' then
    local text, complaint = committed_text(vim.api.nvim_buf_get_name(buffer))
    if not text then
      return vim.notify('Cannot read this file from HEAD: ' .. complaint, vim.log.levels.ERROR)
    end
    argument.text = text
  end
  local command = { title = 'Compare', command = 'ltlskel.diff', arguments = { argument } }
  client:exec_cmd(command, { bufnr = buffer }, function(failure, report)
    if failure then
      return vim.notify(failure.message, vim.log.levels.ERROR)
    end
    show(report.text)
  end)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'LtlskelDiff', function(call)
    compare(client, buffer, call.fargs[1] or 'saved')
  end, {
    nargs = '?',
    complete = function(typed)
      return vim.tbl_filter(function(base)
        return vim.startswith(base, typed)
      end, BASES)
    end,
    desc = "Compare the meaning with the saved file, or with git's HEAD",
  })
end

return M
