-- Compiles each file named and frees the result, and prints how many seconds that took.
local start = os.clock()
for _, path in ipairs(arg) do
  assert(loadfile(path))
end
collectgarbage()
print(os.clock() - start)
