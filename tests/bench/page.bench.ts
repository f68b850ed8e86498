import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, type Playground, test } from "../browser/playground";
import { median, ms, native, openBareEditor, report, untilPainted } from "./measure";

const bounce = () => readFileSync("tests/programs/bounce.hel", "utf8");

test("100,000 messages", async ({ playground, page }) => {
  const { bounce_ms } = native();
  const preparations = {
    "in a fresh page": async () => {
      await page.goto("about:blank");
      await playground.open(bounce());
    },
    // The browser has by now optimised the engine, and grown its memory.
    "again after Reset": () => playground.press("Reset"),
  };
  for (const [when, prepare] of Object.entries(preparations)) {
    const time = await median(7, async () => {
      await prepare();
      // Comparing the result with the choreography's goes on afterwards, and holds nothing up.
      const time = await untilPainted(page, { click: "Run", untilStatus: "Finished" });
      await expect(playground.messages.last()).toHaveAttribute("aria-posinset", "100000");
      await playground.settled();
      return time;
    });
    report(`100,000 messages, ${when}`, `${ms(time)}, natively ${ms(bounce_ms)}`, time / bounce_ms, 3);
  }
});

const PARTIES = ["ann", "ben", "cal", "dee", "eve"];
const hop = (n: number) => `let x${n + 1} = com[${PARTIES[n % 5]}][${PARTIES[(n + 1) % 5]}] (x${n} * 3 % 7 + ${n});`;
const LONG = [`parties ${PARTIES.join(", ")};`, "let x0 = 1@ann;", ...Array.from({ length: 197 }, (_, n) => hop(n)), "x197"].join("\n");

async function openLongProgram(playground: Playground) {
  await playground.open(LONG);
  await playground.editor.press("ControlOrMeta+Home");
  for (const key of ["ArrowDown", "ArrowDown", "End", "ArrowLeft", "ArrowLeft"]) await playground.page.keyboard.press(key);
}

/** The time of a keystroke, which is then taken back. */
async function keystroke(page: Page) {
  const time = await untilPainted(page, { type: "1" });
  await untilPainted(page, { type: "" });
  return time;
}

test("beside a keystroke in a bare editor", async ({ playground, page, browser }) => {
  const bare = await browser.newPage();
  /** The two take turns, so that the machine's drift falls on both. */
  const compare = async (work: string, text: string, most: number, once: () => Promise<number>) => {
    await openBareEditor(bare, text, text.indexOf(");"));
    const bareTimes: number[] = [];
    const time = await median(61, async () => (bareTimes.push(await keystroke(bare)), once()));
    const bareTime = await median(61, async (run) => bareTimes[run]);
    report(work, `${ms(time)}, a bare keystroke ${ms(bareTime)}`, time / bareTime, most);
  };
  const step = async () => {
    if ((await playground.status.textContent())?.includes("Finished")) await playground.press("Reset");
    return untilPainted(page, { click: "Next message" });
  };
  await playground.visit("#example=merge-sort");
  await compare("a step of the merge sort", readFileSync("static/examples/merge-sort.hel", "utf8"), 1.25, step);
  await openLongProgram(playground);
  await compare("an edit to 200 lines", LONG, 1.5, () => keystroke(page));
  await bare.close();
});

test("an edit to a 200-line, five-party program", async ({ playground, page }) => {
  await openLongProgram(playground);
  const { chorus_rebuild_ms } = native();
  for (const [work, type] of Object.entries({ "an edit that changes the panes": "1", "an edit that is an error": "@" })) {
    const time = await median(31, async () => {
      const time = await untilPainted(page, { type });
      await expect(playground.problems).toHaveCount(type === "1" ? 0 : 1);
      await untilPainted(page, { type: "" });
      return time;
    });
    report(work, `${ms(time)}, a ChoRus rebuild ${ms(chorus_rebuild_ms)}`, time / chorus_rebuild_ms, 0.1);
  }
});

/** The cost of each move near the end of a run of so many messages. */
async function moves(playground: Playground, messages: number) {
  const { page, timeline } = playground;
  await page.getByRole("textbox", { name: "messages" }).fill(`${messages}`);
  await playground.press("Run");
  const steps = Number(await timeline.inputValue());
  const jump = await median(31, (run) => untilPainted(page, { seek: Math.floor(steps * (0.6 + ((run * 7) % 31) / 100)) }));
  await untilPainted(page, { seek: Math.floor(steps * 0.9) });
  const forward = await median(31, async () => {
    const time = await untilPainted(page, { click: "Next message" });
    await untilPainted(page, { click: "Back" });
    return time;
  });
  const back = await median(31, async () => {
    await untilPainted(page, { click: "Next message" });
    return untilPainted(page, { click: "Back" });
  });
  return { forward, back, jump };
}

test("moving late in a long run", async ({ playground }) => {
  await playground.open(bounce());
  const early = await moves(playground, 20);
  const late = await moves(playground, 100_000);
  for (const move of ["forward", "back", "jump"] as const) {
    report(move, `${ms(late[move])} in 100,000 messages, ${ms(early[move])} in 20`, late[move] / early[move], 2);
  }
});

test("the site's size", () => {
  const sizes = readdirSync("dist").map((file) => ({ file, kb: gzipSync(readFileSync(`dist/${file}`)).length / 1000 }));
  for (const { file, kb } of sizes) console.log(`      ${kb.toFixed(1).padStart(6)} KB  ${file}`);
  const total = sizes.reduce((sum, { kb }) => sum + kb, 0);
  report("the site, gzipped", `${total.toFixed(1)} KB of 1,200`, total / 1200, 1);
});
