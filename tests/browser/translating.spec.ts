// A text with `select`: the offer, the two side by side, and the run of the translation.
import { expect, test } from "./playground";

test("an example with select is translated, and steps to its end", async ({ playground, page }) => {
  await playground.visit("#example=four-ways-one-bit");
  const editor = page.locator(".cm-content");
  await page.getByRole("button", { name: "Translate" }).click();
  const [before, after] = ["With select and merge", "With multicast"].map((name) => page.getByRole("region", { name }));
  await expect(before).toContainText("choose[shop] Haggle");
  await expect(before).toContainText("offer[customer]");
  await expect(after).toContainText("case[customer -> shop] choice");
  await expect(after.locator(".side-cost")).toContainText("129");

  await page.getByRole("button", { name: "Keep my text" }).click();
  await expect(editor).toContainText("select[customer][shop]");
  await page.getByRole("button", { name: "Translate" }).click();
  await page.getByRole("button", { name: "Use the translation" }).click();
  await expect(page.getByRole("button", { name: "Translate" })).toHaveCount(0);
  await playground.settled();

  for (const sent of [1, 2, 3]) {
    await playground.press("Next message");
    await expect(playground.messages).toHaveCount(sent);
  }
  await playground.press("Run");
  await expect(playground.messages).toHaveCount(3);
  await expect(playground.state("customer")).toContainText("70");
});

test("arms that do not merge are explained, and nothing is offered in their place", async ({ playground, page }) => {
  await playground.open("if True@p then select[p][q] Go; com[r][p] 1 else select[p][q] Halt; 2@p");
  await page.getByRole("button", { name: "Translate" }).click();
  await expect(page.getByRole("dialog")).toContainText("r would act differently in two arms");
  await expect(page.getByRole("button", { name: "Use the translation" })).toHaveCount(0);
});
