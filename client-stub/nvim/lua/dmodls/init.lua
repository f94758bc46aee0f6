local M = {}

--- Starts the server for D and HAR buffers. `options` is a client configuration as for vim.lsp.start():
--- `cmd`, `settings`, `on_attach`, `capabilities` and so on.
function M.setup(options)
  local client = require("dmodls.client")
  client.options = options or {}
  M.register()
  local function attach(buffer)
    local is_file = vim.bo[buffer].buftype == "" and vim.api.nvim_buf_get_name(buffer) ~= ""
    if is_file and vim.tbl_contains(client.filetypes, vim.bo[buffer].filetype) then
      client.attach(buffer, require("dmodls.root").of_buffer(buffer))
    end
  end
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("dmodls_attach", {}),
    callback = function(event)
      attach(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      attach(buffer)
    end
  end
end

--- Adds the file types, archive buffers and commands. It starts no server.
function M.register()
  local group = vim.api.nvim_create_augroup("dmodls", {})
  local function on(events, pattern, action)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      pattern = pattern,
      callback = function(event)
        action(event.buf)
      end,
    })
  end
  on({ "BufRead", "BufNewFile" }, "*.di", function(buffer)
    vim.bo[buffer].filetype = "d"
  end)
  on({ "BufRead", "BufNewFile" }, "*.har", function(buffer)
    local first_line = vim.fn.getbufline(buffer, math.max(1, vim.fn.nextnonblank(1)))[1] or ""
    local is_http_archive = first_line:match("^%s*{") ~= nil
    vim.bo[buffer].filetype = is_http_archive and "json" or "har"
  end)
  on("BufReadCmd", "*.sar", function(buffer)
    require("dmodls.listing").read(buffer)
  end)
  on("BufReadCmd", "sar://*", function(buffer)
    require("dmodls.member").read(buffer)
  end)
  on("BufRead", "*/dmodls/members/*", function(buffer)
    require("dmodls.member").protect_copy(buffer)
  end)
  on("BufWinEnter", { "sar://*", "*/dmodls/members/*" }, function()
    require("dmodls.label").show_in_status_line()
  end)
  on("FileType", { "d", "har" }, function()
    require("dmodls.label").show_in_lists()
    if vim.fn.has("nvim-0.9") == 1 then
      vim.api.nvim_set_hl(0, "@lsp.mod.deprecated.d", { default = true, strikethrough = true })
    end
  end)
  on("CompleteDonePre", "*", function(buffer)
    require("dmodls.completion").add_import(buffer)
  end)
  on("BufEnter", "*", function(buffer)
    if vim.b[buffer].dmodls_root then
      require("dmodls.root").recent = vim.b[buffer].dmodls_root
    end
  end)
  vim.api.nvim_create_user_command("DmodlsGrep", function(command)
    require("dmodls.grep").run(command.args)
  end, { nargs = 1, desc = "Search the members of D source archives" })
  vim.api.nvim_create_user_command("DmodlsModule", function(command)
    require("dmodls.picker").open(command.args ~= "" and command.args or nil)
  end, {
    nargs = "?",
    desc = "Open a D module by name",
    complete = function(start)
      return require("dmodls.picker").complete(start)
    end,
  })
end

return M
