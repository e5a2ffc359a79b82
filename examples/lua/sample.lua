#!/usr/bin/env lua
--[==[ Counts words, leaving out those in ]] a list. ]==]
local ignored <const> = { the = true, ["a"] = true; of = true }

local function count(text, ...)
  local counts = {}
  for word in text:lower():gmatch "%a+" do
    if ignored[word] or #word < 0x2 then goto continue end
    counts[word] = (counts[word] or 0) + 1
    ::continue::
  end
  return counts, ...
end

for word, n in pairs(count [[The cat of the café
saw the other cat]]) do
  print(word .. '\t' .. n * 1e2 // 5 .. "\u{25}")
end
