vim.filetype.add({
  extension = {
    ltl = 'ltl',
    tlsf = 'tlsf',
    spectra = 'spectra',
    skeleton = 'ltlskel',
    -- Unfinished downloads end in `.part` too, so this one must belong to a spec.
    ---@param path string
    ---@return string?
    part = function(path)
      return vim.uv.fs_stat((path:gsub('%.part$', '.ltl'))) and 'ltlpart' or nil
    end,
  },
})
