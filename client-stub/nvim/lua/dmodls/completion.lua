-- Adds the import of an accepted completion. Neovim does that itself only after vim.lsp.completion.enable(), from 0.11.
local M = {}

function M.add_import(buffer)
  local data = vim.v.completed_item.user_data
  local lsp = type(data) == "table" and data.nvim and data.nvim.lsp
  local edits = lsp and lsp.completion_item and lsp.completion_item.additionalTextEdits
  if type(edits) ~= "table" or #edits == 0 or not vim.b[buffer].dmodls_root then
    return
  end
  local function edited_line()
    local line = edits[1].range.start.line
    return vim.api.nvim_buf_line_count(buffer) .. ":" .. (vim.fn.getbufline(buffer, line + 1)[1] or "")
  end
  local before = edited_line()
  -- This runs after every other handler of the event, and one of them may have made the edit.
  vim.api.nvim_create_autocmd("CompleteDone", {
    buffer = buffer,
    once = true,
    callback = function()
      if edited_line() == before then
        vim.lsp.util.apply_text_edits(edits, buffer, "utf-16")
      end
    end,
  })
end

return M
