// The tree of the input, a row for each node. Only the rows in sight are elements, so a large tree costs little.

import { element, remark } from "./dom.js";

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 22;

/** A row that is deeper gives its depth as a number. */
const MAX_INDENT = 32;

const KEY_MOVES = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

export class TreeView {
  #panel;
  #onPoint;
  #sheet = element("div", { className: "rows" });
  #rows = [];
  #current = -1;

  /** `onPoint(place, isChosen)` is told of the node that is chosen, or that the pointer is over. */
  constructor(panel, onPoint) {
    this.#panel = panel;
    this.#onPoint = onPoint;
    panel.onscroll = () => this.#draw();
    panel.onmouseleave = () => this.#point(this.#current, false);
    panel.onkeydown = event => {
      if (!(event.key in KEY_MOVES) || this.#rows.length === 0) return;
      event.preventDefault();
      this.#choose(Math.max(0, Math.min(this.#rows.length - 1, this.#current + KEY_MOVES[event.key])));
    };
    new ResizeObserver(() => this.#draw()).observe(panel);
  }

  show({ rows, more }) {
    this.#rows = rows.map(([depth, role, name, text, from, to]) => ({ depth, role, name, text, from, to }));
    this.#current = -1;
    this.#sheet.style.height = `${rows.length * ROW_HEIGHT}px`;
    const { scrollTop } = this.#panel;
    this.#panel.replaceChildren(this.#sheet, more > 0 ? remark(`${more} more nodes are not shown.`) : "");
    this.#panel.scrollTop = scrollTop;
    this.#draw();
  }

  /** Shows why there is no tree. */
  clear(reason) {
    this.#rows = [];
    this.#panel.replaceChildren(remark(reason));
  }

  /** Makes the innermost node around a place of the input the current one. */
  follow([from, to]) {
    this.#moveTo(this.#rows.findLastIndex(row => row.from < row.to && row.from <= from && to <= row.to));
    this.#point(this.#current, false);
  }

  #choose(index) {
    this.#moveTo(index);
    this.#point(index, true);
  }

  #point(index, isChosen) {
    const row = this.#rows[index];
    this.#onPoint(row ? [row.from, row.to] : [0, 0], isChosen);
  }

  #moveTo(index) {
    const panel = this.#panel, top = index * ROW_HEIGHT;
    this.#current = index;
    if (index >= 0) panel.scrollTop = Math.min(top, Math.max(panel.scrollTop, top + 2 * ROW_HEIGHT - panel.clientHeight));
    this.#draw();
  }

  #draw() {
    const first = Math.max(0, Math.floor(this.#panel.scrollTop / ROW_HEIGHT) - 1);
    const inSight = this.#rows.slice(first, first + Math.ceil(this.#panel.clientHeight / ROW_HEIGHT) + 2);
    this.#sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#sheet.replaceChildren(...inSight.map((row, offset) => this.#line(row, first + offset)));
  }

  #line({ depth, role, name, text }, index) {
    const indent = element("span", { className: "indent" });
    indent.style.setProperty("--depth", Math.min(depth, MAX_INDENT));
    const properties = {
      className: `row ${role}`,
      ariaCurrent: index === this.#current ? "true" : null,
      onclick: () => this.#choose(index),
      onmousemove: () => this.#point(index, false),
    };
    return element("div", properties,
      indent,
      depth > MAX_INDENT && `[${depth}] `,
      name && element("span", { className: "name" }, name),
      name && text && " ",
      text && element("span", { className: "is-string" }, text));
  }
}
