// A CodeMirror editor, with only what the page needs of it. A place is `[from, to]`.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorSelection, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

const setHighlight = StateEffect.define();

/** The text of the tree's current node. */
const highlight = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const place = effects.find(effect => effect.is(setHighlight))?.value;
    if (!place) return docChanged ? Decoration.none : marks;
    return Decoration.set(place[0] < place[1] ? [Decoration.mark({ class: "linked" }).range(...place)] : []);
  },
  provide: field => EditorView.decorations.from(field),
});

export class Editor {
  #view;

  /** `onEdit` is called after each change of the text, and `onSelect` after any other move of the selection. */
  constructor(parent, label, { extensions = [], onEdit, onSelect }) {
    const listener = EditorView.updateListener.of(update => {
      if (update.docChanged) onEdit();
      else if (update.selectionSet) onSelect?.();
    });
    const basics = [lineNumbers(), highlightSpecialChars(), history(), keymap.of([...defaultKeymap, ...historyKeymap])];
    const name = EditorView.contentAttributes.of({ "aria-label": label });
    this.#view = new EditorView({ parent, extensions: [basics, name, highlight, listener, extensions] });
  }

  /** Its lines end with LF, whatever was pasted. */
  get text() {
    return this.#view.state.doc.toString();
  }

  set text(text) {
    if (text !== this.text) this.edit([{ at: [0, Infinity], text }]);
  }

  get selection() {
    const { from, to } = this.#view.state.selection.main;
    return [from, to];
  }

  /** Makes the replacements, as one step of undo. */
  edit(replacements) {
    const changes = replacements.map(({ at, text }) => ({ ...this.#range(at), insert: text }));
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  select(place) {
    const { from, to } = this.#range(place);
    this.#view.dispatch({ selection: EditorSelection.range(from, to), scrollIntoView: true });
    this.focus();
  }

  focus() {
    this.#view.focus();
  }

  /** Colours a place, and if `reveals`, scrolls the editor to it. The page stays where it is. */
  highlight(place, reveals) {
    const { from, to } = this.#range(place), scroller = this.#view.scrollDOM;
    this.#view.dispatch({ effects: setHighlight.of([from, to]) });
    const { top, bottom } = this.#view.lineBlockAt(from);
    if (reveals && (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight)) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }

  underline(problems) {
    const diagnostics = problems.map(({ at, severity, message }) => ({ ...this.#range(at), severity, message }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** `line:column`, with the column in characters, as the tool counts it. */
  position([from]) {
    const start = this.#range([from, from]).from, line = this.#view.state.doc.lineAt(start);
    return `${line.number}:${[...line.text.slice(0, start - line.from)].length + 1}`;
  }

  /** A place from before the last edit may be past the end. */
  #range([from, to]) {
    const { length } = this.#view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
