// The card that gives an expression's type, its owners and the parties present.
import { activateHover, type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { Hover } from "./records";
import { partyClass, vocabulary } from "./vocabulary";

function element(tag: string, className: string, ...children: (Node | string)[]) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function card(hover: Hover, parties: Map<string, number>) {
  const row = (title: string, names: string[]) => {
    const coloured = names.flatMap((name) => [", ", element("span", partyClass(parties, name) ?? "", name)]);
    return element("div", "", element("span", "muted", `${title} `), ...coloured.slice(1));
  };
  const type = element("code", "", hover.type_text);
  return element("div", "hover-card", type, row("Owners", hover.owners), row("Present", hover.present));
}

export function typeCards(ask: (offset: number) => Promise<Hover | undefined>) {
  const cards = hoverTooltip(
    async (view, offset, side): Promise<Tooltip | null> => {
      const hover = await ask(side < 0 ? Math.max(0, offset - 1) : offset);
      if (!hover) return null;
      const create = () => ({ dom: card(hover, view.state.field(vocabulary).parties) });
      return { pos: hover.range.from, end: hover.range.to, above: true, create };
    },
    { hideOnChange: true },
  );
  const showAtCursor = (view: EditorView) => {
    const offset = view.state.selection.main.head;
    const atEnd = /^[\s;,)]?$/.test(view.state.sliceDoc(offset, offset + 1));
    activateHover(view, offset, atEnd ? -1 : 1, { until: (change) => change.docChanged || !!change.selection });
    return true;
  };
  return [cards, keymap.of([{ key: "Mod-i", run: showAtCursor }])];
}
