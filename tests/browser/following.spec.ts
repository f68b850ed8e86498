// A run must be easy to follow.
import { expect, test } from "./playground";
import { COUNTDOWN, MULTICAST, rally } from "./programs";

test("a program stays still, with a marker, passed values, dimmed arms and its calls", async ({ playground, page }) => {
  await playground.open(COUNTDOWN);
  const pane = playground.pane("p");
  const code = () => pane.locator(".line > code").allTextContents();
  const whole = await code();

  await playground.press("Next message", "Next message", "Next message");
  await expect(pane.locator(".calls")).toHaveText("main › count › count[q][p]");
  await expect(pane.locator(".line[aria-current=step]")).toContainText("recv[q]");
  await expect(pane.locator(".passed")).toHaveText(["False", "1", "False"]);
  expect((await pane.locator(".dim").allTextContents()).join("")).toBe("then 0");

  await playground.press("Run");
  expect(await code()).toEqual(whole);
  await page.getByRole("switch", { name: "Rewrite" }).click();
  await expect(pane.locator(".line").first()).toHaveText("20");
});

test("after a message each party says what it will do next", async ({ playground }) => {
  await playground.open(MULTICAST);
  await playground.press("Next message");
  await expect(playground.page.locator(".state")).toHaveText(["waiting for bob", "will send 21 to alice", "will send 40 to alice"]);
});

test("the slider covers the whole run from the start, with a tick for each message", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await expect(page.locator(".position")).toHaveText("message 0 of 3");
  await expect(page.locator(".ticks i")).toHaveCount(3);
  await playground.press("Next message", "Next message");
  await expect(page.locator(".position")).toHaveText("message 2 of 3");
  await playground.press("Reset");
  await playground.timeline.press("End");
  await expect(playground.status).toContainText("Finished");

  await playground.open(rally(1_000_000));
  await expect(page.locator(".position")).toHaveText(/^message 0 of [\d,]+\+$/);
});

test("the diagram marks only the choices that change who talks, until asked for all", async ({ playground, page }) => {
  await playground.open("let n = if 1@p < 2 then 3 else 4; if com[p][p, q] (n > 5) then 0 else com[p][q] n");
  await playground.press("Run");
  await expect(page.locator(".branch text")).toHaveText(["else", "else"]);
  await page.getByRole("switch", { name: "All choices" }).click();
  await expect(page.locator(".branch text")).toHaveText(["then", "else", "else"]);
});

test("a value that is cut off can be read in full, wherever it shows", async ({ playground, page }) => {
  const value = `"${"<b>long</b> ".repeat(40)}end"`;
  await playground.open(`let text = com[p][q] ${value}; text`);
  await playground.press("Run");
  await expect(playground.button("Read in full")).toHaveCount(3);
  for (const button of await playground.button("Read in full").all()) {
    await button.click();
    await expect(page.getByRole("dialog").locator("code")).toHaveText(value);
    await playground.press("Close");
  }
});

test("one set of controls drives the view on show, and each keeps its place", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  const buttons = await page.getByRole("button").count();
  await playground.press("Next message", "Central");
  expect(await page.getByRole("button").count()).toBeLessThan(buttons);
  await expect(playground.messages).toHaveCount(0);
  await playground.timeline.press("End");
  await expect(page.getByRole("group", { name: "Reduced program" })).toHaveText("61@[alice]");
  await playground.press("Back", "Back");
  await expect(playground.messages).toHaveCount(2);
  await playground.press("Network");
  await expect(playground.messages).toHaveCount(1);
});

test("an example's header is prose above the editor, and stays in the text", async ({ playground, page }) => {
  await playground.visit("#example=bookseller");
  await expect(page.locator(".about")).toContainText(/^Bookseller.+Origin: .*Bates and Near/);
  await expect(page.locator(".page")).not.toContainText("Shelf");
  await playground.press("Files");
  expect((await playground.download("Save as .hel")).text).toMatch(/^# Bookseller\n[^]*# Origin:/);
  await page.getByTitle("Show the opening comment").click();
  await expect(playground.editor).toContainText("# Bookseller");

  await playground.open("# My own notes\ncom[p][q] 1");
  await expect(page.locator(".about")).toHaveCount(0);
  await expect(playground.editor).toContainText("# My own notes");
});

test("results leave out their ⊥s unless asked", async ({ playground, page }) => {
  await playground.open("parties p, q, r; (1@p, 2@q)");
  await expect(page.locator(".state")).toHaveText(["done with 1", "done with 2", "done"]);
  await page.getByRole("switch", { name: "Every ⊥" }).click();
  await expect(page.locator(".state")).toHaveText(["done with (1, ⊥)", "done with (⊥, 2)", "done with ⊥"]);
});
