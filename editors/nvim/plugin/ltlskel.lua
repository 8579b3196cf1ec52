-- Hangs on LspAttach, not on the config, so that it holds however the server was set up, and
-- leaves `on_attach` to the user.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('ltlskel', {}),
  ---@param event vim.api.keyset.create_autocmd.callback_args
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'ltlskel' then
      require('ltlskel.part').attach(client, event.buf)
      require('ltlskel.imports').attach(client, event.buf)
      require('ltlskel.diff').attach(client, event.buf)
      require('ltlskel.lens').attach(client, event.buf)
      require('ltlskel.signs').attach(client)
      require('ltlskel.skeleton').attach(client, event.buf)
    end
  end,
})

-- Colours for the server's semantic tokens. As defaults, they yield to the user's own.
for _, signal in ipairs({
  { token = 'parameter.input', group = 'ltlskelInput', like = 'Identifier' },
  { token = 'variable.open', group = 'ltlskelOpenOutput', like = 'DiagnosticWarn' },
  { token = 'variable.fixed', group = 'ltlskelFixedOutput', like = 'DiagnosticOk' },
}) do
  vim.cmd.highlight('default', 'link', signal.group, signal.like)
  for _, filetype in ipairs({ 'ltl', 'tlsf', 'spectra', 'ltlpart' }) do
    vim.cmd.highlight('default', 'link', ('@lsp.typemod.%s.%s'):format(signal.token, filetype), signal.group)
  end
end
