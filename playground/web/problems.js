// The errors and warnings of one editor: underlined in it, and listed under it with their fixes.

import { element, withCode } from "./dom.js";

/** Shows `problems`, which are about the text of `editor` as it is now. */
export function showProblems(list, editor, problems) {
  const link = at => element("button", { className: "place", onclick: () => editor.select(at) }, editor.position(at));
  const label = ({ at, text }) => element("p", { className: "remark" }, link(at), ...withCode(text));
  const fix = ({ title, edits }) => {
    const onclick = () => { editor.edit(edits); editor.focus(); };
    return element("button", { className: "fix", onclick }, "Fix: ", ...withCode(title));
  };
  editor.underline(problems);
  list.replaceChildren(...problems.map(({ severity, at, message, labels, details, fixes }) =>
    element("article", { className: severity },
      element("h3", {}, link(at), ...withCode(message)),
      ...fixes.map(fix),
      ...details.map(text => element("pre", {}, text)),
      ...labels.map(label))));
}

/** Such as `1 error, 2 warnings`, or nothing. */
export function tally(problems) {
  const counts = ["error", "warning"].map(noun => [problems.filter(it => it.severity === noun).length, noun]);
  return counts.filter(([count]) => count > 0).map(([count, noun]) => `${count} ${noun}${count > 1 ? "s" : ""}`).join(", ");
}
