-- Does what a user would, through Neovim's own commands.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), "waited in vain for " .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function some_buffer_has(text)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n"):find(text, 1, true) then
      return true
    end
  end
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(text) > 0, text)
end

local function take_action(title)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item) == title then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
end

local function session()
  vim.cmd("edit main.mg")
  wait_for("a finding", function() return #errors() == 1 end)
  local finding = errors()[1]
  assert(finding.code == "undefined-category", finding.code)
  assert(vim.fn.getline(finding.lnum + 1):sub(finding.col + 1, finding.end_col) == "vreb")

  go_to("vreb")
  take_action("Change to verb")
  wait_for("the fix", function() return #errors() == 0 end)

  go_to("noun")
  vim.lsp.buf.hover()
  wait_for("a hover", function() return some_buffer_has("First word:") end)

  vim.lsp.buf.rename("thing")
  wait_for("the rename", function() return some_buffer_has("thing ---> [cats]") end)
  vim.cmd("wall")

  local said = ""
  vim.lsp.handlers["window/showMessage"] = function(_, params) said = params.message end
  go_to("cats sleep")
  take_action('Parse "cats sleep"')
  local tree = "s\n   thing\n      [cats]\n   verb\n      [sleep]"
  wait_for("a tree", function() return said:find(tree, 1, true) ~= nil or some_buffer_has(tree) end)
end

local succeeded, failure = pcall(session)
if not succeeded then
  io.stderr:write(tostring(failure), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
