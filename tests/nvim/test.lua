-- Run by `tests/all nvim`. The tests of the arbiter build on each other.
local h = dofile(vim.fs.dirname(arg[0]) .. '/harness.lua')

local warnings, shows_lens = h.warnings, h.shows_lens
local spec, skeleton

h.test('attaches, with filetype, comment string and highlighting', function()
  spec = h.open('arbiter.ltl')
  h.equal({ vim.bo.filetype, vim.bo.commentstring }, { 'ltl', '// %s' })
  h.equal(
    vim.tbl_map(h.highlight_of, { 'Two', 'inputs', 'mutex', 'G(', '->', 'r1' }),
    { 'ltlComment', 'ltlDeclaration', 'ltlName', 'ltlTemporal', 'ltlOperator', '' }
  )
end)

h.test('warns once of two outputs, and the sign of the warning wins over that of the hint', function()
  h.eventually('a warning and a hint', function()
    return #warnings(spec) == 2
  end)
  local warning, hint = unpack(warnings(spec))
  h.equal({ warning.lnum, warning.col, warning.severity }, { 2, #'outputs ', vim.diagnostic.severity.WARN })
  h.equal({ hint.lnum, hint.severity }, { 2, vim.diagnostic.severity.HINT })
  h.contains(warning.message, '`g1` and `g2`')
  local priorities = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(spec, -1, { 2, 0 }, { 2, -1 }, { type = 'sign', details = true })) do
    priorities[mark[4].sign_hl_group] = mark[4].priority
  end
  assert(priorities.DiagnosticSignWarn > priorities.DiagnosticSignHint)
end)

h.test('hover tells that an output is open', function()
  local text = h.hover('g2')
  h.contains(text, 'g2')
  h.contains(text, 'open')
end)

h.test('lenses appear by themselves', function()
  shows_lens(spec, '3 states')
  shows_lens(spec, 'g2 ?')
end)

h.test('a lens opens the skeleton in a split, with the cursor on the ? state', function()
  h.go_to('g2')
  skeleton = h.run_lens('g2 ?')
  h.equal(#vim.api.nvim_tabpage_list_wins(0), 2)
  local line = vim.fn.line('.')
  h.contains(vim.fn.getline(line), 'state s')
  h.equal(vim.fn.getline(line + 1, line + 2), { '  g1 = ?', '  g2 = ?' })
  h.equal(h.highlight_of('?'), 'ltlskelOpen')
end)

h.test('an edit clears the warnings, and the lenses and the split follow', function()
  vim.cmd.wincmd('p')
  vim.api.nvim_feedkeys(vim.keycode('Goidle: G(!r1 -> X(!g1 & g2))<Esc>'), 'x', false)
  shows_lens(spec, 'fixed')
  h.eventually('no warning', function()
    return #warnings(spec) == 0
  end)
  h.eventually('a skeleton without ?', function()
    return h.text(skeleton):find('g2 = 1') and not h.text(skeleton):find('= ?', 1, true)
  end)
end)

h.test(':LtlskelSkeleton uses the same split, and works from there', function()
  vim.cmd.LtlskelSkeleton()
  h.eventually('the skeleton', function()
    return vim.bo.filetype == 'ltlskel'
  end)
  vim.cmd.normal({ 'G', bang = true })
  vim.cmd.LtlskelSkeleton()
  h.eventually('the first state', function()
    return vim.fn.getline('.'):find('^state s0')
  end)
  h.equal(#vim.api.nvim_tabpage_list_wins(0), 2)
  vim.cmd.close()
end)

h.test('TLSF is highlighted and served', function()
  local buffer = h.open('echo.tlsf')
  h.equal(vim.tbl_map(h.highlight_of, { 'MAIN', 'Mealy', 'G (' }), { 'tlsfSection', 'tlsfConstant', 'tlsfTemporal' })
  local warning = h.eventually('a warning', function()
    return warnings(buffer)[1]
  end)
  h.contains(warning.message, '`answer`')
  vim.fn.append('$', '// ltlskel: allow open answer when true')
  h.equal(vim.tbl_map(h.highlight_of, { 'ltlskel:', 'when true' }), { 'tlsfDirective', 'tlsfWhen' })
end)

h.test('a .part file counts when it is saved, and as it is edited', function()
  vim.fn.writefile({ 'G(r -> g)' }, h.folder .. '/plain.ltl')
  local plain = h.open('plain.ltl')
  h.eventually('a complaint about the signals', function()
    return vim.diagnostic.get(plain)[1]
  end)
  vim.fn.writefile({ '.inputs r', '.outputs g' }, h.folder .. '/plain.part')
  h.eventually('a warning', function()
    return #warnings(plain) == 1
  end)
  h.open('plain.part')
  h.equal(h.highlight_of('.inputs'), 'ltlpartKeyword')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { '.outputs r g' })
  h.eventually('two warnings', function()
    return #warnings(plain) == 2
  end)
end)

h.test('signals get their colours and hints, and are renamed and formatted', function()
  vim.fn.writefile({ 'inputs r', 'outputs g,h', 'G(r<->g)&GFh' }, h.folder .. '/tidy.ltl')
  local buffer = h.open('tidy.ltl')
  vim.cmd.colorscheme('default')
  for column, group in pairs({ [2] = 'Identifier', [6] = 'DiagnosticOk', [11] = 'DiagnosticWarn' }) do
    h.eventually(group, function()
      return vim.iter(vim.inspect_pos(buffer, 2, column).semantic_tokens):any(function(mark)
        return mark.opts.hl_group_link == group
      end)
    end)
  end
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  h.eventually('two hints', function()
    return #vim.lsp.inlay_hint.get({ bufnr = buffer }) == 2
  end)
  h.go_to('h')
  vim.lsp.buf.rename('busy')
  h.eventually('the new name', function()
    return h.text(buffer):find('busy')
  end)
  vim.lsp.buf.format({ timeout_ms = 60000 })
  h.equal(h.text(buffer), 'inputs  r\noutputs g, busy\nG(r <-> g) & GF busy')
end)

h.test('where Neovim can enable lenses, as 0.12 can, the plugin leaves them to it', function()
  local codelens, calls = vim.lsp.codelens, {}
  local old = { enable = codelens.enable, on_codelens = codelens.on_codelens }
  codelens.enable = function(...)
    table.insert(calls, { ... })
  end
  codelens.on_codelens = function()
    table.insert(calls, 'on_codelens')
  end
  local previous = vim.lsp.get_clients({ name = 'ltlskel' })[1]
  previous:stop()
  h.eventually('the server to stop', function()
    return not vim.lsp.get_client_by_id(previous.id)
  end)
  calls = {}
  local buffer, client = h.open('stairs.ltl')
  client:request_sync('textDocument/codeLens', { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, 60000, buffer)
  codelens.enable, codelens.on_codelens = old.enable, old.on_codelens
  h.equal(calls, { { true, { bufnr = buffer } } })
  h.equal(client.handlers['workspace/codeLens/refresh'], nil)
end)

h.test(':LtlskelDiff compares the buffer with the saved file', function()
  local buffer = h.open('delay.ltl')
  vim.api.nvim_buf_set_lines(buffer, -1, -1, false, { 'false' })
  vim.cmd('LtlskelDiff')
  h.eventually('the report', function()
    return vim.api.nvim_get_current_buf() ~= buffer
  end)
  h.contains(h.text(0), 'The new version is stronger')
  h.contains(h.text(0), 'the new version has no runs at all')
end)

h.test(':checkhealth finds the server, or says how to get it', function()
  local function report()
    vim.cmd('silent checkhealth ltlskel')
    return h.text(0)
  end
  h.contains(report(), 'OK ltlskel ')
  vim.env.PATH = h.folder
  h.contains(report(), 'pip install')
end)

h.finish()
