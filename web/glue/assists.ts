// Format, go to definition and rename. The engine works each out, and says why when it cannot.
import { isolateHistory } from "@codemirror/commands";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, showDialog } from "@codemirror/view";
import type { Assist, Assistance } from "./records";

export class Assists {
  readonly extension: Extension;
  /** Only the latest question is waited for. */
  private awaited?: { id: number; resolve: (answer?: Assistance) => void };
  private asked = 0;

  constructor(private readonly onAsk: (id: number, source: string, assist: Assist) => void) {
    const command = (start: (view: EditorView) => Promise<void>) => (view: EditorView) => {
      void start(view);
      return true;
    };
    this.extension = [
      keymap.of([
        { key: "Shift-Alt-f", run: command((view) => this.format(view)) },
        { key: "F12", run: command((view) => this.goToDefinition(view, view.state.selection.main.head)) },
        { key: "F2", run: command((view) => this.rename(view)) },
      ]),
      EditorView.domEventHandlers({
        click: (event, view) => {
          const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
          if (offset !== null) void this.goToDefinition(view, offset);
        },
      }),
    ];
  }

  answer(id: number, answer?: Assistance) {
    if (this.awaited?.id === id) this.awaited.resolve(answer);
  }

  async format(view: EditorView) {
    apply(view, await this.ask(view, "Format"));
  }

  private async goToDefinition(view: EditorView, offset: number) {
    const place = (await this.ask(view, { Definition: { offset } }))?.place;
    if (place) view.dispatch({ selection: { anchor: place.from, head: place.to }, scrollIntoView: true });
  }

  private async rename(view: EditorView) {
    const { doc, selection } = view.state;
    const offset = selection.main.from;
    const place = (await this.ask(view, { Renamable: { offset } }))?.place;
    if (!place) return;
    const value = doc.sliceString(place.from, place.to);
    const input = { type: "text", value, spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
    const dialog = showDialog(view, { label: "New name", input, submitLabel: "Rename", focus: true, top: true });
    const name = (await dialog.result)?.querySelector("input")?.value;
    if (name !== undefined && view.state.doc === doc) apply(view, await this.ask(view, { Rename: { offset, name } }));
  }

  /** An answer about a text that has changed since is dropped. */
  private async ask(view: EditorView, assist: Assist): Promise<Assistance | undefined> {
    const { doc } = view.state;
    this.awaited?.resolve();
    const answer = await new Promise<Assistance | undefined>((resolve) => {
      this.awaited = { id: ++this.asked, resolve };
      this.onAsk(this.asked, doc.toString(), assist);
    });
    return view.state.doc === doc ? answer : undefined;
  }
}

/** As one step of the undo history. */
function apply(view: EditorView, answer?: Assistance) {
  const changes = (answer?.edits ?? []).map(([range, insert]) => ({ ...range, insert }));
  if (changes.length > 0) view.dispatch({ changes, annotations: isolateHistory.of("full") });
  view.focus();
}
