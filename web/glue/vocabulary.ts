// The parties and names that the engine last found, kept in place while the text changes.
import { StateEffect, StateField } from "@codemirror/state";
import type { Completion } from "./records";

interface Vocabulary {
  /** And groups, each with the number of its colour. */
  parties: Map<string, number>;
  names: Completion[];
}

/** As many as static/styles/theme.css defines. */
const PARTY_COLOURS = 8;

export const setVocabulary = StateEffect.define<Vocabulary>();

export const vocabulary = StateField.define<Vocabulary>({
  create: () => ({ parties: new Map(), names: [] }),
  update(known, { effects, changes }) {
    for (const effect of effects) if (effect.is(setVocabulary)) return effect.value;
    if (changes.empty) return known;
    const moved = (offset: number, side: number) => changes.mapPos(Math.min(offset, changes.length), side);
    const names = known.names.map((name) => ({
      ...name,
      scope: { from: moved(name.scope.from, -1), to: moved(name.scope.to, 1) },
    }));
    return { parties: known.parties, names };
  },
});

/** The classes that colour a party's name, or undefined for any other word. */
export function partyClass(parties: Map<string, number>, word: string): string | undefined {
  const hue = parties.get(word.normalize());
  return hue === undefined ? undefined : `party party-${hue % PARTY_COLOURS}`;
}
