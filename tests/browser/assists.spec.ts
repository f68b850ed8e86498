import type { Page } from "@playwright/test";
import { expect, test } from "./playground";

const lines = (page: Page) => page.locator(".cm-line");

test("Format is one edit, which one undo takes back", async ({ playground, page }) => {
  await playground.open('let  x="🙂"@p; # kept\ncom[p][q]x');
  await playground.append("  ");
  await playground.press("Format");
  await expect(lines(page)).toHaveText(['let x = "🙂"@p;  # kept', "com[p][q] x", ""]);
  await expect(playground.editor).toBeFocused();

  await playground.editor.press("ControlOrMeta+z");
  await expect.poll(() => lines(page).allTextContents()).toEqual(['let  x="🙂"@p; # kept', "com[p][q]x  "]);
  await playground.editor.press("Shift+Alt+F");
  await expect(lines(page)).toHaveCount(3);
});

test("Format leaves a text that does not parse, and says why", async ({ playground, page }) => {
  await playground.open("let x=1@p;\n(x");
  await playground.press("Format");
  await expect(playground.notice).toContainText("Cannot format: line 2");
  await expect(lines(page)).toHaveText(["let x=1@p;", "(x"]);
});

test("F12 and Ctrl+click select where a name is bound, even in a broken text", async ({ playground, page }) => {
  await playground.open('let (a, total) = ("🙂"@p, 1@p);\nlet b = );\ntotal');
  await playground.editor.press("ControlOrMeta+End");
  await playground.editor.press("F12");
  const selected = () => page.evaluate(() => [String(getSelection()), getSelection()?.anchorNode?.parentElement?.closest(".cm-line")?.textContent]);
  const binder = ["total", 'let (a, total) = ("🙂"@p, 1@p);'];
  await expect.poll(selected).toEqual(binder);

  await playground.editor.press("ControlOrMeta+Home");
  await lines(page).last().click({ position: { x: 25, y: 10 }, modifiers: ["ControlOrMeta"] });
  await expect.poll(selected).toEqual(binder);
});

test("F2 renames a party and not a variable like it, and refuses a name that is taken", async ({ playground, page }) => {
  await playground.open('let q = com[p][q] "🙂";\nq@q');
  const rename = async (name: string) => {
    await playground.editor.press("ControlOrMeta+End");
    await playground.editor.press("F2");
    await expect(page.getByRole("textbox", { name: "New name" })).toBeFocused();
    await page.keyboard.type(name);
    await page.keyboard.press("Enter");
  };
  await rename("p");
  await expect(playground.notice).toContainText("already means something else");

  await rename("bob");
  await expect(lines(page)).toHaveText(['let q = com[p][bob] "🙂";', "q@bob"]);
  await expect(playground.pane("bob")).toBeVisible();
  await playground.editor.press("ControlOrMeta+z");
  await expect(lines(page)).toHaveText(['let q = com[p][q] "🙂";', "q@q"]);
});

test("`for`, `in` and `with` are coloured only where they are keywords", async ({ playground }) => {
  await playground.open("let (for, with) = (0xff@p, 1_000);\nfor w in [p] with x = for . x + with;");
  await expect(playground.editor.locator(".keyword")).toHaveText(["let", "for", "in", "with"]);
  await expect(playground.editor.locator(".literal")).toHaveText(["0xff", "1_000"]);
});
