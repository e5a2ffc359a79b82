// The railroad diagrams of the grammar's rules.

import { element, remark } from "./dom.js";

/** Laying out more rules would hold up the page. */
const MAX_RULES = 1000;

/** The engine escapes every label, and the page's content policy would let no script run. */
const parseSvg = text => new DOMParser().parseFromString(text, "image/svg+xml").documentElement;

export class DiagramView {
  #panel;
  #onName;
  /** The diagram of each rule, and the place of each token, by the anchor that diagrams link to. */
  #rules = new Map();
  #tokens = new Map();
  /** A diagram is built when it comes near, since a grammar can have hundreds. */
  #observer;
  #unbuilt = new WeakMap();

  /** `onName(place)` is told where the grammar defines a name that is clicked. */
  constructor(panel, onName) {
    this.#panel = panel;
    this.#onName = onName;
    this.#observer = new IntersectionObserver(entries => {
      for (const { target } of entries.filter(entry => entry.isIntersecting)) {
        this.#observer.unobserve(target);
        target.replaceChildren(parseSvg(this.#unbuilt.get(target)));
      }
    }, { root: panel, rootMargin: "100%" });
    panel.onclick = event => this.#follow(event);
  }

  show({ rules, tokens }) {
    const articles = document.createDocumentFragment();
    this.#observer.disconnect();
    this.#tokens = new Map(Object.entries(tokens));
    this.#rules = new Map(rules.slice(0, MAX_RULES).map(rule => [rule.anchor, articles.appendChild(this.#article(rule))]));
    if (rules.length > MAX_RULES) articles.append(remark(`${rules.length - MAX_RULES} more rules are not shown.`));
    this.#panel.replaceChildren(rules.length > 0 ? articles : remark("The grammar has no rule that can be read."));
  }

  #article({ heading, docs, at, svg }) {
    const figure = element("figure", {});
    figure.style.height = `${/ height="(\d+)"/.exec(svg)[1]}px`;
    this.#unbuilt.set(figure, svg);
    this.#observer.observe(figure);
    const title = element("button", { className: "place", onclick: () => this.#onName(at) }, heading);
    return element("article", {}, element("h3", {}, title), docs && remark(docs), figure);
  }

  /** The address holds the page's state, so a link must not change it. */
  #follow(event) {
    const anchor = event.target.closest("a")?.href.baseVal.slice(1);
    if (!anchor) return;
    event.preventDefault();
    if (this.#tokens.has(anchor)) this.#onName(this.#tokens.get(anchor));
    if (this.#rules.has(anchor)) this.#panel.scrollTop = this.#rules.get(anchor).offsetTop;
  }
}
