-- Edits the project as a user would, from its folder `src`, and writes what Neovim saw to seen.json.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), 'gave up waiting for ' .. what)
end

local function diagnostics()
  return vim.tbl_map(function(each)
    return string.format('%d:%d %s', each.lnum + 1, each.col + 1, each.message)
  end, vim.diagnostic.get(0))
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function ask(method, pattern)
  go_to(pattern)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  return client:request_sync('textDocument/' .. method, vim.lsp.util.make_position_params(0, 'utf-16'), 60000).result
end

local function run()
  vim.cmd.edit('user.tsx')
  wait_for('the error', function() return #diagnostics() > 0 end)
  seen.diagnostics = diagnostics()
  vim.cmd('%s/): string {/) {/')
  wait_for('the error to go', function() return #diagnostics() == 0 end)
  seen.hover = ask('hover', [[get\$Field]]).contents.value
  seen.completions = vim.tbl_map(function(item) return item.label end, ask('completion', [[get\$\zsField]]).items)

  go_to([[the \zs\$field]])
  wait_for('the colour of a comment', function() return #(vim.lsp.semantic_tokens.get_at_pos() or {}) > 0 end)
  seen.colour = vim.lsp.semantic_tokens.get_at_pos()[1].type

  go_to([[get\$\zsField]])
  vim.lsp.buf.rename('key')
  wait_for('the rename', function() return vim.fn.search('Key', 'n') > 0 end)
  vim.cmd.write()

  local source = vim.api.nvim_get_current_win()
  vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title == 'Show the expansion' end })
  wait_for('the expansion', function() return #vim.api.nvim_list_wins() == 2 end)
  local beside = vim.tbl_filter(function(window) return window ~= source end, vim.api.nvim_list_wins())[1]
  seen.expansion = vim.api.nvim_win_call(beside, function() return vim.trim(vim.fn.getline('.')) end)

  vim.cmd.edit('main.ts')
  wait_for('the server', function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)
  go_to([[getAge(]])
  vim.lsp.buf.definition()
  wait_for('the jump', function() return vim.fn.expand('%:t') == 'user.tsx' end)
  seen.definition = vim.trim(vim.fn.getline('.'))
  seen.servers = #vim.lsp.get_clients()
end

vim.lsp.config('*', { on_exit = function(code) seen.status = code end })
local succeeded, failure = pcall(run)
if not succeeded then seen.failure = failure end
for _, client in ipairs(vim.lsp.get_clients()) do client:stop() end
vim.wait(20000, function() return seen.status ~= nil end, 20)
vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
vim.cmd('qall!')
