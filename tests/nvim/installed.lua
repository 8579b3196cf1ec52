-- Run by `tests/all wheel`, with nothing on PATH but the environment that has the wheel.
local h = dofile(vim.fs.dirname(arg[0]) .. '/harness.lua')

h.test('the server is the installed one, and there is no Rust', function()
  h.equal(vim.fn.exepath('ltlskel'), vim.env.VIRTUAL_ENV .. '/bin/ltlskel')
  h.equal({ vim.fn.exepath('cargo'), vim.fn.exepath('rustc') }, { '', '' })
end)

-- Only a worker finds this warning, so the installed server can start itself as one.
h.test('an example gets its warning', function()
  local spec = h.open('traffic-light.ltl')
  local warning = h.eventually('a warning', function()
    return h.warnings(spec)[1]
  end)
  h.contains(warning.message, '`lamp`')
end)

h.finish()
