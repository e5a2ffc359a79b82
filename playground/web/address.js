// The page's state in its address. It is all after the `#`, so no server sees it.

/** Browsers refuse or cut an address that is much longer. */
const MAX_LENGTH = 1_000_000;

/** What an address leaves out. */
export const DEFAULTS = { grammar: "", input: "", entry: "", crlf: false, view: "tree" };

/** The state in the address, or null if it has none. */
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("grammar")) return null;
  return { ...DEFAULTS, ...Object.fromEntries(fields), crlf: fields.get("crlf") === "true" };
}

/** Whether `state` fits. If it `isNewPage`, the browser's Back button leads to the state before. */
export function writeAddress(state, isNewPage) {
  const fields = Object.entries(state).filter(([key, value]) => key === "grammar" || value !== DEFAULTS[key]);
  const hash = `#${new URLSearchParams(fields)}`, fits = hash.length <= MAX_LENGTH;
  history[isNewPage ? "pushState" : "replaceState"](null, "", fits ? hash : "#");
  return fits;
}
