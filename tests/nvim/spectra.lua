-- Run by `tests/all nvim`: the level crossing of examples/. The tests build on each other.
local h = dofile(vim.fs.dirname(arg[0]) .. '/harness.lua')

local spec

local function has_one_error(line, text)
  h.eventually('one error with ' .. text, function()
    local errors = vim.diagnostic.get(spec, { severity = vim.diagnostic.severity.ERROR })
    return #errors == 1 and vim.fn.getline(errors[1].lnum + 1):find(line, 1, true) and errors[1].message:find(text, 1, true)
  end)
end

local function has_no_error()
  h.eventually('no error', function()
    return #vim.diagnostic.get(spec, { severity = vim.diagnostic.severity.ERROR }) == 0
  end)
end

--- Types `keys` on a new last line, and gives the words that omni completion then offers.
local function completions(keys)
  local words
  local function look()
    h.eventually('completions', function()
      return #vim.fn.complete_info({ 'items' }).items > 0
    end)
    words = vim.tbl_map(function(item)
      return item.word
    end, vim.fn.complete_info({ 'items' }).items)
  end
  vim.keymap.set('i', '<F2>', look, { buffer = spec })
  vim.fn.append('$', '')
  vim.api.nvim_feedkeys('Gi' .. keys .. vim.keycode('<C-x><C-o><F2><Esc>'), 'x', false)
  vim.cmd('$delete')
  return words
end

h.test('Spectra has its filetype and highlighting, and the gap has one warning', function()
  spec = h.open('level-crossing.spectra')
  h.equal({ vim.bo.filetype, vim.bo.commentstring }, { 'spectra', '// %s' })
  for text, group in pairs({
    ['A level'] = 'spectraComment',
    ['import'] = 'spectraInclude',
    ['"patterns'] = 'spectraString',
    ['monitor'] = 'spectraDeclaration',
    ['boolean'] = 'spectraType',
    ['asm'] = 'spectraKeyword',
    ['starts'] = 'spectraName',
    ['alwEv'] = 'spectraTemporal',
    ['next('] = 'spectraTemporal',
    ['<->'] = 'spectraOperator',
    ['leadsTo'] = 'spectraFunction',
    ['closing'] = '',
  }) do
    h.equal({ text, h.highlight_of(text) }, { text, group })
  end
  h.eventually('one warning', function()
    return #h.warnings(spec) == 1
  end)
  h.contains(h.warnings(spec)[1].message, '`motor`')
end)

h.test('hovers tell of the monitor and of the imported pattern', function()
  h.contains(h.hover('train {'), 'monitor `train` is **fixed**')
  h.contains(h.hover('leadsTo'), 'at once or later. */\npattern leadsTo(trigger, response) {')
end)

h.test('a lens opens the skeleton at the gap', function()
  h.shows_lens(spec, 'motor ? ')
  h.go_to('motor;')
  h.run_lens('motor ?')
  h.contains(vim.fn.getline('.'), 'state s')
  h.contains(vim.fn.getline(vim.fn.line('.') + 1), '? {RAISE, HOLD} when obstacle')
  vim.cmd.close()
end)

h.test('the outline has the monitor and the guarantees', function()
  vim.lsp.buf.document_symbol()
  h.eventually('the outline', function()
    return vim.bo.filetype == 'qf'
  end)
  h.contains(h.text(0), '[Variable] train')
  h.contains(h.text(0), '[Property] protect')
  vim.cmd.close()
end)

h.test('completion has imported patterns and the values of a variable', function()
  h.equal(completions('gar lead'), { 'leadsTo' })
  h.equal(vim.list_slice(completions('gar alw signal = '), 1, 2), { 'STOP', 'GO' })
  has_no_error()
end)

h.test('an import is followed as it is changed, removed and made again on disk', function()
  local path = h.folder .. '/patterns.spectra'
  local library = vim.fn.readfile(path)
  vim.fn.writefile({ 'predicate twice(boolean a): a;' }, path)
  has_one_error('gar serve', '`leadsTo`')
  vim.fn.delete(path)
  has_one_error('import', 'there is no such file')
  vim.fn.writefile(library, path)
  has_no_error()
end)

h.test('an import that is typed later is watched too', function()
  vim.fn.append(3, 'import "later.spectra"')
  has_one_error('later', 'there is no such file')
  -- The watcher starts with the answer to a request, and the server answers in order.
  h.hover('leadsTo')
  vim.fn.writefile({ 'define N := 1;' }, h.folder .. '/later.spectra')
  has_no_error()
end)

h.test('a directive accepts the gap, is highlighted, and follows a rename', function()
  vim.fn.append('$', '// ltlskel: allow open motor when obstacle')
  h.equal(vim.tbl_map(h.highlight_of, { 'ltlskel:', 'when obstacle' }), { 'spectraDirective', 'spectraWhen' })
  h.shows_lens(spec, 'allowed')
  h.go_to('motor;')
  vim.lsp.buf.rename('drive')
  h.eventually('the new name', function()
    return vim.fn.getline('$') == '// ltlskel: allow open drive when obstacle'
  end)
  h.contains(h.text(spec), 'gar protect: alw obstacle -> drive != LOWER;')
end)

h.test('definition leads into the import', function()
  h.go_to('leadsTo')
  vim.lsp.buf.definition()
  h.eventually('the library', function()
    return vim.fn.expand('%:t') == 'patterns.spectra'
  end)
  h.equal(vim.api.nvim_win_get_cursor(0), { 5, #'pattern ' })
end)

h.finish()
