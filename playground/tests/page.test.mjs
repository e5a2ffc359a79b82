// What a user of the playground sees. Build it first.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { Playground, launch } from "./playground.mjs";

const browser = await launch();
const playground = await Playground.open(browser, { viewport: { width: 1280, height: 900 } }), { page } = playground;
const inRepository = path => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const WORDS = String.raw`skip r"\s+"; token W = r"[^\s;]+"; s = line*; line = W+ ";";`;

afterEach(() => assert.deepEqual(playground.mishaps.splice(0), []));
after(() => browser.close());

test("an ambiguous grammar is typed, its fix is clicked, and the tree appears", async () => {
  await playground.type("grammar", '// 🦀\nskip " ";\ne = e "+" e | e "*" e | r"[0-9]";');
  await playground.type("input", "1 * 2 + 3");
  assert.match(await playground.text("#grammar-problems h3"), /^3:5the grammar is ambiguous/);
  assert.equal(await playground.tree(), "");
  await playground.click(".fix");
  assert.match(await playground.text("#grammar .cm-line"), /skip " ";\nprecedence {\n +left "\+";\n +left "\*";\n}\n+e = e/);
  assert.equal(await playground.text("#grammar-problems"), "");
  assert.equal(await playground.tree(), '0:e 1:e 2:e 3:"1" 2:"*" 2:e 3:"2" 1:"+" 1:e 2:"3"');
  await page.keyboard.press("ControlOrMeta+z");
  await playground.settle();
  assert.equal(await playground.text("#grammar-status"), "1 error");
});

test("each kind of fix gives a grammar that builds", async () => {
  for (const [grammar, added] of [
    ['s = "if" s rest:["else" s] | "go";', "#[greedy] rest:["],
    ['s = a | b; a = "x"; b = "x";', "#![engine(glr)]"],
    ['#![class(ll(1))] s = "a" "b" | "a" "c";', "#![class(ll(2))]"],
    ['s = a n "." | b n "="; a = "x"; b = "x"; n = "(" n? ")";', "#[inline]"],
    ['grammar! { mod m; precedence { left "+"; } e = e "+" e | e "*" e | "1"; }', 'left "*";'],
  ]) {
    await playground.show({ grammar });
    await playground.click(".fix >> nth=0");
    assert.match(await playground.text("#grammar-status"), /^engine: \w+$/, grammar);
    assert.ok((await playground.text("#grammar .cm-line")).includes(added), grammar);
  }
});

test("the tree and the text lead to each other, past wide characters and CRLF", async () => {
  for (const crlf of [false, true]) {
    await playground.show({ grammar: WORDS, input: "🦀é 漢;\r\n𝒳 b;\r\nlast;", crlf });
    await playground.click("#tree .row.rule >> nth=2");
    assert.equal(await playground.text(".linked"), "𝒳 b;");
    await playground.click("#input .cm-line >> nth=2");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    assert.equal(await playground.text(".row[aria-current]"), 'W "last"');
    assert.equal(await playground.text(".linked"), "last");
  }
  await playground.show({ grammar: String.raw`s = "a" "\r\n" "b";`, input: "a\nb", crlf: true });
  assert.equal(await playground.text("#input-status"), "valid");
  await playground.click("#crlf");
  assert.match(await playground.text("#input-status"), /error/);
});

test("a grammar of bytes has its literals coloured, and its tokens may split a character", async () => {
  await playground.show({ grammar: String.raw`#![bytes] s = b"\xc3" br#"(?-u)[^"]"# b'x';`, input: "éx" });
  assert.equal(await playground.text("#grammar :is(.is-string, .is-regexp)"), [String.raw`b"\xc3"`, 'br#"(?-u)[^"]"#', "b'x'"].join("\n"));
  assert.equal(await playground.tree(), String.raw`0:s 1:"\xc3" 1:"\xa9" 1:"x"`);
});

test("every syntax error is listed and underlined, and the tree has its repair", async () => {
  await playground.show({ grammar: 'skip " "; s = ("🦀" "=" "x" ";")*;', input: "🦀 x; 🦀 = x; 🦀 = ;" });
  assert.match(await playground.text("#input-problems h3"), /^1:3expected =, found x.*\n1:17expected x, found ;/);
  assert.equal(await playground.text("#input .cm-lintRange-error"), "x\n;");
  assert.equal(await playground.text(".row.missing"), "MISSING `=`\nMISSING `x`");
});

test("an ambiguous input has each of its readings", async () => {
  await playground.show({ grammar: '#![engine(glr)] e = e e | "x";', input: "xxx" });
  const first = await playground.tree();
  await page.fill("#reading", "2");
  await page.keyboard.press("Enter");
  await playground.settle();
  assert.equal(await playground.text("#readings span"), "2");
  assert.deepEqual([first, await playground.tree()].sort(), [
    '0:e 1:e 2:"x" 1:e 2:e 3:"x" 2:e 3:"x"',
    '0:e 1:e 2:e 3:"x" 2:e 3:"x" 1:e 2:"x"',
  ]);
});

test("the diagrams mark conflicts, and the trace has the steps", async () => {
  await playground.show({ grammar: '#![engine(glr)] token N = "1"; e = e "+" e | N;', input: "1" });
  await playground.click("[aria-controls=diagrams]");
  assert.equal((await page.textContent("[data-kind=conflict] > .comment")).trim(), "conflict before +");
  await playground.click(".railroad a:has([data-kind=token])");
  assert.equal(await page.evaluate(() => `${getSelection()}`), "N");
  await playground.click("[aria-controls=trace]");
  assert.match(await playground.text("#trace td:last-child"), /^shift \d\nreduce 2: e → N\naccept$/);
  await playground.show({ grammar: 's = "x"*;', input: "x".repeat(2000), view: "trace" });
  assert.equal(await playground.text("#trace .remark"), "Only the first 1000 steps are shown.");
});

test("the address keeps the state, and Back undoes an example", async () => {
  await playground.show({ grammar: "" });
  await playground.type("grammar", 'pub a = "x"; pub b = "🦀&#%+";');
  await playground.type("input", "🦀&#%+");
  await playground.choose("#entry", "b");
  await page.waitForURL(/entry=b/);
  await page.reload();
  await playground.settle();
  assert.equal(await playground.tree(), '0:b 1:"🦀&#%+"');
  await playground.choose("#examples", "JSON");
  assert.match(await playground.tree(), /^0:value/);
  await page.goBack();
  await page.waitForSelector("#tree .name:text-is('b')");
});

test("each example shows what it is for", async () => {
  const seen = [];
  for (const title of (await playground.text("#examples option")).split("\n").slice(1)) {
    await playground.choose("#examples", title);
    seen.push(await playground.text(".fix") ? "fix" : await playground.text("#input-status"));
    assert.doesNotMatch(await playground.text("#grammar-status"), /warning/, title);
  }
  assert.deepEqual(seen, ["fix", "valid", "fix", "valid", "2 errors", "valid", "ambiguous"]);
});

test("a slow grammar holds up neither the page nor the next keystroke", async () => {
  const rules = Array.from({ length: 5000 }, (_, i) => `slow${i} = "a${i % 300}" slow${i + 1} | "(" slow${i + 1} ")";`);
  const before = await page.evaluate(() => workers.ended);
  await playground.visit({ grammar: `${rules.join("\n")} slow5000 = "end";`, input: "x" });
  await playground.type("grammar", 'quick = "x";');
  assert.equal(await playground.tree(), '0:quick 1:"x"');
  const { ended, replies } = await page.evaluate(() => workers);
  assert.ok(ended > before && !replies.some(reply => reply.entries?.includes("slow0")), "the slow work ran to its end");
});

test("memory stays flat over edits", async () => {
  const memoryAfter = async edits => {
    for (let i = 0; i < edits; i++) {
      await page.keyboard.type(" ");
      await playground.settle();
    }
    return page.evaluate(() => [workers.ended, workers.replies.at(-1).memory]);
  };
  await page.reload();
  await playground.show({ grammar: `s = "x";\n${`// ${"-".repeat(1000)}\n`.repeat(100)}`, input: "x" });
  await playground.click("#grammar .cm-line >> nth=0");
  const [[endedBefore, before], [ended, memory]] = [await memoryAfter(3), await memoryAfter(20)];
  assert.equal(ended, endedBefore);
  assert.ok(memory - before < 500_000, `from ${before} to ${memory} bytes`);
});

test("markup stays text", async () => {
  const markup = '<img src=x onerror="window.wasInjected=true">', grammar = inRepository("grammar-cli/tests/markup.grammar");
  const check = async (selector, text) => {
    await page.waitForSelector(`${selector} >> text=${text}`);
    assert.equal(await page.locator("body :is(img:not(.cm-widgetBuffer), script, b, iframe)").count(), 0);
  };
  await playground.show({ grammar, view: "diagrams" });
  await check("#grammar-problems", "<script>");
  await check("#diagrams .remark", "<script>");
  await check("#diagrams svg", "<script>");
  for (const view of ["tree", "trace"]) {
    await playground.show({ grammar: `s = ${JSON.stringify(markup)};`, input: markup + markup, view, entry: markup });
    await check("#input-problems", "<img");
    await check(`#${view}`, "<img");
  }
});

test("deep and broken texts get an answer", async () => {
  const deep = `${"(".repeat(20_000)}x${")".repeat(20_000)}`;
  await playground.show({ grammar: 's = "(" s ")" | "x";', input: deep });
  await page.focus("#tree");
  await page.keyboard.press("End");
  assert.equal(await playground.text(".row[aria-current]"), '")"');
  for (const grammar of ["", "s = ", 's = "a', "s = s;", 's = r"(";', 'include "x";', `s = ${deep};`]) {
    await playground.show({ grammar });
    assert.match(await playground.text("#grammar-status"), /^\d errors?$/, grammar.slice(0, 20));
  }
});

test("the Lua example runs as it stands in its Rust file", async () => {
  await playground.show({ grammar: inRepository("examples/lua/grammar.rs"), input: inRepository("examples/lua/sample.lua") });
  assert.equal(await playground.text("#input-status"), "valid");
  assert.match(await playground.tree(), /^0:chunk/);
});
