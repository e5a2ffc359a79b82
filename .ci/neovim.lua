-- The checks of .ci/neovim, which runs this in an empty folder. Every file has CRLF, and a character outside the BMP
-- before the places that are checked. Neovim itself turns each position into bytes, and applies each edit.

local root, checks = arg[1], 0
local manual = table.concat(vim.fn.readfile(root .. "/docs/editors.md"), "\n")

--- Waits until `actual()` gives `expected`.
local function expect(what, expected, actual)
  if not vim.wait(10000, function() return vim.deep_equal(actual(), expected) end, 10) then
    error(("%s: expected %s, found %s"):format(what, vim.inspect(expected), vim.inspect(actual())), 2)
  end
  checks = checks + 1
end

local function save(name, text)
  vim.fn.writefile(vim.split(text:gsub("\n", "\r\n"), "\n"), name .. ".new", "b")
  assert(os.rename(name .. ".new", name))
end

local function client() return vim.lsp.get_clients({ bufnr = 0 })[1] end

local function open(name, text)
  if text then save(name, text) end
  vim.cmd.edit(name)
  expect("a server for " .. name, { "dos", "utf-16" }, function()
    return { vim.bo.fileformat, client() and client().offset_encoding }
  end)
end

local function line(number) return vim.fn.getline(number) end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "cW") > 0, pattern)
end

local function type_keys(keys) vim.cmd.normal({ keys, bang = true }) end

local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local response = assert(client():request_sync("textDocument/" .. method, params, 10000, 0))
  assert(not response.err, vim.inspect(response.err))
  return response.result
end

local function each(key, list) return vim.tbl_map(function(item) return item[key] end, list) end

--- The line of each diagnostic, and the text that it underlines.
local function underlined()
  local found = vim.tbl_map(function(it)
    return ("%d %s"):format(it.lnum + 1, vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})[1])
  end, vim.diagnostic.get(0))
  table.sort(found)
  return found
end

--- The file of the cursor, its line, and the rest of that line.
local function cursor()
  return ("%s:%d %s"):format(vim.fn.expand("%:t"), vim.fn.line("."), line("."):sub(vim.fn.col(".")))
end

local function references()
  local locations = ask("references", { context = { includeDeclaration = true } })
  return vim.tbl_map(function(it)
    return ("%s:%d %s"):format(vim.fs.basename(it.filename), it.lnum, it.text:sub(it.col, it.end_col - 1))
  end, vim.lsp.util.locations_to_items(locations, "utf-16"))
end

local function colour_at(pattern)
  go_to(pattern)
  return each("type", vim.lsp.semantic_tokens.get_at_pos() or {})
end

local function grammars()
  save("tokens.grammar", '/// A face.\n/* 😀 */ token FACE = "😀";\n')
  open("sum.grammar", 'include "tokens.grammar";\npub sum = /* 😀 */ sum "+" sum | FACE;\n')
  expect("a conflict", 1, function() return #vim.diagnostic.get(0) end)
  vim.fn.cursor(2, 1)
  vim.lsp.buf.code_action({ apply = true })
  expect("its fix", { "precedence {", '    left "+";', "}" }, function() return vim.fn.getline(2, 4) end)
  expect("no conflict", {}, underlined)

  type_keys("Gopub half = /* 😀 */ (FACE\rpub other = /* 😀 */ FAC;")
  expect("an open bracket, and the error after it", { "7 (", "8 FAC" }, underlined)
  expect("the outline", { "sum", "half", "other" }, function() return each("name", ask("documentSymbol")) end)
  expect("completion", { "FACE", "half", "other", "sum" }, function() return each("label", ask("completion")) end)
  go_to([[sum "+"]])
  expect("a hover", "```rust\npub sum -> ()\n```\n\nFirst tokens: `FACE`\n\nShortest example: `😀`", function()
    return ask("hover").contents.value
  end)

  go_to("FACE")
  expect("references", { "sum.grammar:6 FACE", "sum.grammar:7 FACE", "tokens.grammar:2 FACE" }, references)
  vim.lsp.buf.definition()
  expect("a definition in another file", 'tokens.grammar:2 FACE = "😀";', cursor)
  open("tokens.grammar")
  vim.lsp.buf.rename("FAC")
  expect("a renamed token", '/* 😀 */ token FAC = "😀";', function() return line(2) end)
  open("sum.grammar")
  expect("its renamed use", "pub half = /* 😀 */ (FAC", function() return line(7) end)
  expect("errors that follow an unsaved file", { "7 (" }, underlined)

  open("main.rs", 'fn main() {}\ngrammar! {\n    mod g;\n    a = "😀" bb;\n    b = "😀";\n}\n')
  expect("an error in Rust", { "4 bb" }, underlined)
  go_to("bb")
  type_keys("x")
  expect("no error in Rust", {}, underlined)
  vim.lsp.buf.definition()
  expect("a definition in Rust", 'main.rs:5 b = "😀";', cursor)
end

local function language()
  local grammar = assert(manual:match("```text\n(// tiny.grammar.-)```"))
  save("tiny.grammar", grammar)
  open("a.tiny", 'let 𝑥 = "😀";\nfn f(𝑦) {\n  print "😀" 𝑦;\n  print f(𝑥);\n}\nprint "😀" + + 𝑥;\n')
  expect("every error", { "3 𝑦", "6 +" }, underlined)
  go_to([[\zs 𝑦;]])
  type_keys("i +")
  go_to([[+ \zs+]])
  type_keys("xx")
  expect("no error", {}, underlined)
  for pattern, kind in pairs({ ["𝑦;"] = "parameter", ['"😀" +'] = "string", ["f(𝑥"] = "function", fn = "keyword" }) do
    expect("the colour of " .. pattern, { kind }, function() return colour_at(pattern) end)
  end
  expect("folds", { { startLine = 1, endLine = 3 } }, function() return ask("foldingRange") end)
  expect("the outline", { "𝑥", "f" }, function() return each("name", ask("documentSymbol")) end)

  go_to("𝑦;")
  local position = vim.lsp.util.make_position_params(0, "utf-16").position
  local around = ask("selectionRange", { positions = { position } })[1].parent.range
  expect("a selection", '"😀" + 𝑦', function()
    local item = vim.lsp.util.locations_to_items({ { uri = vim.uri_from_bufnr(0), range = around } }, "utf-16")[1]
    return item.text:sub(item.col, item.end_col - 1)
  end)
  expect("names in scope", { "true", "𝑥", "f", "𝑦" }, function() return each("label", ask("completion")) end)
  vim.lsp.buf.definition()
  expect("a definition", "a.tiny:2 𝑦) {", cursor)
  go_to("^print")
  expect("keywords", { "fn", "let", "print" }, function() return each("label", ask("completion")) end)
  go_to("𝑥")
  expect("references", { "a.tiny:1 𝑥", "a.tiny:4 𝑥", "a.tiny:6 𝑥" }, references)
  vim.lsp.buf.rename("z")
  expect("a renaming", { "  print f(z);", "}", 'print "😀" + z;' }, function() return vim.fn.getline(4, 6) end)

  type_keys("Gostop;")
  expect("a statement that the grammar lacks", { "7 stop" }, underlined)
  save("tiny.grammar", grammar .. 'statement |= "stop" ";";\n')
  expect("a reloaded grammar", {}, underlined)
  expect("its colours", { "keyword" }, function() return colour_at("stop") end)
  save("tiny.grammar", grammar .. "statement |= (\n")
  expect("a broken grammar", { "1 " }, underlined)
end

local function library()
  vim.filetype.add({ extension = { model = "model" } })
  vim.lsp.config("model", { cmd = { "model-server" }, filetypes = { "model" } })
  vim.lsp.enable("model")
  open("a.model", "program { 😀 } var i, spare: int\nbegin { 😀 } i := true end\n")
  expect("the checks of the model language", { "1 spare", "2 i := true" }, underlined)
end

vim.cmd("filetype on")
assert(loadstring(assert(manual:match("```lua\n(.-)```"))))()
grammars()
language()
library()
local clients = vim.lsp.get_clients()
for _, running in ipairs(clients) do running:stop() end
expect("servers that exit", {}, vim.lsp.get_clients)
print(("%d checks of %d servers pass in Neovim %s\n"):format(checks, #clients, tostring(vim.version())))
