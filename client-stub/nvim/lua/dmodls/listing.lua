-- The buffer of a `.sar` file: one line for each member, and Enter opens it.
local client = require("dmodls.client")

local M = {}

local function show(buffer)
  local archive = vim.uri_from_bufnr(buffer)
  local members, failure = client.execute(vim.b[buffer].dmodls_root, "dmodls.listArchive", { archive })
  if not members then
    client.report(failure)
  end
  local names = vim.tbl_map(function(member)
    return member.name
  end, members or {})
  table.sort(names)
  require("dmodls.member").fill(buffer, names)
  return members
end

--- Lists the archive again first, as it may have been replaced and its members' URIs with it.
local function open_under_cursor()
  local name = vim.api.nvim_get_current_line()
  local members = show(vim.api.nvim_get_current_buf())
  for _, member in ipairs(members or {}) do
    if member.name == name then
      local start = { line = 0, character = 0 }
      return client.jump({ uri = member.uri, range = { start = start, ["end"] = start } })
    end
  end
  if members and name ~= "" then
    client.report(name .. " is no longer in the archive")
  end
end

function M.read(buffer)
  require("dmodls.root").of_buffer(buffer)
  show(buffer)
  vim.keymap.set("n", "<CR>", open_under_cursor, { buffer = buffer, desc = "Open this member" })
  vim.bo[buffer].filetype = "sar"
end

return M
