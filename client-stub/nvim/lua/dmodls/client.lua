-- One LSP client for each project root. Every difference between the LSP APIs of Neovim versions is met here.
local M = {
  filetypes = { "d", "har" },
  --- What setup() was given.
  options = {},
}

local TIMEOUT_MS = 15000

function M.defaults()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.workspace.textDocumentContent = { dynamicRegistration = false }
  return {
    cmd = { "dmodls", "--stdio" },
    filetypes = M.filetypes,
    capabilities = capabilities,
    -- The first request can overtake the settings notification, so the settings also go with `initialize`.
    before_init = function(params, config)
      params.initializationOptions = params.initializationOptions or (config.settings or {}).dmodls
    end,
    handlers = {
      ["workspace/textDocumentContent/refresh"] = function(_, params, context)
        vim.schedule(function()
          require("dmodls.member").refresh(vim.lsp.get_client_by_id(context.client_id), params.uri)
        end)
        return vim.NIL
      end,
    },
  }
end

--- Calls a client's function, which is a method from Neovim 0.11 on.
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

-- Neovim lists a client only once it is initialized, so those started here are remembered.
local started = {}

--- The clients that are running or starting, by root.
function M.running()
  local clients = {}
  local candidates = (vim.lsp.get_clients or vim.lsp.get_active_clients)()
  for _, id in pairs(started) do
    candidates[#candidates + 1] = vim.lsp.get_client_by_id(id)
  end
  for _, client in ipairs(candidates) do
    if client.name == "dmodls" and client.config.root_dir and not call(client, "is_stopped") then
      clients[client.config.root_dir] = client
    end
  end
  return clients
end

--- The root's client, started if need be; else nil and the reason.
function M.of_root(root)
  local client = M.running()[root]
  if client then
    return client
  end
  local base = vim.lsp.config and vim.lsp.config.dmodls or M.defaults()
  local config = vim.tbl_deep_extend("force", base, M.options)
  config.name, config.root_dir, config.cmd = "dmodls", root, M.options.cmd or base.cmd
  if type(config.cmd) == "table" and vim.fn.executable(config.cmd[1]) == 0 then
    return nil, ("cannot run %s; `dmodls setup nvim` prints a working configuration"):format(config.cmd[1])
  end
  if vim.fn.has("nvim-0.11") == 1 then
    started[root] = vim.lsp.start(config, { attach = false })
  else
    started[root] = vim.lsp.start_client(config)
  end
  return started[root] and vim.lsp.get_client_by_id(started[root]), "the server did not start"
end

function M.attach(buffer, root)
  local client, failure = M.of_root(root)
  if not client then
    return M.report(failure)
  end
  vim.lsp.buf_attach_client(buffer, client.id)
end

--- Waits for the answer of the root's server. Returns the result, or nil and a message.
function M.request(root, method, params)
  local client, failure = M.of_root(root)
  if not client then
    return nil, failure
  end
  vim.wait(TIMEOUT_MS, function()
    return client.initialized or call(client, "is_stopped")
  end, 5)
  if not client.initialized then
    return nil, "the server did not start"
  end
  local response, reason = call(client, "request_sync", method, params, TIMEOUT_MS, 0)
  if not response then
    return nil, "the server did not answer: " .. (reason or "it has stopped")
  end
  if response.err then
    return nil, response.err.message
  end
  return response.result ~= vim.NIL and response.result or nil
end

function M.execute(root, command, arguments)
  return M.request(root, "workspace/executeCommand", { command = command, arguments = arguments })
end

function M.jump(location)
  if vim.lsp.util.show_document then
    vim.lsp.util.show_document(location, "utf-16", { focus = true })
  else
    vim.lsp.util.jump_to_location(location, "utf-16")
  end
end

--- Deferred, because an error message inside an autocommand aborts the command that caused it.
function M.report(message)
  vim.schedule(function()
    vim.notify("dmodls: " .. message, vim.log.levels.ERROR)
  end)
end

return M
