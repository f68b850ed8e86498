import { readFileSync } from "node:fs";
import { expect, Playground, test } from "./playground";
import { BRANCH, MULTICAST } from "./programs";

test("Share copies a link that holds the inputs and the step", async ({ playground, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await playground.open(BRANCH);
  await page.getByRole("textbox", { name: "n", exact: true }).fill("9");
  await playground.press("Next message");
  const step = await playground.timeline.inputValue();
  const link = await playground.share();
  await expect(page.getByText("Link copied")).toBeVisible();
  expect(link).toContain("/some/course/#v2=");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);

  const other = new Playground(await context.newPage());
  await other.page.goto(link);
  await expect(other.timeline).toHaveValue(step);
  await other.press("Next message");
  await expect(other.messages.last()).toContainText("bob → alice: 9");
});

test("Share still shows the link where there is no clipboard", async ({ playground, page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await playground.open(MULTICAST);
  expect(await playground.share()).toContain("#v2=");
  await expect(page.getByText("Copy the link from here")).toBeVisible();
  await expect(page.getByRole("textbox", { name: "Link" })).toBeFocused();
});

test("a truncated or unknown link says what is wrong, over a working page", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  const truncated = new URL(await playground.share()).hash.slice(0, -15);
  const faults = { [truncated]: /cut|truncated/, "#v9=abc": /newer|version/, "#example=nothing": /no example named/ };
  for (const [fragment, reason] of Object.entries(faults)) {
    await page.goto("about:blank");
    await playground.visit(fragment);
    await expect(playground.notice).toContainText(reason);
    await expect(playground.button("Next message")).toBeEnabled();
  }
});

test("edits to a linked program survive a reload, and a return", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("23");
  await playground.reload();
  await playground.append("4");
  expect(await playground.drafts()).toEqual(["com[p][q] 1234"]);
  await page.goto("about:blank");
  await playground.visit();
  await expect(playground.editor).toHaveText("com[p][q] 1234");
});

test("a draft survives the tab's crash", async ({ playground, page, context }) => {
  await playground.open("com[p][q] 1");
  await playground.append("23");
  const crashed = page.waitForEvent("crash");
  void (await context.newCDPSession(page)).send("Page.crash").catch(() => undefined);
  await crashed;
  const next = new Playground(await context.newPage());
  await next.visit();
  await expect(next.editor).toHaveText("com[p][q] 123");
  await expect(next.button("Run")).toBeEnabled();
});

test("opening an example or a link never destroys a draft", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("1");
  await playground.press("Examples", "Bookseller");
  await expect(playground.pane("buyer")).toBeVisible();
  await page.goBack();
  await expect(playground.editor).toHaveText("com[p][q] 11");

  await playground.open("com[p][q] 2");
  await playground.append("2");
  expect(await playground.drafts()).toEqual(["com[p][q] 11", "com[p][q] 22"]);
  await playground.press("Files", "com[p][q] 11");
  await expect(playground.editor).toHaveText("com[p][q] 11");
});

test("two tabs keep their own text, even on one draft", async ({ playground, context }) => {
  await playground.open("com[p][q] 1");
  await playground.append("1");
  const second = new Playground(await context.newPage());
  await second.visit();
  await second.append("2");
  expect(await second.drafts()).toEqual(["com[p][q] 11", "com[p][q] 112"]);

  await second.press("Files", "com[p][q] 11");
  await second.append("3");
  await expect.poll(() => playground.drafts()).toEqual(["com[p][q] 11", "com[p][q] 112", "com[p][q] 113"]);
  await playground.reload();
  await expect(playground.editor).toHaveText("com[p][q] 11");
});

test("a draft is deleted only when its author confirms", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("1");
  page.once("dialog", (dialog) => dialog.dismiss());
  await playground.press("Files", "Delete com[p][q] 11");
  expect(await playground.drafts()).toHaveLength(1);
  page.once("dialog", (dialog) => dialog.accept());
  await playground.press("Delete com[p][q] 11");
  expect(await playground.drafts()).toEqual([]);
});

test("a version 1 draft opens, and entries that cannot be read are left alone", async ({ playground, page }) => {
  const stored = {
    "helambda.draft.old": readFileSync("tests/browser/fixtures/draft-v1.json", "utf8"),
    "helambda.draft.future": '{"version":99,"source":"?","saved":9999999999999}',
    "helambda.draft.torn": '{"version":1,"sou',
  };
  await page.addInitScript((stored) => Object.assign(localStorage, stored), stored);
  await playground.visit();
  await playground.press("Run");
  await expect(playground.state("bob")).toHaveText("done with 42");
  await playground.append("# more");
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject(stored);
});

const storageFaults = {
  blocked: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  },
  full: () => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(`${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  },
};

for (const [fault, cause] of Object.entries(storageFaults)) {
  test(`${fault} storage leaves the page working, with a notice`, async ({ playground, page }) => {
    await page.addInitScript(cause);
    await playground.open("com[p][q] 1");
    await playground.append("1");
    await expect(playground.notice).toContainText("storage is full or blocked");
    await playground.open("com[p][q] 2");
    await playground.press("Files", "com[p][q] 11", "Run");
    await expect(playground.state("q")).toHaveText("done with 11");
  });
}

test("files open and save", async ({ playground }) => {
  await playground.visit();
  await playground.openFile("mine.hel", Buffer.from(MULTICAST));
  await expect(playground.pane("carol")).toBeVisible();
  await playground.press("Files");
  expect(await playground.download("Save as .hel")).toEqual({ name: "mine.hel", text: MULTICAST });
});
