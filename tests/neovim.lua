-- Drives `helambda lsp` from a real editor, set up exactly as the manual says.
-- Run from the project's root, with `helambda` on the PATH: nvim --headless --clean -c 'luafile tests/neovim.lua'

local PATIENCE = 60000
-- Each name comes after an emoji, which is four bytes, two UTF-16 units and one character.
local PROGRAM = {
  "# 🙂 café",
  'let (a, price) = ("🙂"@seller, 40@seller);',
  'let (b, paid) = ("🙂"@buyer, com[seller][buyer] price);',
  '("🙂"@buyer,   paid)',
}

local function expect(what, got, wanted)
  assert(vim.deep_equal(got, wanted), ("%s: got %s, wanted %s"):format(what, vim.inspect(got), vim.inspect(wanted)))
end

local function line(number)
  return vim.fn.getline(number)
end

local function move_to(number, text)
  vim.api.nvim_win_set_cursor(0, { number, assert(line(number):find(text, 1, true)) - 1 })
end

local function ask(method, params)
  params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), params or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)))
  return answer.result
end

local function await_codes(codes)
  local function current()
    return vim.tbl_map(function(found)
      return found.code or found.user_data.lsp.code
    end, vim.diagnostic.get(0))
  end
  vim.wait(PATIENCE, function()
    return vim.deep_equal(current(), codes)
  end)
  expect("diagnostics", current(), codes)
end

local function open(path)
  local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  assert(loadstring(manual:match("```lua\n(.-)```")))()
  local file = assert(io.open(path, "wb"))
  file:write(table.concat(PROGRAM, "\r\n"), "\r\n")
  file:close()
  vim.cmd("edit " .. vim.fn.fnameescape(path))
  expect("line ends", vim.bo.fileformat, "dos")
  assert(vim.wait(PATIENCE, function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client ~= nil and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end), "the server did not start")
end

local function hover_and_completion_work()
  move_to(4, "paid")
  local card = ask("hover").contents.value
  assert(card:find("Int@[buyer]", 1, true) and card:find("Owners: `buyer`", 1, true), card)
  local labels = vim.tbl_map(function(item)
    return item.label
  end, ask("completion"))
  for _, label in ipairs({ "price", "seller", "com" }) do
    assert(vim.tbl_contains(labels, label), label .. " is not offered")
  end
end

local function test()
  local path = vim.fn.tempname() .. " shop.hel"
  open(path)
  hover_and_completion_work()

  move_to(3, "price")
  vim.lsp.util.jump_to_location(ask("definition"), "utf-16")
  expect("definition", { vim.fn.line("."), vim.fn.expand("<cword>") }, { 2, "price" })

  move_to(4, "buyer")
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "zoë" }), "utf-16")
  expect("renamed party", line(3), 'let (b, paid) = ("🙂"@zoë, com[seller][zoë] price);')
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "buyer" }), "utf-16")

  vim.fn.append(3, 'let (c, d) = ("🙂", [1, 2]);')
  await_codes({ "syntax" })
  expect("underlined column", vim.diagnostic.get(0)[1].col, line(4):find("[", 1, true) - 1)
  expect("formatting a broken text", ask("formatting", { options = { tabSize = 8, insertSpaces = true } }), nil)
  move_to(5, "paid")
  assert(ask("hover").contents.value:find("Int@[buyer]", 1, true), "no hover in a broken text")

  local range = { start = { line = 3, character = 0 }, ["end"] = { line = 3, character = 0 } }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", { range = range, context = { diagnostics = {} } })[1].edit, "utf-16")
  expect("fix", line(4), 'let (c, d) = ("🙂", list(1, 2));')
  await_codes({})

  vim.cmd("2,3join")
  local edits = ask("formatting", { options = { tabSize = 8, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  expect("formatted", { line(2), line(3), line(5) }, { PROGRAM[2], PROGRAM[3], '("🙂"@buyer, paid)' })
  vim.cmd("silent write")
  vim.fn.system({ "helambda", "fmt", "--check", path })
  expect("fmt --check of the saved file", vim.v.shell_error, 0)
end

local passed, problem = pcall(test)
io.stderr:write(passed and "Neovim: passed\n" or ("Neovim: " .. problem .. "\n"))
vim.cmd(passed and "qall!" or "cquit!")
