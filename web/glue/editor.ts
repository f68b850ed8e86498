// The editor as web/src/editor.rs sees it.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, codeFolding, foldEffect } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { Assists } from "./assists";
import { completion } from "./completion";
import { typeCards } from "./hover";
import { language } from "./language";
import { bringIntoView, pointerLight, stepLight, within } from "./lights";
import type { Analysis, Assist, Assistance, Fix, Hover, Problem, Range } from "./records";
import { setVocabulary, vocabulary } from "./vocabulary";

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly assists: Assists;
  private awaitedHover?: { offset: number; resolve: (hover?: Hover) => void };

  constructor(
    onEdit: () => void,
    onHover: (offset: number) => void,
    onAssist: (id: number, source: string, assist: Assist) => void,
  ) {
    this.assists = new Assists(onAssist);
    const askHover = (offset: number) =>
      new Promise<Hover | undefined>((resolve) => {
        this.awaitedHover?.resolve();
        this.awaitedHover = { offset, resolve };
        onHover(offset);
      });
    this.extensions = [
      language,
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      completion,
      codeFolding({ placeholderText: "# …" }),
      EditorState.phrases.of({ "folded code": "Opening comment", unfold: "Show the opening comment" }),
      typeCards(askHover),
      this.assists.extension,
      stepLight.field,
      pointerLight.field,
      placeholder('com[alice][bob] "hello"'),
      // Mod-Enter steps the run, and Tab is left to move the focus.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Choreography", tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit()),
    ];
    this.view = new EditorView({ extensions: this.extensions });
  }

  mount(parent: Element) {
    parent.append(this.view.dom);
  }

  /** Line ends are always LF here, so offsets into this text are offsets into the editor. */
  text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows another program, with an undo history of its own. This is not an edit. */
  open(text: string, foldedLines: number) {
    let state = EditorState.create({ doc: text, extensions: this.extensions });
    if (foldedLines > 0 && foldedLines < state.doc.lines) {
      const { to } = state.doc.line(foldedLines);
      state = state.update({ effects: foldEffect.of({ from: 0, to }), selection: { anchor: to + 1 } }).state;
    }
    this.view.setState(state);
    this.view.scrollDOM.scrollTop = 0;
  }

  annotate({ problems, hues, names }: Analysis) {
    const { state } = this.view;
    const underlines = problems.flatMap((problem) => this.underlines(problem));
    // A text that does not parse has no names; the last ones are the best guess.
    const known = hues.length > 0 ? { parties: new Map(hues), names } : state.field(vocabulary);
    this.view.dispatch(setDiagnostics(state, underlines), { effects: setVocabulary.of(known) });
  }

  lightStep(range?: Range) {
    if (!range && this.view.state.field(stepLight.field).size === 0) return;
    this.view.dispatch({ effects: stepLight.move.of(range ?? null) });
    if (range && !this.view.hasFocus) bringIntoView(this.view, range.from);
  }

  lightPointed(range?: Range) {
    this.view.dispatch({ effects: pointerLight.move.of(range ?? null) });
  }

  select(range: Range) {
    const { from, to } = within(this.view.state.doc, range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  applyFix({ edits }: Fix) {
    const changes = edits.map(([range, insert]) => ({ ...within(this.view.state.doc, range), insert }));
    this.view.dispatch({ changes, userEvent: "input.fix" });
    this.view.focus();
  }

  format() {
    void this.assists.format(this.view);
  }

  answerAssist(id: number, answer?: Assistance) {
    this.assists.answer(id, answer);
  }

  answerHover(offset: number, hover?: Hover) {
    if (this.awaitedHover?.offset === offset) this.awaitedHover.resolve(hover);
  }

  private underlines({ is_error, message, help, range, labels, fixes }: Problem): Diagnostic[] {
    const { doc } = this.view.state;
    const actions = fixes.map((fix) => ({
      name: fix.title,
      apply: () => this.view.state.doc === doc && this.applyFix(fix),
    }));
    const main: Diagnostic = {
      ...within(doc, range),
      severity: is_error ? "error" : "warning",
      message: help ? `${message}\n${help}` : message,
      actions,
    };
    const related = labels
      .slice(1)
      .map(([place, words]): Diagnostic => ({ ...within(doc, place), severity: "info", message: words }));
    return [main, ...related];
  }
}
