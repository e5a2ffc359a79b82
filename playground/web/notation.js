// Colours the notation of grammars. The engine alone says what a grammar means.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** No word is reserved, so these count only where no `=` follows. */
const KEYWORD = /^(pub|mod|use|token|skip|pattern|mode|extern|context|contextual|reserved|layout|precedence|left|right|nonassoc|include)\b(?!\s*=)/;

/** Reads on to the end of a string or a comment, which may be on a later line. */
function rest(stream, state) {
  while (!stream.eol()) {
    if (stream.match(state.closer)) {
      state.closer = null;
      break;
    }
    if (stream.next() === "\\" && state.style === "string") stream.next();
  }
  return state.style;
}

function token(stream, state) {
  const open = (closer, style) => rest(stream, Object.assign(state, { closer, style }));
  if (state.closer) return rest(stream, state);
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match("/*")) return open("*/", "comment");
  const raw = stream.match(/^b?r(#*)"/);
  if (raw) return open(`"${raw[1]}`, "regexp");
  if (stream.match(/^b?"/)) return open('"', "string");
  if (stream.match(/^b?'(\\.[^']*|[^'\\])'/u)) return "string";
  if (stream.match(/^(#!?\[\w*(\([\w(), ]*\))?\]?|@\w+)/)) return "meta";
  if (stream.match(KEYWORD)) return "keyword";
  if (!stream.match(/^\w+/)) stream.next();
  return null;
}

const styles = ["comment", "string", "regexp", "meta", "keyword"].map(name => ({ tag: tags[name], class: `is-${name}` }));

/** The extensions for an editor of grammars. */
export const notation = [
  StreamLanguage.define({ token, startState: () => ({ closer: null }), languageData: { commentTokens: { line: "//" } } }),
  syntaxHighlighting(HighlightStyle.define(styles)),
];
