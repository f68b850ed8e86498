// The page must fit real screens, paper and other people's pages.
import type { Locator } from "@playwright/test";
import { expect, Playground, test } from "./playground";
import { MULTICAST, rally, relay } from "./programs";

const box = async (part: Locator) => (await part.boundingBox())!;
const linesInSight = (pane: Locator) =>
  pane.getByRole("group", { name: "Program" }).evaluate((code) => code.clientHeight / code.querySelector(".line")!.clientHeight);
const pressIn = (part: Locator, name: string) => part.getByRole("button", { name, exact: true }).first().click();

test.describe("on a laptop", () => {
  test.use({ viewport: { width: 1366, height: 680 } });

  test("each of three panes gets seven lines, and sixteen once the editor is folded", async ({ playground, page }) => {
    await playground.open(MULTICAST);
    expect(await linesInSight(playground.pane("bob"))).toBeGreaterThan(7);
    await pressIn(page.locator(".source"), "Fold");
    await expect(playground.editor).toBeHidden();
    await expect.poll(() => linesInSight(playground.pane("bob"))).toBeGreaterThan(16);
  });

  test("a divider is dragged or moved by key, and stays where it was put", async ({ playground, page }) => {
    await playground.open(MULTICAST);
    const divider = page.getByRole("separator", { name: "Width of the editor" });
    await divider.hover();
    await page.mouse.down();
    await page.mouse.move(300, 300);
    await page.mouse.up();
    await playground.reload();
    const dragged = (await box(divider)).x;
    expect(Math.abs(dragged - 300)).toBeLessThan(20);
    await divider.press("ArrowRight");
    await expect.poll(async () => (await box(divider)).x).toBeGreaterThan(dragged + 20);
    await expect(playground.messages).toHaveCount(0);
  });

  test("the editor, the inputs, the diagram and any pane fold, and fill the screen", async ({ playground, page }) => {
    await playground.open(`input n : Int@[p] = 1; com[p][q] n`);
    for (const part of [page.locator(".source"), page.locator(".inputs"), page.locator(".messages"), playground.pane("q")]) {
      const area = async () => box(part).then(({ width, height }) => width * height);
      const usual = await area();
      await pressIn(part, "Fold");
      await expect.poll(area).toBeLessThan(usual * 0.6);
      await pressIn(part, "Unfold");
      await pressIn(part, "Fill the screen");
      await expect.poll(area).toBeGreaterThan(1300 * 520);
      await expect(playground.pane("p")).toBeHidden();
      await playground.press("Next message", "Reset");
      await page.keyboard.press("Escape");
      await expect.poll(area).toBe(usual);
    }
  });

  for (const count of [12, 30]) {
    test(`among ${count} parties, the idle ones make room for each message`, async ({ playground, page }) => {
      await playground.open(relay(count));
      for (let sender = 0; sender < 11; sender++) {
        await playground.press("Next message");
        for (const party of [`p${sender}`, `p${sender + 1}`]) {
          await expect(playground.pane(party).locator(".passed.fresh").first()).toBeInViewport({ ratio: 1 });
        }
        await expect(playground.messages.last().locator("circle")).toBeInViewport();
      }
      if (count === 12) for (const name of await page.locator(".pane h2").all()) await expect(name).toBeInViewport({ ratio: 1 });
      await pressIn(playground.pane("p0"), "Unfold");
      await expect(playground.facts("p0").first()).toBeInViewport();
    });
  }
});

test("on a phone, Next message shows what happened", async ({ playground, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await playground.visit();
  await playground.press("Next message");
  const footer = await box(page.locator("footer"));
  for (const party of ["buyer", "seller"]) {
    const { y, height } = await box(playground.pane(party));
    expect(y).toBeGreaterThanOrEqual(0);
    expect(y + height).toBeLessThanOrEqual(footer.y);
  }
});

test("at 400% zoom the controls cover a fifth of the page at most", async ({ playground, page }) => {
  await page.setViewportSize({ width: 320, height: 225 });
  await playground.visit();
  await expect(playground.button("Next message")).toBeInViewport({ ratio: 1 });
  const covered = await page.evaluate(() => {
    const rows = Array.from({ length: innerHeight }, (_, y) => document.elementFromPoint(160, y));
    return rows.filter((element) => element?.closest("footer")).length / innerHeight;
  });
  expect(covered).toBeGreaterThan(0);
  expect(covered).toBeLessThanOrEqual(0.2);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

test("printing gives the whole source, projections and diagram", async ({ playground, page }) => {
  const lets = Array.from({ length: 300 }, (_, index) => `let x${index} = com[p][q] ${1000 + index};`);
  await playground.open(`${lets.join("\n")}\nx0`);
  await playground.press("Run");
  await pressIn(playground.pane("q"), "Fold");
  await page.evaluate(() => (window.print = () => document.body.classList.add("printed")));
  await playground.press("Files", "Print");
  await expect(page.locator("body")).toHaveClass("printed");
  await page.emulateMedia({ media: "print" });

  await expect(page.locator(".cm-line")).toHaveCount(301);
  await expect(playground.pane("q").locator(".line")).toHaveCount(301);
  await expect(playground.messages).toHaveCount(300);
  const clipped = await page.evaluate(() => {
    const hidesSome = (part: Element) => part.scrollHeight > part.clientHeight + 2 && getComputedStyle(part).overflowY !== "visible";
    return [...document.querySelectorAll("main div:not(.cm-announced, .problems), main section")].filter(hidesSome).map((part) => part.className);
  });
  expect(clipped).toEqual([]);
  await expect(playground.button("Run")).toBeHidden();
});

test("Share's snippet embeds a compact stepper at that step, with a way to the full page", async ({ playground, page, context, baseURL }) => {
  await playground.open(rally(3));
  await playground.press("Next message", "Share");
  const snippet = await page.getByRole("textbox", { name: "To embed it" }).inputValue();
  await context.route("**/notes.html", (route) =>
    route.fulfill({ contentType: "text/html; charset=utf-8", body: `<div style="width: 700px">${snippet}${snippet}</div>` }),
  );
  await page.goto(`${baseURL}notes.html`);
  const [first, second] = [0, 1].map((index) => page.frameLocator("iframe").nth(index));
  await expect(first.getByRole("listitem", { includeHidden: false }).getByRole("link")).toHaveCount(1);
  await first.getByRole("button", { name: "Next message" }).click();
  await expect(first.getByRole("status")).toContainText("2 messages");
  await expect(second.getByRole("status")).toContainText("1 message ");
  await expect(first.getByRole("textbox")).toHaveCount(0);
  await expect(first.getByRole("region", { name: "q" })).toBeInViewport({ ratio: 0.99 });
  expect(await page.evaluate(() => scrollY)).toBe(0);

  const opened = context.waitForEvent("page");
  await first.getByRole("link", { name: "Open in the playground" }).click();
  const full = new Playground(await opened);
  await expect(full.editor).toContainText("def rally");
  await expect(full.messages).toHaveCount(1);
});

test("&embed works on every form of link, and a broken one shows none of the reader's drafts", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("1");
  for (const [link, party] of Object.entries({ "#example=bookseller": "buyer", "#code=com[a][b]%201": "a" })) {
    await playground.visit(`${link}&embed`);
    await expect(page.locator(".embedded")).toBeVisible();
    await expect(playground.pane(party)).toBeVisible();
  }
  await page.goto("about:blank");
  await playground.visit("#example=nothing&embed");
  await expect(playground.notice).toContainText("no example named");
  await expect(page.getByRole("region")).toHaveCount(0);
});
