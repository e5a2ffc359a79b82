// The parser's steps, as a table.

import { element, remark } from "./dom.js";

/** The first of `rows` has the titles. */
export function showTrace(panel, { rows, remark: words }) {
  const line = (cells, number) => element("tr", {}, ...cells.map(text => element(number ? "td" : "th", {}, text)));
  panel.replaceChildren(element("table", {}, ...rows.map(line)), words ? remark(words) : "");
}
