// Timing inside the page, from an event to the paint that shows its answer.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { buildSync } from "esbuild";

const NATIVE = "target/bench/native.json";

/** Written by the native benchmarks, which `./dev bench` runs first. */
export function native(): { bounce_ms: number; chorus_rebuild_ms: number } {
  if (!existsSync(NATIVE)) throw new Error(`${NATIVE} is missing: run ./dev bench`);
  return JSON.parse(readFileSync(NATIVE, "utf8"));
}

export type Gesture = { click: string; untilStatus?: string } | { seek: number } | { type: string };

/** Milliseconds from a gesture until the engine has answered and the browser has painted the answer. */
export function untilPainted(page: Page, gesture: Gesture): Promise<number> {
  return page.evaluate(async (gesture) => {
    const root = document.querySelector<HTMLElement>(".page");
    // A task posted from an animation frame runs once that frame is painted.
    const painted = () =>
      new Promise((resolve) =>
        requestAnimationFrame(() => {
          const channel = new MessageChannel();
          channel.port1.onmessage = resolve;
          channel.port2.postMessage(null);
        }),
      );
    // Gestures come at any point between two frames.
    await new Promise((resolve) => setTimeout(resolve, 30 + Math.random() * 17));
    const answered = new Promise<void>((resolve) => {
      // A bare editor has no engine to wait for.
      if (!root) return resolve();
      const observer = new MutationObserver(() => {
        const wanted = "click" in gesture && gesture.untilStatus;
        const status = () => document.querySelector("[role=status]")!.textContent;
        if (wanted ? !status().includes(wanted) : root.dataset.settled !== "true") return;
        observer.disconnect();
        resolve();
      });
      observer.observe(root, { attributeFilter: ["data-settled"] });
    });
    const button = "click" in gesture && [...document.querySelectorAll("button")].find((b) => b.textContent === gesture.click);
    const slider = document.querySelector<HTMLInputElement>("input[type=range]")!;

    const start = performance.now();
    if (button) button.click();
    if ("type" in gesture) document.execCommand(gesture.type ? "insertText" : "delete", false, gesture.type);
    if ("seek" in gesture) {
      slider.valueAsNumber = gesture.seek;
      slider.dispatchEvent(new InputEvent("input", { bubbles: true }));
    }
    await answered;
    await painted();
    return performance.now() - start;
  }, gesture);
}

/** Fills a page with a CodeMirror that has no extensions, and puts the cursor at an offset. */
export async function openBareEditor(page: Page, doc: string, anchor: number) {
  const contents = `import { EditorView } from "@codemirror/view";
    new EditorView({ ...${JSON.stringify({ doc, selection: { anchor } })}, parent: document.body }).focus();`;
  const [bundle] = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, minify: true, write: false }).outputFiles;
  await page.setContent("<!doctype html><style>.cm-editor { height: 95vh } .cm-scroller { overflow: auto }</style>");
  await page.addScriptTag({ content: bundle.text });
}

export async function median(runs: number, once: (run: number) => Promise<number>) {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await once(run));
  return times.sort((a, b) => a - b)[runs >> 1];
}

export const ms = (time: number) => `${time.toFixed(1)} ms`;

/** A miss is reported, not failed: the figures depend on the machine. */
export function report(work: string, measured: string, ratio: number, most: number) {
  const bold = ratio <= most ? "" : "**";
  const row = `| ${work} | ${measured} | ${bold}${ratio.toFixed(2)}${bold} | at most ${most} |`;
  console.log(row);
  appendFileSync("target/bench/summary.md", `${row}\n`);
}
