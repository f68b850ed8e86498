// Colours. Words are all this knows; the engine does the parsing.
import { HighlightStyle, StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { partyClass, vocabulary } from "./vocabulary";

const KEYWORDS = "parties type input def let fn case of if then else com fst snd lookup".split(" ");
const CONSTRUCTORS = "Inl Inr Pair True False Nil Cons list".split(" ");
const TYPES = "Int String Bool List".split(" ");
/** Words that are not reserved, each with what follows it where it is a keyword. */
const UNRESERVED = new Map([
  ["for", /^\s+\S+\s+in\b/],
  ["in", /^\s*(?:[[{]|list\(|\S+\s*\.\.)/],
  ["with", /^\s+(?:\(.*\)|[^\s=]+)\s*(?::|=(?![=>]))|^\s*$/],
]);
export const WORDS = [...KEYWORDS, ...UNRESERVED.keys(), ...CONSTRUCTORS, ...TYPES];
export const NAME = /(?:(?!λ)[\p{XID_Continue}'])+/u;
const NAME_AHEAD = new RegExp(`^${NAME.source}`, "u");

const tokens = StreamLanguage.define({
  token(stream) {
    if (stream.eatSpace()) return null;
    const startsLine = stream.sol();
    if (stream.match(/^#.*/)) return startsLine ? "docComment" : "comment";
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
    if (stream.match(/^\d\w*/)) return "number";
    if (stream.match("λ")) return "keyword";
    if (stream.match(NAME_AHEAD)) {
      const word = stream.current();
      if (KEYWORDS.includes(word)) return "keyword";
      if (UNRESERVED.get(word)?.test(stream.string.slice(stream.pos))) return "keyword";
      if (CONSTRUCTORS.includes(word)) return "atom";
      return TYPES.includes(word) ? "typeName" : "variableName";
    }
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "#" } },
});

const colours = HighlightStyle.define([
  { tag: tags.docComment, class: "prose" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.string, class: "text" },
  { tag: [tags.number, tags.atom], class: "literal" },
  { tag: tags.typeName, class: "type" },
]);

const partyColours = EditorView.decorations.of((view) => {
  const { parties } = view.state.field(vocabulary);
  const marks = new RangeSetBuilder<Decoration>();
  for (const visible of view.visibleRanges) {
    syntaxTree(view.state).iterate({
      ...visible,
      enter({ name, from, to }) {
        if (name !== "variableName" || from < visible.from) return;
        const colour = partyClass(parties, view.state.sliceDoc(from, to));
        if (colour) marks.add(from, to, Decoration.mark({ class: colour }));
      },
    });
  }
  return marks.finish();
});

export const language = [tokens, syntaxHighlighting(colours), partyColours, vocabulary];
