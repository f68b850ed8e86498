// A short suite for the two other browser engines.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { expect, test } from "@playwright/test";
import { COUNTDOWN, MULTICAST } from "../programs";
import { type Driver, firefox, webkit } from "./drivers";

const engines = [
  { name: "Firefox", path: process.env.HELAMBDA_FIREFOX, start: firefox },
  { name: "WebKit", path: process.env.HELAMBDA_WEBKIT_DRIVER, start: webkit },
];

for (const { name, path, start } of engines) {
  test.describe(name, () => {
    test.skip(!path, `${name} is not installed`);
    let browser: Driver;
    test.beforeAll(async () => void (browser = await start(path!)));
    test.afterAll(() => browser?.close());

    const texts = (selector: string) =>
      expect.poll(() => browser.read(`[...document.querySelectorAll(${JSON.stringify(selector)})].map((found) => found.textContent)`));
    const settled = () => expect.poll(() => browser.read('document.querySelector(".page")?.dataset.settled'), { timeout: 60_000 }).toBe("true");
    const visit = async (url: string) => {
      await browser.goto("about:blank");
      await browser.goto(url);
      await settled();
    };
    const open = (source: string) => visit(`${test.info().project.use.baseURL}#code=${encodeURIComponent(source)}`);
    const press = async (...names: string[]) => {
      for (const name of names) {
        await browser.click(`//button[normalize-space() = "${name}"]`);
        await settled();
      }
    };

    test("a first visit steps the first example to its end", async ({ baseURL }) => {
      await visit(baseURL!);
      await press("Next message", "Next message");
      await texts(".position").toEqual(["message 2 of 4"]);
      writeFileSync(test.info().outputPath("page.png"), await browser.screenshot());
      await press("Run");
      await texts("[role=status]").toEqual([expect.stringMatching(/Finished.*agrees/)]);
    });

    test("the panes are laid out side by side with the editor, and mark the run", async () => {
      await open(COUNTDOWN);
      await press("Next message", "Next message", "Next message");
      await texts("[aria-label=p] .calls").toEqual(["main › count › count[q][p]"]);
      const box = (selector: string) => browser.read<DOMRect>(`document.querySelector("${selector}").getBoundingClientRect().toJSON()`);
      const [editor, code, marker, footer] = [await box(".editor"), await box(".code"), await box(".line.next"), await box("footer")];
      expect([editor.right < code.left, code.top <= marker.top, marker.bottom <= code.bottom, code.bottom < footer.top]).not.toContain(false);
    });

    test("typing is checked, an error is underlined, and the draft outlasts the page", async ({ baseURL }) => {
      await open("com[p][q] 1");
      await browser.click('//*[@role = "textbox"]');
      await browser.type(" + nope");
      await texts(".cm-lintRange-error").toEqual(["nope"]);
      const underline = 'getComputedStyle(document.querySelector(".cm-lintRange-error"))';
      expect(await browser.read(`[${underline}.textDecorationLine, ${underline}.textDecorationStyle]`)).toEqual(["underline", "wavy"]);
      await visit(baseURL!);
      await texts(".cm-line").toEqual(["com[p][q] 1 + nope"]);
    });

    test("a shared link reopens at its step, and embeds", async () => {
      await open(MULTICAST);
      await press("Next message", "Share");
      await visit(`${await browser.read('document.querySelector("#shared-link").value')}&embed`);
      await texts(".embedded .position").toEqual(["message 1 of 3"]);
    });

    test("the deepest programs run, in every view", async () => {
      const nested = (open: string, close: string) => `${open.repeat(195)}1@p${close.repeat(195)}`;
      for (const [source, result] of [[nested("(1 + ", ")"), 196], [nested("if True@p then ", " else 0"), 1]] as const) {
        await open(source);
        await press("Central", "Local step", "Network", "Every ⊥", "Run");
        await texts(".state").toEqual([`done with ${result}`]);
      }
    });
  });
}
