-- Decides which project, and so which server, a buffer belongs to.
local client = require("dmodls.client")

local M = {
  --- The root of the D buffer that was visited last.
  recent = nil,
}

local MARKERS = { "dmodls.json", "dub.json", "dub.sdl", "compile_commands.json", ".git" }

local function parent(path)
  return vim.fn.fnamemodify(path, ":h")
end

local function nearest_folder(path, accept)
  while parent(path) ~= path do
    path = parent(path)
    if accept(path) then
      return path
    end
  end
end

local function marked_root(path)
  return nearest_folder(path, function(folder)
    for _, marker in ipairs(MARKERS) do
      if vim.fn.getftype(folder .. "/" .. marker) ~= "" then
        return true
      end
    end
  end)
end

local function own_root(path)
  local function exists(folder)
    return vim.fn.isdirectory(folder) == 1
  end
  return marked_root(path) or nearest_folder(path, exists) or vim.fn.getcwd()
end

local function recent_running()
  return client.running()[M.recent or ""] and M.recent or nil
end

local function declared_module(buffer)
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, 2000, false)) do
    local name = line:match("^%s*module%s+([%w_.]+)%s*[;%d]")
    if name then
      return name
    end
  end
end

--- The root of a running server that holds the file, or that imports it as a library.
local function adopting_root(buffer, path)
  local running = client.running()
  local enclosing = nearest_folder(path, function(folder)
    return running[folder]
  end)
  local recent, name = recent_running(), declared_module(buffer)
  if enclosing or not recent or not name then
    return enclosing
  end
  local location = client.execute(recent, "dmodls.locateModule", { name })
  local found = location and vim.fn.resolve(vim.uri_to_fname(location.uri))
  return found == vim.fn.resolve(path) and recent or nil
end

--- For the name of a member's buffer, in either URI form, the member's path through its archive.
function M.member_path(name)
  local virtual = name:match("^sar://archive(/.*)")
  if virtual then
    return vim.uri_to_fname("file://" .. virtual)
  end
  local copied = name:gsub("\\", "/"):match("/dmodls/members/%x+%-%x+%-%d+(/.*)")
  return copied and vim.fn.has("win32") == 1 and copied:gsub("^/(%a)/", "%1:/") or copied
end

local function choose(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  local member = M.member_path(name)
  if member then
    return vim.b[buffer].dmodls_root or recent_running() or own_root(member)
  end
  if name == "" or name:match("^%a[%w+.-]+://") then
    return recent_running() or own_root(vim.fn.getcwd() .. "/file")
  end
  local is_downloaded = name:match("[/\\]%.?dub[/\\]packages[/\\]") ~= nil
  return not is_downloaded and marked_root(name)
    or adopting_root(buffer, name)
    or name:match("%.sar$") and recent_running()
    or own_root(name)
end

--- A member, and a library file with no project of its own, stay with the project that they were opened from.
function M.of_buffer(buffer)
  local root = choose(buffer)
  vim.b[buffer].dmodls_root = root
  M.recent = root
  return root
end

--- The current buffer's project, and its URI if the server knows it as a document or an archive.
function M.of_current_buffer()
  local buffer = vim.api.nvim_get_current_buf()
  local filetype = vim.bo[buffer].filetype
  local is_known = (filetype == "sar" or vim.tbl_contains(client.filetypes, filetype))
    and vim.api.nvim_buf_get_name(buffer) ~= ""
  return vim.b[buffer].dmodls_root or M.of_buffer(buffer), is_known and vim.uri_from_bufnr(buffer) or nil
end

return M
