-- A few helpers for tests that run inside the real Neovim, with the plugin and the real server.
local M = {}

local root = vim.fs.dirname(vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0]))))
local failures = 0

--- A scratch copy of tests/specs and of the examples.
M.folder = vim.fn.tempname()
vim.fn.mkdir(M.folder)
for _, folder in ipairs({ root .. '/tests/specs/', root .. '/examples/' }) do
  for name in vim.fs.dir(folder) do
    assert(vim.uv.fs_copyfile(folder .. name, M.folder .. '/' .. name))
  end
end

function M.test(name, body)
  local passed, problem = xpcall(body, debug.traceback)
  io.stdout:write(passed and 'ok    ' or 'FAIL  ', name, passed and '' or '\n' .. problem, '\n')
  failures = failures + (passed and 0 or 1)
end

--- Waits until `probe` gives a value, and returns it.
function M.eventually(what, probe)
  local value
  local came = vim.wait(60000, function()
    value = probe()
    return value and true or false
  end, 20)
  assert(came, 'gave up waiting for ' .. what)
  return value
end

function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

function M.contains(text, part)
  assert(text:find(part, 1, true), ('%q is not in:\n%s'):format(part, text))
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

--- Opens a file of the scratch folder in the only window, and waits for the server to attach.
function M.open(name)
  vim.cmd('silent only')
  vim.cmd('silent edit ' .. vim.fn.fnameescape(M.folder .. '/' .. name))
  local buffer = vim.api.nvim_get_current_buf()
  local client = M.eventually('the server to attach to ' .. name, function()
    return vim.lsp.get_clients({ name = 'ltlskel', bufnr = buffer })[1]
  end)
  return buffer, client
end

--- Puts the cursor on the first `text` of the current buffer.
function M.go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V\\C' .. text, 'cW') > 0, text .. ' is not in the buffer')
end

function M.highlight_of(text)
  M.go_to(text)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')
end

--- The virtual text that is on screen in `buffer`.
function M.virtual_text(buffer)
  local shown = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
    for _, chunk in ipairs(mark[4].virt_text or {}) do
      table.insert(shown, chunk[1])
    end
  end
  return table.concat(shown, '\n')
end

function M.warnings(buffer)
  return vim.tbl_filter(function(diagnostic)
    return diagnostic.code == 'open-output'
  end, vim.diagnostic.get(buffer))
end

function M.shows_lens(buffer, text)
  M.eventually('a lens with ' .. text, function()
    return M.virtual_text(buffer):find(text, 1, true)
  end)
end

--- The text of the hover on the first `text` of the current buffer.
function M.hover(text)
  M.go_to(text)
  vim.lsp.buf.hover()
  local window = M.eventually('the hover', function()
    local preview = vim.b.lsp_floating_preview
    return preview and vim.api.nvim_win_is_valid(preview) and preview
  end)
  local shown = M.text(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return shown
end

--- Runs the lens of the current line whose title has `text`, and gives the buffer of the skeleton.
function M.run_lens(text)
  vim.ui.select = function(lenses, options, choose) -- luacheck: ignore 122
    choose(vim.iter(lenses):find(function(lens)
      return options.format_item(lens):find(text, 1, true)
    end))
  end
  vim.lsp.codelens.run()
  return M.eventually('the skeleton', function()
    return vim.bo.filetype == 'ltlskel' and vim.api.nvim_get_current_buf()
  end)
end

function M.finish()
  vim.cmd(failures == 0 and 'qall!' or 'cquit')
end

return M
