/// <reference lib="dom" />

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const KEYWORD =
  /^(variable|positive|nonnegative|symmetric|param|let|m(in|ax)imi[sz]e|subject to|for|in|if|and|or)\b/;

const language = StreamLanguage.define({
  token(stream): string | null {
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return "number";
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

/** The model's editor. Tab is left to the browser, so the keyboard can always leave it. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void, onSubmit: () => void) {
    const submit = {
      key: "Mod-Enter",
      run(): boolean {
        onSubmit();
        return true;
      },
    };
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        bracketMatching(),
        language,
        syntaxHighlighting(colours),
        EditorView.lineWrapping,
        // A dropped file is the page's to open.
        EditorView.domEventHandlers({ drop: ({ dataTransfer }) => !!dataTransfer?.files.length }),
        keymap.of([submit, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Model" }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged) onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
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
