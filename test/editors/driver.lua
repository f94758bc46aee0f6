-- Runs the steps of ~/steps.json as a user would, and writes what they report to ~/seen.json.
local steps, seen, errors = {}, {}, {}

vim.notify = function(message, level)
  if level == vim.log.levels.ERROR then
    table.insert(errors, message)
  end
end

local function await(what, condition)
  assert(vim.wait(30000, condition, 5), "timed out waiting for " .. what)
end

local function clients(buffer)
  local all = (vim.lsp.get_clients or vim.lsp.get_active_clients)()
  return vim.tbl_filter(function(client)
    return client.initialized and (not buffer or vim.lsp.buf_is_attached(buffer, client.id))
  end, all)
end

local function await_server()
  await("the server", function()
    return #clients(vim.api.nvim_get_current_buf()) > 0
  end)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n")
end

local function go_to_end_of(needle)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. needle, "ceW") > 0, "not in the buffer: " .. needle)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, true, true), "xt", false)
end

local function choose_next(part)
  vim.ui.select = function(items, options, accept)
    for _, item in ipairs(items) do
      if options.format_item(item):find(part, 1, true) then
        return accept(item)
      end
    end
    table.insert(errors, "not offered: " .. part)
  end
end

function steps.open(file)
  vim.cmd("hide edit " .. vim.fn.fnameescape(file))
end

function steps.reload()
  vim.cmd("edit")
end

function steps.definition(needle)
  await_server()
  go_to_end_of(needle)
  local origin = vim.api.nvim_get_current_buf()
  vim.lsp.buf.definition()
  await("the jump", function()
    return vim.api.nvim_get_current_buf() ~= origin
  end)
end

function steps.enter(member)
  go_to_end_of(member)
  press("<CR>")
end

function steps.pick(module)
  choose_next(module)
  vim.cmd("DmodlsModule")
end

function steps.grep(pattern)
  vim.cmd("DmodlsGrep " .. pattern)
  local listed = text()
  press("<CR>")
  return listed
end

function steps.references(needle)
  await_server()
  go_to_end_of(needle)
  vim.lsp.buf.references()
  await("the list", function()
    return vim.bo.filetype == "qf"
  end)
  return text()
end

function steps.title()
  return vim.api.nvim_eval_statusline(vim.wo.statusline ~= "" and vim.wo.statusline or "%f", {}).str
end

function steps.format()
  await_server()
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format({ timeout_ms = 30000 }, 30000)
end

function steps.quickFix(title)
  steps.diagnostics()
  local diagnostic = vim.diagnostic.get(0)[1]
  vim.fn.cursor(diagnostic.lnum + 1, diagnostic.col + 1)
  choose_next(title)
  vim.lsp.buf.code_action()
  await("the diagnostic to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
end

function steps.complete(needle)
  await_server()
  go_to_end_of(needle)
  local before = text()
  vim.o.completeopt = "menu"
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  -- The answer arrives later, and is used only while insert mode lasts.
  vim.keymap.set("i", "<F2>", function()
    await("the completion", function()
      return text() ~= before
    end)
  end)
  press("a<C-x><C-o><F2> <BS><Esc>")
end

function steps.prependAndSave(line)
  await_server()
  vim.api.nvim_buf_set_lines(0, 0, 0, false, { line, "" })
  vim.cmd("silent write")
end

function steps.rename(from, to)
  assert(os.rename(from, to))
end

function steps.awaitText(needle)
  await(needle, function()
    return text():find(needle, 1, true) ~= nil
  end)
end

function steps.diagnostics()
  await("diagnostics", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local found = vim.tbl_map(function(diagnostic)
    local severity = vim.diagnostic.severity[diagnostic.severity] == "ERROR" and "error" or "warning"
    return ("%d %s"):format(diagnostic.lnum + 1, severity)
  end, vim.diagnostic.get(0))
  table.sort(found)
  return found
end

function steps.place()
  await_server()
  return {
    name = vim.api.nvim_buf_get_name(0),
    line = vim.api.nvim_get_current_line(),
    readOnly = not vim.bo.modifiable,
    servers = #clients(),
  }
end

steps.text = text

function steps.mode()
  return vim.bo.filetype
end

function steps.refused(file)
  steps.open(file)
  await("an error", function()
    return #errors > 0
  end)
  return table.remove(errors)
end

local function run()
  for _, step in ipairs(vim.json.decode(vim.fn.readfile(vim.env.HOME .. "/steps.json")[1])) do
    seen[#seen + 1] = steps[step[1]](step[2], step[3])
    assert(#errors == 0, errors[1])
  end
  vim.fn.writefile({ vim.json.encode(seen) }, vim.env.HOME .. "/seen.json")
end

vim.api.nvim_create_autocmd("VimEnter", {
  nested = true,
  callback = function()
    local succeeded, failure = xpcall(run, debug.traceback)
    io.stderr:write(succeeded and "" or table.concat(errors, "\n") .. "\n" .. failure)
    vim.cmd(succeeded and "qall!" or "cquit!")
  end,
})
