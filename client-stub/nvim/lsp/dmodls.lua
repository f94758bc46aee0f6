-- Read by vim.lsp.enable("dmodls"), from Neovim 0.11.
return vim.tbl_extend("error", require("dmodls.client").defaults(), {
  root_dir = function(buffer, use_root)
    use_root(require("dmodls.root").of_buffer(buffer))
  end,
})
