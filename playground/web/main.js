// Joins the editors, the engine, the views and the address.

import engineBytes from "engine.wasm";
import "../../grammar-cli/src/report/diagram.css";
import "./style.css";
import { DEFAULTS, readAddress, writeAddress } from "./address.js";
import { DiagramView } from "./diagrams.js";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { EXAMPLES } from "./examples.js";
import { notation } from "./notation.js";
import { showProblems, tally } from "./problems.js";
import { showTrace } from "./trace.js";
import { TreeView } from "./tree.js";

/** The pause in typing after which the address changes, in milliseconds. Browsers limit how often it may. */
const SAVE_DELAY = 300;

const grammar = new Editor(byId("grammar"), "Grammar", { extensions: notation, onEdit: () => edited("grammar") });
const input = new Editor(byId("input"), "Input", { onEdit: () => edited("input"), onSelect: () => tree.follow(input.selection) });
const tree = new TreeView(byId("tree"), (place, isChosen) => input.highlight(place, isChosen));
const diagrams = new DiagramView(byId("diagrams"), place => grammar.select(place));
const tabs = new Map([...byId("tabs").children].map(tab => [tab.getAttribute("aria-controls"), tab]));

/** The entry is kept by its name, so that it outlasts a grammar that is half typed. */
let { entry, view } = DEFAULTS;
let engine, saveTimer;

/** Counts the grammar's edits, so that each gets a reply even if it leads back to the text that is loaded. */
let version = 0;

const currentState = () => ({ grammar: grammar.text, input: input.text, entry, crlf: byId("crlf").checked, view });

function restore(state) {
  entry = state.entry;
  byId("crlf").checked = state.crlf;
  showView(tabs.has(state.view) ? state.view : DEFAULTS.view);
  grammar.text = state.grammar;
  input.text = state.input;
  edited("input");
}

function save(isNewPage) {
  clearTimeout(saveTimer);
  byId("notice").textContent = writeAddress(currentState(), isNewPage) ? "" : "These texts are too long for the address to keep.";
}

function edited(pane) {
  if (pane === "grammar") {
    version++;
    // A fix is for the text that it was made for.
    byId("grammar-problems").inert = true;
  }
  byId("reading").value = 1;
  setStatus(pane, "busy", "working…");
  ask();
}

function ask() {
  const state = currentState(), reading = Math.max(0, Math.trunc(byId("reading").value) - 1);
  const text = state.crlf ? state.input.replaceAll("\n", "\r\n") : state.input;
  setStatus("input", "busy", "working…");
  engine?.ask({ grammar: state.grammar, version }, { input: text, entry, reading, trace: view === "trace" });
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, SAVE_DELAY, false);
}

function setStatus(pane, mood, text) {
  Object.assign(byId(`${pane}-status`), { className: `status ${mood}`, textContent: text });
  byId(`${pane}-pane`).ariaBusy = mood === "busy";
}

function showView(name) {
  view = name;
  for (const [id, tab] of tabs) {
    tab.ariaSelected = id === name;
    byId(id).hidden = id !== name;
  }
}

function showGrammar({ failure, problems = [], engine: name, entries = [], rules = [], tokens = {} }) {
  setStatus("grammar", name ? "good" : "bad", failure ?? [name && `engine: ${name}`, tally(problems)].filter(Boolean).join(", "));
  showProblems(byId("grammar-problems"), grammar, problems);
  byId("grammar-problems").inert = false;
  byId("entry").replaceChildren(...entries.map(it => element("option", { selected: it === entry }, it)));
  byId("entry").parentNode.hidden = entries.length < 2;
  diagrams.show({ rules, tokens });
}

function showInput(reply) {
  const { failure, problems = [], readings, trace } = reply ?? {};
  showProblems(byId("input-problems"), input, problems);
  byId("readings").hidden = !readings;
  if (!reply?.tree) {
    const reason = failure ?? "Once the grammar has no errors, the input is parsed.";
    tree.clear(reason);
    showTrace(byId("trace"), { rows: [], remark: reason });
    return setStatus("input", failure ? "bad" : "idle", failure ? "not parsed" : "");
  }
  setStatus("input", problems.length > 0 ? "bad" : "good", tally(problems) || (readings ? "ambiguous" : "valid"));
  if (readings) {
    byId("readings").lastElementChild.textContent = readings.count;
    Object.assign(byId("reading"), { max: readings.last + 1, value: readings.shown + 1 });
  }
  tree.show(reply.tree);
  if (byId("input").contains(document.activeElement)) tree.follow(input.selection);
  showTrace(byId("trace"), trace ?? { rows: [] });
}

const restoreAddress = () => restore(readAddress() ?? { ...DEFAULTS, ...EXAMPLES.values().next().value });

for (const [name, tab] of tabs) tab.onclick = () => { showView(name); ask(); };
byId("entry").onchange = ({ target }) => { entry = target.value; edited("input"); };
byId("crlf").onchange = () => edited("input");
byId("reading").onchange = ask;
byId("examples").append(...[...EXAMPLES.keys()].map(title => element("option", {}, title)));
byId("examples").onchange = ({ target }) => {
  save(false);
  restore({ ...DEFAULTS, view, ...EXAMPLES.get(target.value) });
  save(true);
  target.value = "";
};
onhashchange = restoreAddress;
restoreAddress();

WebAssembly.compile(engineBytes).then(module => {
  engine = new Engine(module, { load: showGrammar, parse: showInput });
  ask();
}, error => showGrammar({ failure: `this browser cannot run the engine (${error.message})` }));
