-- Shows a member as `std.sar/std/stdio.d`. Its buffer must keep the long name, which is its URI.
local root = require("dmodls.root")

local M = {}

--- For the name of a member's buffer; nil for any other.
function M.of_name(name)
  local path = root.member_path(name)
  return path and path:match("[^/]+%.[sh]ar/.*")
end

--- Puts the label in place of the file's name in this window's status line, for as long as it shows this buffer.
function M.show_in_status_line()
  local label = M.of_name(vim.api.nvim_buf_get_name(0))
  if not label then
    return
  end
  vim.b.dmodls_label = label
  local format = vim.go.statusline ~= "" and vim.go.statusline or "%<%f %h%m%r%=%-14.(%l,%c%V%) %P"
  local labelled = format:gsub("%%[%%fF]", { ["%f"] = "%{b:dmodls_label}", ["%F"] = "%{b:dmodls_label}" })
  if labelled ~= format then
    vim.opt_local.statusline = labelled
  end
end

local is_wrapped = false

--- A quickfix or location list shows an item's `module` in place of its file, and Neovim has no hook that sets it.
function M.show_in_lists()
  if is_wrapped then
    return
  end
  is_wrapped = true
  for _, name in ipairs({ "locations_to_items", "symbols_to_items" }) do
    local to_items = vim.lsp.util[name]
    vim.lsp.util[name] = function(...)
      local items = to_items(...)
      for _, item in ipairs(items) do
        item.module = item.module or M.of_name(item.filename or "")
      end
      return items
    end
  end
end

return M
