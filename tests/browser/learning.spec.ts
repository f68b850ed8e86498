import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./playground";

const examples = readdirSync("static/examples")
  .filter((file) => file.endsWith(".hel"))
  .map((file) => ({ name: file.slice(0, -4), source: readFileSync(`static/examples/${file}`, "utf8") }));

test("the gallery lists every example file that is not unlisted", async ({ playground, page }) => {
  await playground.visit();
  await playground.press("Examples");
  const entries = page.getByRole("dialog").getByRole("listitem").getByRole("button");
  const listed = examples.filter(({ source }) => !source.includes("# Shelf: Unlisted"));
  const titles = listed.map(({ source }) => source.slice(2, source.indexOf("\n")));
  expect((await entries.allTextContents()).sort()).toEqual(titles.sort());
  await page.keyboard.press("Escape");
  await expect(playground.button("Examples")).toBeFocused();
});

for (const { name, source } of examples) {
  test(`the example ${name} does what its shelf says`, async ({ playground, page }) => {
    await playground.visit(`#example=${name}`);
    if (source.includes("# Shelf: Broken on purpose")) {
      await playground.press("Run anyway", "Explore");
      await expect(page.locator(".verdict.bad")).toBeVisible();
    } else {
      if (source.includes("select[")) await playground.press("Translate", "Use the translation");
      await playground.press("Run");
      await expect(playground.status).toContainText(/finished.*agree/is);
    }
    const twin = /^# Twin: (.*)$/m.exec(source)?.[1];
    if (twin) {
      await page.locator(".twin").getByRole("link").click();
      await expect(page).toHaveURL(new RegExp(`#example=${twin}$`));
    }
  });
}

test("the tour checks each lesson by running it, to the end", async ({ playground, page }) => {
  await playground.visit();
  await playground.press("Tour");
  const lesson = page.getByRole("group", { name: "Lesson" });
  const count = await lesson.getByRole("button", { name: /^Lesson \d/ }).count();
  expect(count).toBeGreaterThanOrEqual(6);
  for (let number = 1; number <= count; number++) {
    await playground.press("Check");
    await expect(lesson.locator(".refusal")).toBeVisible();
    await playground.press("Solution");
    const [before, after] = await lesson.locator(".solution code").allTextContents();
    const starter = (await page.locator(".cm-line").allTextContents()).join("\n");
    await playground.paste(starter.replace(before, after));
    await playground.press("Check");
    await expect(playground.button(`Lesson ${number}, passed`)).toBeVisible();
    await playground.press(number < count ? "Continue" : "Browse the gallery");
  }
  await expect(page.getByRole("dialog", { name: "Examples" })).toBeVisible();
});

test("a lesson survives a reload, and can be left at any time", async ({ playground, page }) => {
  await playground.visit();
  await playground.press("Tour", "Lesson 3");
  await playground.append("# my attempt");
  await playground.reload();
  await playground.press("Lesson 1", "Lesson 3", "Leave the tour");
  await expect(page.getByRole("group", { name: "Lesson" })).toBeHidden();
  await expect(playground.editor).toContainText("# my attempt");
  await expect(playground.editor).toBeFocused();
});

test("the reference gives syntax and keys, and leaves the editor usable", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await page.keyboard.press("?");
  const reference = page.getByRole("complementary", { name: "Reference" });
  await expect(reference).toContainText(/com\[s\].*Ctrl\+Enter/s);
  await playground.editor.click();
  await playground.append("2");
  await expect(playground.pane("p")).toContainText("12");
  await reference.press("Escape");
  await expect(reference).toBeHidden();
});
