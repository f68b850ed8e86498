// Completion. A word that looks unfinished may be finished, so Enter takes only what someone has picked or
// asked for, and otherwise makes a new line. Tab takes the first on offer.
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  selectedCompletionIndex,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { NAME, WORDS } from "./language";
import { vocabulary } from "./vocabulary";

let wasAskedFor = false;

function complete(context: CompletionContext): CompletionResult | null {
  wasAskedFor = context.explicit;
  const word = context.matchBefore(NAME);
  if (!word && !context.explicit) return null;
  if (/comment|string|number/i.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)) return null;
  const { parties, names } = context.state.field(vocabulary);
  const inScope = names.filter(({ scope }) => scope.from <= context.pos && context.pos <= scope.to);
  const options = [
    ...[...parties.keys()].map((label) => ({ label, detail: "party", boost: 1 })),
    ...inScope.map(({ name, kind }) => ({ label: name, detail: kind, boost: 1 })),
    ...WORDS.map((label) => ({ label })),
  ];
  // Half a party's name is itself a party, until the rest is typed.
  return { from: word?.from ?? context.pos, options: options.filter(({ label }) => label !== word?.text) };
}

function accept(view: EditorView) {
  if (currentCompletions(view.state).length === 0) return false;
  view.dispatch({ effects: setSelectedCompletion(selectedCompletionIndex(view.state) ?? 0) });
  return acceptCompletion(view);
}

export const completion = [
  autocompletion({ icons: false, selectOnOpen: false, override: [complete] }),
  Prec.highest(
    keymap.of([
      { key: "Tab", run: accept },
      { key: "Enter", run: (view) => wasAskedFor && accept(view) },
    ]),
  ),
];
