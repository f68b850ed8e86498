// The page as a user meets it, by accessible name where there is one.
import { readFileSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

export class Playground {
  constructor(readonly page: Page) {}

  get editor() {
    return this.page.getByRole("textbox", { name: "Choreography" });
  }
  get status() {
    return this.page.getByRole("status");
  }
  get messages() {
    return this.page.getByRole("list", { name: "Messages" }).getByRole("listitem");
  }
  get problems() {
    return this.page.getByRole("list", { name: "Problems" }).getByRole("listitem");
  }
  get notice() {
    return this.page.getByRole("banner").getByRole("alert");
  }
  get timeline() {
    return this.page.getByRole("slider", { name: "Timeline" });
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }
  pane(party: string) {
    return this.page.getByRole("region", { name: party, exact: true });
  }
  state(party: string) {
    return this.pane(party).locator(".state");
  }
  facts(party: string) {
    return this.pane(party).getByRole("listitem");
  }

  /** Waits until the engine has answered everything asked of it. */
  async settled() {
    await expect(this.page.locator(".page:not(.loading)")).toHaveAttribute("data-settled", "true", { timeout: 60_000 });
  }

  async visit(fragment = "") {
    await this.page.goto(`./${fragment}`);
    await this.settled();
  }

  async open(source: string) {
    await this.visit(`#code=${encodeURIComponent(source)}`);
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  async press(...names: string[]) {
    for (const name of names) {
      await this.button(name).click();
      await this.settled();
    }
  }

  /** Replaces the text, through the editor's own handling of a paste. */
  async paste(text: string) {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.editor.evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
    await this.settled();
  }

  async append(text: string) {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
    await this.settled();
  }

  /** Waits until a completion is on offer, and the list has been open long enough to take keys. */
  async offered(word: string) {
    await expect(this.page.getByRole("option", { name: word }).first()).toBeVisible();
    await this.page.waitForTimeout(150);
  }

  async openFile(name: string, buffer: Buffer) {
    await this.press("Files");
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open a file…").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer });
    await expect(this.page.getByRole("dialog")).toBeHidden();
    await this.settled();
  }

  async share() {
    await this.press("Share");
    return this.page.getByRole("textbox", { name: "Link" }).inputValue();
  }

  async download(buttonName: string) {
    const started = this.page.waitForEvent("download");
    await this.button(buttonName).click();
    const download = await started;
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  /** The text of every stored draft. */
  async drafts(): Promise<string[]> {
    return this.page.evaluate(() =>
      Object.entries(localStorage)
        .filter(([key]) => key.startsWith("helambda.draft."))
        .map(([, draft]) => JSON.parse(draft).source)
        .sort(),
    );
  }
}

/** Fails any test in which the page throws, or asks for anything outside its own folder. */
export const test = base.extend<{ playground: Playground; expectedErrors: RegExp | undefined }>({
  expectedErrors: [undefined, { option: true }],
  playground: async ({ page, context, baseURL, expectedErrors }, use) => {
    const faults: string[] = [];
    page.on("pageerror", ({ message }) => expectedErrors?.test(message) || faults.push(message));
    context.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(baseURL!) && !/^(blob|data):/.test(url)) faults.push(`requested ${url}`);
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});
