// Runs the parsers of `wasm.rs`. Usage: node .ci/wasm.mjs FILE.wasm
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [PARSE, RECOVER, TREE] = [0, 1, 2];
const ENGINES = ["descent", "ll", "lr", "glr"];
const CASES = [
  // The sum is past 32 bits, and the runs are long enough to be scanned by the word.
  [PARSE, `5000000000 + (2 +${" ".repeat(40)}"${"naïve ".repeat(10)}")`, "5000000062"],
  [PARSE, "1 +\n(2 3", "2:4: expected `)` or `+`, found `3`"],
  [PARSE, "1 + 99999999999999999999", "1:5: number too large to fit in target type"],
  [RECOVER, "1 + § (2 + 3", "Some(6) [1:5: expected `(`, NUMBER or STRING, found `§` (skipped `§`), " +
    "1:13: expected `)` or `+`, found end of input (missing `)`)]"],
  [TREE, "(1 + 2", '(sum (term "(" (sum (sum (term "1")) "+" (term "2")) (MISSING `)`)))'],
];

// The module gets no imports: a parser needs nothing of its host.
const { exports } = (await WebAssembly.instantiate(readFileSync(process.argv[2]))).instance;

function call(engine, which, text) {
  const bytes = length => {
    // Finding the buffer may grow the memory, which replaces `memory.buffer`.
    const start = exports.buffer(length);
    return new Uint8Array(exports.memory.buffer, start, length);
  };
  const input = new TextEncoder().encode(text);
  bytes(input.length).set(input);
  return new TextDecoder().decode(bytes(exports[engine](which)));
}

for (const engine of ENGINES) {
  for (const [which, text, expected] of CASES) {
    const found = call(engine, which, text);
    assert.equal(found, expected, `${engine} on ${JSON.stringify(text)} gives\n  ${found}\nand not\n  ${expected}`);
  }
}
console.log(`${CASES.length} cases pass on ${ENGINES.join(", ")}`);
