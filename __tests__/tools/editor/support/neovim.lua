-- Edits the project in the current folder as a user would, and writes what Neovim saw to seen.json.
-- It keeps to the API of Neovim 0.7, which Debian 12 has.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), 'gave up waiting for ' .. what)
end

local function diagnostics()
  return vim.tbl_map(function(each)
    return string.format('%d:%d %s', each.lnum + 1, each.col + 1, each.message)
  end, vim.diagnostic.get(0))
end

local function run()
  local status
  local client = vim.lsp.start_client({
    cmd = { vim.env.NODE, vim.env.IDENTS, 'lsp', '--stdio' },
    root_dir = vim.fn.getcwd(),
    on_exit = function(code) status = code end,
  })
  local function edit(file)
    vim.cmd('hide edit ' .. file)
    vim.lsp.buf_attach_client(0, client)
  end
  local function ask(method, pattern, more)
    vim.fn.cursor(1, 1)
    assert(vim.fn.search(pattern) > 0, pattern)
    local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
    return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)[client].result
  end

  edit('user.ts')
  wait_for('the error', function() return #diagnostics() > 0 end)
  seen.diagnostics = diagnostics()
  vim.cmd('%s/): string {/) {/')
  wait_for('the error to go', function() return #diagnostics() == 0 end)
  seen.hover = ask('hover', [[get\$Field]]).contents.value
  seen.completions = vim.tbl_map(function(item) return item.label end, ask('completion', [[get\$\zsField]]).items)
  vim.lsp.util.apply_workspace_edit(ask('rename', [[(\zsfield)]], { newName = 'key' }), 'utf-16')
  vim.cmd('write')

  edit('main.ts')
  vim.lsp.util.jump_to_location(ask('definition', [[getAge(]])[1], 'utf-16')
  seen.definition = vim.fn.expand('%:t') .. ' ' .. vim.trim(vim.fn.getline('.'))

  vim.lsp.stop_client(client)
  wait_for('the server to exit', function() return status ~= nil end)
  seen.status = status
end

local succeeded, failure = pcall(run)
if not succeeded then seen.failure = failure end
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
