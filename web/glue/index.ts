// All that the page calls, as `helambdaGlue`.
import { strToU8, zipSync } from "fflate";

export { Editor } from "./editor";
export { Engine } from "./engine";

export function zip(names: string[], texts: string[]): Uint8Array {
  return zipSync(Object.fromEntries(names.map((name, index) => [name, strToU8(texts[index] ?? "")])));
}
