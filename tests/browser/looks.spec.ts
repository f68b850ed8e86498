import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Playground, test } from "./playground";
import { BRANCH, DEADLOCK, EIGHT_PARTIES, MULTICAST } from "./programs";

const scenes: Record<string, (playground: Playground) => Promise<void>> = {
  "first visit": (playground) => playground.visit(),
  async "mid-run"(playground) {
    await playground.open(EIGHT_PARTIES);
    await playground.press("Next message", "Next message", "Next message");
  },
  async derivation(playground) {
    await playground.page.getByText("Cost for each pair").click();
    await playground.page.getByText("Derivation").click();
  },
  stale: (playground) => playground.paste(DEADLOCK),
  deadlock: (playground) => playground.press("Run anyway", "Run"),
  async exploration(playground) {
    await playground.open(BRANCH);
    await playground.press("Explore");
  },
  async leak(playground) {
    await playground.visit("#example=password-reset");
    await playground.press("Secrets");
  },
  odds: (playground) => playground.press("Network", "Next message", "Next message"),
  central: (playground) => playground.press("Central", "Local step", "Share"),
  lesson: (playground) => playground.press("Tour", "Check", "Solution"),
  reference: (playground) => playground.press("Reference"),
  gallery: (playground) => playground.press("Close", "Examples"),
  files: (playground) => playground.press("Close", "Files"),
};

for (const colorScheme of ["light", "dark"] as const) {
  for (const viewport of [{ width: 1440, height: 900 }, { width: 390, height: 844 }]) {
    test.describe(`${colorScheme}, ${viewport.width} px`, () => {
      test.use({ colorScheme, viewport, contextOptions: { reducedMotion: "reduce" } });
      test("no scene has an axe violation or scrolls sideways", async ({ playground, page }) => {
        test.slow();
        for (const [scene, arrange] of Object.entries(scenes)) {
          await arrange(playground);
          const { violations } = await new AxeBuilder({ page }).analyze();
          const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)}`));
          expect.soft(found, scene).toEqual([]);
          expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), scene).toBe(viewport.width);
        }
      });
    });
  }
}

for (const [parties, source] of Object.entries({ three: MULTICAST, eight: EIGHT_PARTIES })) {
  test(`${parties} parties fit 1440x900 without scrolling`, async ({ playground, page }) => {
    await playground.open(source);
    await playground.press("Next message");
    const parts = [playground.editor, playground.messages, playground.button("Run"), playground.status];
    for (const part of [...parts, ...(await page.getByRole("region").all())]) {
      await expect(part).toBeInViewport({ ratio: 0.99 });
    }
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  });
}

test("on a phone the controls stay in reach, and stepping does not move the page", async ({ playground, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await playground.visit();
  await playground.pane("seller").scrollIntoViewIfNeeded();
  const scrolled = await page.evaluate(() => scrollY);
  await expect(playground.button("Next message")).toBeInViewport({ ratio: 1 });
  await playground.button("Next message").press("Enter");
  await expect(playground.messages).toHaveCount(1);
  expect(await page.evaluate(() => scrollY)).toBe(scrolled);
});

test("the chosen theme outlasts a reload", async ({ playground, page }) => {
  await playground.visit();
  await playground.press("Switch between light and dark");
  await playground.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("reduced motion turns animation off", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  const moving = () => page.getByRole("switch").first().evaluate((knob) => getComputedStyle(knob, "::before").transitionProperty);
  expect(await moving()).toBe("background-position");
  await page.emulateMedia({ reducedMotion: "reduce" });
  expect(await moving()).toBe("none");
});

test("Tab passes through the editor and reaches the controls", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await playground.editor.focus();
  const next = playground.button("Next message");
  for (let presses = 0; presses < 40; presses++) {
    if (await next.evaluate((button) => button === document.activeElement)) break;
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await expect(playground.messages).toHaveCount(1);
  await expect(next).toBeFocused();
});
