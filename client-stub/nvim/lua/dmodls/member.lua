-- Buffers that show a member of an archive.
local client = require("dmodls.client")
local root = require("dmodls.root")

local M = {}

local FILETYPES = { d = "d", di = "d", c = "c", i = "c", h = "c" }

--- Sets the text of a read-only buffer that no file stands behind.
function M.fill(buffer, lines)
  local options = vim.bo[buffer]
  options.buftype, options.swapfile, options.undolevels = "nofile", false, -1
  options.modifiable, options.readonly = true, false
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  options.modifiable, options.readonly, options.modified = false, true, false
end

local function load(buffer, project)
  local uri = vim.api.nvim_buf_get_name(buffer)
  local content, failure = client.request(project, "workspace/textDocumentContent", { uri = uri })
  if not content then
    return client.report(failure)
  end
  local text = content.text:gsub("\r\n?", "\n"):gsub("\n$", "")
  M.fill(buffer, vim.split(text, "\n", { plain = true }))
  return true
end

--- Fills the buffer of a `sar:` URI. It must wait for the text, since a jump places the cursor right afterwards.
function M.read(buffer)
  local project = root.of_buffer(buffer)
  if not load(buffer, project) then
    return M.fill(buffer, {})
  end
  local filetype = FILETYPES[vim.api.nvim_buf_get_name(buffer):match("%.(%w+)$") or ""]
  vim.bo[buffer].filetype = filetype or ""
  if filetype == "d" then
    client.attach(buffer, project)
  end
end

--- Reloads the buffer of `uri` after its archive was replaced.
function M.refresh(sender, uri)
  local changed = root.member_path(uri)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local name = vim.api.nvim_buf_get_name(buffer)
    local is_shown = vim.api.nvim_buf_is_loaded(buffer) and vim.startswith(name, "sar:")
    if sender and is_shown and root.member_path(name) == changed then
      load(buffer, sender.config.root_dir)
    end
  end
end

--- The copy's file mode alone would not stop the root user, nor `:w!`.
function M.protect_copy(buffer)
  if root.member_path(vim.api.nvim_buf_get_name(buffer)) then
    local options = vim.bo[buffer]
    options.modifiable, options.readonly, options.swapfile = false, true, false
  end
end

return M
