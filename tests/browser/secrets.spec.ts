import type { Page } from "@playwright/test";
import { expect, test } from "./playground";

const cells = (page: Page, observer: string) =>
  page.getByRole("row").filter({ has: page.getByRole("rowheader", { name: observer, exact: true }) }).getByRole("cell");
const verdict = (page: Page) => page.getByRole("group", { name: "Secrets" }).getByRole("alert");
const run = (page: Page, letter: string) => page.getByRole("group", { name: `Run ${letter}` });
const odds = (page: Page, party: string) =>
  page.getByRole("region", { name: party, exact: true }).getByRole("group", { name: "Odds" });

const SHIFT = `parties ann, relay;
input vote : Int@ann = 2 in 0..2;
let _ = com[ann][relay] (vote > 0);
let _ = com[ann][relay] mod(vote + random[ann](3), 3);
com[ann][relay] vote`;

test("the reused pad is found, edited, and the table turns clean", async ({ playground, page }) => {
  await playground.visit("#example=pad-used-twice");
  await playground.press("Secrets");
  await expect(verdict(page)).toHaveText(/A leak/);
  await expect(cells(page, "relay")).toHaveText(["yes", "nothing", "nothing"]);
  await expect(cells(page, "bob")).toHaveText(["no", "everything", "everything"]);
  await expect(page.getByRole("group", { name: "Witness" })).toContainText(/message 2.*1\/2 under A, and 0 under B/);
  await expect(run(page, "A").locator("[aria-current=true]")).toHaveAttribute("aria-label", "ann → relay: True");
  await expect(run(page, "B").locator("[aria-current=true]")).toHaveAttribute("aria-label", "ann → relay: False");
  await expect(run(page, "B").locator("[aria-current=true]")).toBeInViewport({ ratio: 0.9 });
  // The pad goes from ann to bob, which the relay does not see.
  await expect(run(page, "A").getByRole("listitem", { name: /^ann → bob/ })).toHaveCount(0);

  await page.locator(".cm-line", { hasText: "let second" }).click();
  await page.keyboard.press("End");
  for (let left = "pad);".length; left > 0; left--) await page.keyboard.press("Backspace");
  await page.keyboard.insertText("new_pad());");
  await expect(verdict(page)).toHaveText("No party alone learns beyond its result.");
  await expect(cells(page, "relay")).toHaveText(["no", "nothing", "nothing"]);
  await expect(page.getByRole("group", { name: "Witness" })).toBeHidden();
});

test("ticking two parties makes a coalition", async ({ playground, page }) => {
  await playground.visit("#example=colluding-ring");
  await playground.press("Secrets");
  await expect(verdict(page)).toHaveText(/^No party alone/);
  await page.getByRole("checkbox", { name: "ada" }).check();
  await page.getByRole("checkbox", { name: "cy" }).check();
  await expect(cells(page, "ada + cy")).toHaveText(["yes", "its own", "everything", "its own", "everything"]);
  await expect(verdict(page)).toHaveText(/the coalition/);
  await expect(page.getByRole("checkbox", { name: "cy" })).toBeFocused();
  await page.getByRole("checkbox", { name: "cy" }).uncheck();
  await expect(verdict(page)).toHaveText(/^No party alone/);
});

test("a witness opens in the stepper just before its message, and its link keeps the draws", async ({ playground, page }) => {
  await playground.visit("#example=biased-mask");
  await playground.press("Secrets");
  const telling = (letter: string) => run(page, letter).locator("[aria-current=true]").getAttribute("aria-label");
  const [first, second] = [await telling("A"), await telling("B")];
  expect(first).not.toEqual(second);
  const latest = () => playground.messages.last().getByRole("link");
  await playground.press("Share A");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await playground.press("Close", "Step through B", "Next message");
  await expect(latest()).toHaveAttribute("aria-label", second!);
  await page.goto("about:blank");
  await page.goto(link);
  await playground.settled();
  await playground.press("Next message");
  await expect(latest()).toHaveAttribute("aria-label", first!);
});

test("the odds narrow as messages arrive, and widen on the way back", async ({ playground, page }) => {
  await playground.open(SHIFT);
  await expect(page.getByRole("switch", { name: "Odds" })).toBeHidden();
  await expect(odds(page, "relay")).toBeHidden();
  await playground.press("Secrets", "Watch the odds as it runs");
  const values = odds(page, "relay").getByRole("definition");
  await expect(values).toHaveText(["0 1/3", "1 1/3", "2 1/3"]);
  await expect(odds(page, "ann")).toBeHidden();
  await playground.press("Next message", "Next message");
  await expect(values).toHaveText(["0 ruled out", "1 1/2", "2 1/2"]);
  await expect(odds(page, "relay").locator(".fresh")).toBeHidden();
  await playground.press("Next message");
  await expect(values).toHaveText(["0 ruled out", "1 ruled out", "2 certain"]);
  await expect(odds(page, "relay").locator(".fresh")).toBeVisible();
  await playground.press("Back");
  await expect(values).toHaveText(["0 ruled out", "1 1/2", "2 1/2"]);
  await page.getByRole("switch", { name: "Odds" }).click();
  await expect(odds(page, "relay")).toBeHidden();
});

test("with no secret, it offers to give an input a range", async ({ playground, page }) => {
  await playground.open("input age : Int@guest = 20;\ncom[guest][host] (age >= 20)");
  await playground.press("Secrets", "age in 19..21");
  await expect(playground.editor).toContainText("= 20 in 19..21;");
  await expect(cells(page, "host")).toHaveText(["no", "something"]);
});

test("a long search shows progress, can be stopped, and then claims no absence of leaks", async ({ playground, page }) => {
  // Few worlds, each of them long: it neither ends nor runs out of memory before it is stopped.
  await playground.open(`input x : Int@p = 0 in 0..9999;
def slowly(n : Int, x : Int) : Int = if n == 0 then 0 else slowly(n - 1, x);
com[p][q] slowly(100_000 * min(x, 1), x)`);
  await playground.button("Secrets").click();
  await expect(page.getByRole("progressbar", { name: "Search" })).toBeVisible();
  await playground.press("Stop searching");
  await expect(verdict(page)).toHaveText(/did not finish/);
  await expect(page.locator(".shortfall")).toContainText("of about 10,000 worlds");
  await expect(cells(page, "q")).toHaveText(["not known", "not known"]);
  await playground.button("Carry on").click();
  await expect(page.getByRole("progressbar", { name: "Search" })).toBeVisible();
  await playground.press("Network");
  await expect(playground.status).not.toContainText("Searching");
});

test("past its budget it says what to shrink, and a failing run can be opened", async ({ playground, page }) => {
  await playground.open("input x : Bool@p = True;\ncom[p][q] random[p](1_000_000_000)");
  await playground.press("Secrets");
  await expect(page.locator(".shortfall")).toContainText(/about 2,000,000,000 worlds.*Shrink random\[p\]/);
  await playground.paste("input x : Int@p = 1 in 1..3;\ncom[p][q] (6 / (x + random[p](3) - 5))");
  await playground.press("Open that run");
  await expect(page.locator(".failure")).toContainText("divides by zero");
});
