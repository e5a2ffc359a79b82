// The two searches of the page. States and long sets are built on demand, since a large grammar has millions of
// transitions. The grammar's text only ever goes into text nodes.
"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const STATES_AT_ONCE = 50;
const SHOWN_MOVES = 30;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// `build` gives the content, which is folded away if it is long.
function folded(count, what, build) {
  if (count <= SHOWN_MOVES) return element("p", { className: "moves" }, ...build());
  const details = element("details", {}, element("summary", {}, `${count} ${what}`));
  details.addEventListener("toggle", () => details.append(...build()), { once: true });
  return element("p", { className: "moves" }, details);
}

function itemsOf(state) {
  state.text ??= state.goal.concat(state.items.map(([production, dot]) => {
    const [rule, ...symbols] = data.productions[production].map(symbol => data.symbols[symbol]);
    symbols.splice(dot, 0, "•");
    return `${rule} → ${symbols.join(" ")}`;
  }));
  return state.text;
}

function stateView(id) {
  const state = data.states[id];
  const targets = state.runs.flatMap(([first, count]) => Array.from({ length: count }, (_, i) => first + i));
  const move = to => [element("a", { href: `#state-${to}` }, `${data.symbols[data.states[to].symbol]}\u00a0→\u00a0${to}`), "\u2003"];
  const reduction = ([production, set]) => {
    const tokens = data.sets[set], rule = data.symbols[data.productions[production][0]];
    return folded(tokens.length, `tokens before which it reduces ${production + 1} (${rule})`,
      () => [`reduce ${production + 1} (${rule}) before ${tokens.map(token => data.symbols[token]).join(" ")}`]);
  };
  const clashes = state.conflicts.map(token => data.symbols[token]).join(" ");
  return element("article", { id: `state-${id}` },
    element("h3", {}, `State ${id}`),
    ...itemsOf(state).map(item => element("p", {}, item)),
    folded(targets.length, "transitions", () => targets.flatMap(move)),
    ...state.reductions.map(reduction),
    ...(clashes ? [element("p", { className: "clash" }, `conflict before ${clashes}`)] : []));
}

function showStates(ids, count) {
  byId("state-list").replaceChildren(...ids.slice(0, count).map(stateView));
  byId("state-count").textContent = `${Math.min(count, ids.length)} of ${ids.length} shown`;
  byId("more-states").hidden = count >= ids.length;
  byId("more-states").onclick = () => showStates(ids, count + STATES_AT_ONCE);
}

// A number finds that state, `conflict` those that have one, and any other text the items that hold it.
function searchStates() {
  const query = byId("state-search").value.trim().replace(/\s+/g, " ");
  const forms = [query, query.replace("->", "→").replace(/(^| )\.( |$)/, "$1•$2")].map(form => form.toLowerCase());
  const holds = item => forms.some(form => item.toLowerCase().includes(form) || item.toLowerCase().replace(" •", "").includes(form));
  const matches = (state, id) => query === "" || (/^\d+$/.test(query) ? id === Number(query)
    : (query === "conflict" && state.conflicts.length > 0) || itemsOf(state).some(holds));
  showStates(data.states.flatMap((state, id) => matches(state, id) ? [id] : []), STATES_AT_ONCE);
}

function followLink() {
  const [, id] = /^#state-(\d+)$/.exec(location.hash) ?? [];
  if (id === undefined || byId(`state-${id}`)) return;
  byId("state-search").value = id;
  searchStates();
  byId("states").scrollIntoView();
}

byId("find-rule").addEventListener("input", event => {
  const query = event.target.value.trim().toLowerCase();
  for (const link of byId("index").children) link.hidden = !link.textContent.toLowerCase().includes(query);
});
byId("state-search").addEventListener("input", searchStates);
addEventListener("hashchange", followLink);
searchStates();
followLink();
