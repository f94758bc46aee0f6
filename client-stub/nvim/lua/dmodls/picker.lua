-- :DmodlsModule, which opens any module of the table by name.
local client = require("dmodls.client")

local M = {}

function M.open(name)
  local root, document = require("dmodls.root").of_current_buffer()
  local function visit(chosen)
    local location, failure = client.execute(root, "dmodls.locateModule", { chosen, document })
    if not location then
      return client.report(failure or "no module is named " .. chosen)
    end
    client.jump(location)
  end
  if name then
    return visit(name)
  end
  local modules, failure = client.execute(root, "dmodls.listModules", { document })
  if not modules then
    return client.report(failure)
  end
  vim.ui.select(modules, {
    prompt = "D module",
    format_item = function(module)
      return ("%s  %s"):format(module.name, module.path)
    end,
  }, function(module)
    if module then
      visit(module.name)
    end
  end)
end

function M.complete(start)
  local root, document = require("dmodls.root").of_current_buffer()
  local names = {}
  for _, module in ipairs(client.execute(root, "dmodls.listModules", { document }) or {}) do
    if vim.startswith(module.name, start) then
      table.insert(names, module.name)
    end
  end
  return names
end

return M
