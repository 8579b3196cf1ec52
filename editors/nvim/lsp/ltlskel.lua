---@brief
---
--- Shows which outputs an LTL, TLSF or Spectra specification fixes and which it leaves open.
---
--- Install the server with `pip install .` in ltlskel's repository.

---@type vim.lsp.Config
return {
  cmd = { 'ltlskel', 'lsp' },
  filetypes = { 'ltl', 'tlsf', 'spectra', 'ltlpart' },
  -- A spec needs no project. With no root, all buffers share one server and its workers.
  root_markers = {},
  capabilities = {
    workspace = { codeLens = { refreshSupport = true } },
  },
}
