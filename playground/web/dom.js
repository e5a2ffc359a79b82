// Builds the page's elements. A string only ever becomes a text node.

export const byId = id => document.getElementById(id);

/** An element with these properties and children. A child that is null or false is left out. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** A line of small print. */
export const remark = text => element("p", { className: "remark" }, text);

/** The parts of a message, with what stands in backticks as code. */
export const withCode = text => text.split(/`([^`]+)`/).map((part, i) => i % 2 ? element("code", {}, part) : part);
