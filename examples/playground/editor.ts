/// <reference lib="dom" />

import { acceptCompletion, autocompletion, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { complete } from "./completion.ts";

const KEYWORD =
  /^(variable|positive|nonnegative|symmetric|param|let|m(in|ax)imi[sz]e|subject to|for|in|if|and|or)\b/;

const language = StreamLanguage.define({
  token(stream): string | null {
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return "number";
    if (stream.match(/^"[^"]*"/)) return "number";
    if (stream.match(KEYWORD)) return "keyword";
    const startsLine = stream.string.slice(0, stream.pos).trim() === "";
    if (stream.match(/^[\p{L}_][\p{L}\d_]*/u)) {
      if (stream.peek() === "(") return "macroName";
      return startsLine && stream.peek() === ":" ? "labelName" : null;
    }
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "#" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--soft)" },
  { tag: tags.number, color: "var(--good)" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.macroName, color: "var(--violet)" },
  { tag: tags.labelName, color: "var(--warm)" },
]);

/** The model's editor. Tab takes a completion, and otherwise leaves the editor. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, onEdit: (before: string) => void, onSubmit: () => void) {
    const submit = {
      key: "Mod-Enter",
      run(): boolean {
        onSubmit();
        return true;
      },
    };
    this.extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      language,
      syntaxHighlighting(colours),
      EditorView.lineWrapping,
      // A dropped file is the page's to open.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => !!dataTransfer?.files.length }),
      // Enter ends a line, whatever is on offer.
      autocompletion({ override: [complete], icons: false, defaultKeymap: false }),
      keymap.of([
        submit,
        { key: "Tab", run: acceptCompletion },
        ...completionKeymap.filter(({ key }) => key !== "Enter"),
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Model" }),
      EditorView.updateListener.of(({ docChanged, startState }) => {
        if (docChanged) onEdit(startState.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** For another model. It is no edit, and cannot be undone. */
  set text(doc: string) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  markConflict(lines: readonly number[], message: string): void {
    const { state } = this.view;
    const marks = lines.filter((number) => number <= state.doc.lines).map((number): Diagnostic => {
      const { from, to, text } = state.doc.line(number);
      const indent = text.length - text.trimStart().length;
      return { from: from + indent, to, severity: "warning", markClass: "conflict", message };
    });
    this.view.dispatch(setDiagnostics(state, marks));
  }

  /** Marks the word at a line and column, or a whole line, or with neither clears the mark. */
  markError(error?: { message: string; line?: number; column?: number }): void {
    const { state } = this.view;
    if (!error?.line || error.line > state.doc.lines) {
      return this.view.dispatch(setDiagnostics(state, []));
    }
    const line = state.doc.line(error.line);
    const from = line.from + [...line.text].slice(0, (error.column ?? 1) - 1).join("").length;
    const endOfWord = Math.max(from + 1, state.wordAt(from)?.to ?? 0);
    const to = error.column ? Math.min(line.to, endOfWord) : line.to;
    this.view.dispatch(
      setDiagnostics(state, [{ from, to, severity: "error", message: error.message }]),
    );
  }
}
