-- :DmodlsGrep, which searches archives and fills the quickfix list.
local client = require("dmodls.client")

local M = {}

function M.run(pattern)
  local root, document = require("dmodls.root").of_current_buffer()
  local matches, failure = client.execute(root, "dmodls.grep", { pattern, document })
  if not matches then
    return client.report(failure)
  end
  if #matches == 0 then
    return vim.notify("dmodls: no member matches " .. pattern)
  end
  local items = vim.tbl_map(function(match)
    local start = match.range.start
    local has_column, column = pcall(vim.str_byteindex, match.text, start.character, true)
    return {
      bufnr = vim.uri_to_bufnr(match.uri),
      module = match.label,
      lnum = start.line + 1,
      col = has_column and column + 1 or 1,
      text = match.text,
    }
  end, matches)
  vim.fn.setqflist({}, " ", { title = ":DmodlsGrep " .. pattern, items = items })
  vim.cmd("botright copen")
end

return M
