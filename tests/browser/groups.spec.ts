// Groups, chance, and the controls that inputs get.
import { expect, test } from "./playground";

const GATHER = `parties boss, worker[3];
input pay : for w in [worker] . Int@w = (1, 10, 100);
sum(list(for w in [worker] . com[w][boss] pay[w]))`;
const ROLL = "com[p][q] random[p](1000000)";

test("a group's size is a field, with one for each member's part, and links and drafts keep them", async ({ playground, page }) => {
  await playground.visit();
  await playground.paste(GATHER);
  await page.getByRole("spinbutton", { name: "worker" }).fill("4");
  await page.getByRole("textbox", { name: "pay[worker4]" }).fill("1000");
  await playground.press("Run");
  await expect(playground.state("boss")).toContainText("1111");
  await playground.reload();
  await expect(page.getByRole("textbox", { name: "pay[worker4]" })).toHaveValue("1000");

  const link = await playground.share();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await playground.visit(new URL(link).hash);
  await playground.press("Run");
  await expect(playground.messages).toHaveCount(4);
  await expect(playground.state("boss")).toContainText("1111");
});

test("a size that is too large is refused by name, and can be put right", async ({ playground, page }) => {
  await playground.open(GATHER);
  const size = page.getByRole("spinbutton", { name: "worker" });
  await size.fill("99");
  await expect(playground.problems).toContainText("with worker = 99");
  await size.fill("2");
  await expect(playground.problems).toHaveCount(0);
  await expect(page.getByRole("textbox", { name: /^pay/ })).toHaveCount(2);
});

test("a group has one hue, in the editor too", async ({ playground }) => {
  await playground.open(GATHER.replace("boss, worker[3]", "worker[3], boss"));
  const hue = (party: string) => playground.pane(party).evaluate((pane) => getComputedStyle(pane).getPropertyValue("--party"));
  expect(await hue("worker1")).toBe(await hue("worker3"));
  expect(await hue("worker1")).not.toBe(await hue("boss"));
  await expect(playground.editor.locator(".party-0").first()).toHaveText("worker");
  await expect(playground.editor.locator(".party-1").first()).toHaveText("boss");
});

test("a range is a slider or a menu, and so is a variant with no fields", async ({ playground, page }) => {
  await playground.open(`type Move = Rock | Paper | Scissors;
input move : Move@p = Paper;
input n : Int@p = 2 in 0..3;
input s : String@p = "a" in list("a", "<b>");
(move, n, s)`);
  await expect(page.getByRole("combobox", { name: "move" })).toHaveValue("Paper");
  await page.getByRole("combobox", { name: "move" }).selectOption("Scissors");
  await page.getByRole("combobox", { name: "s", exact: true }).selectOption('"<b>"');
  await page.getByRole("slider", { name: "n", exact: true }).press("ArrowRight");
  await playground.settled();
  await expect(playground.state("p")).toContainText('(Scissors, 3, "<b>")');
});

test("rolling again gives other draws, which the party knows, and which an edit, a draft and a link keep", async ({ playground, page }) => {
  const drawn = async () => {
    await playground.press("Run");
    return (await playground.state("q").innerText()).match(/\d+/)![0];
  };
  await playground.visit();
  await expect(playground.button("Roll again")).toBeHidden();
  await playground.paste(ROLL);
  const first = await drawn();
  await playground.press("Roll again");
  const second = await drawn();
  expect(second).not.toBe(first);
  await expect(playground.facts("p").filter({ hasText: "drawn" })).toContainText(second);
  await playground.append(" # kept");
  await playground.reload();
  expect(await drawn()).toBe(second);

  const link = await playground.share();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await playground.visit(new URL(link).hash);
  await expect(playground.state("q")).toContainText(second);
});

test("the plot of cost tells a ring from an all-to-all", async ({ playground, page }) => {
  const deliveries = page.getByRole("img", { name: /^deliveries/ });
  await playground.open("parties n[3]; for w in [n] . com[w][next w] 1");
  await expect(deliveries).toHaveAccessibleName(/0 at 1, 2 at 2, 3 at 3, .* 12 at 12$/);
  await playground.paste("parties n[3]; for w in [n] . com[w][n - w] 1");
  await expect(deliveries).toHaveAccessibleName(/^deliveries: 2 at 2, 6 at 3, .* 132 at 12$/);
  await playground.paste("com[p][q] 1");
  await expect(deliveries).toBeHidden();
});

test("members who differ only in names are one program, and any of them can be picked", async ({ playground, page }) => {
  const open = page.locator(".pane:not(.folded)");
  await playground.open(GATHER);
  await expect(open).toHaveCount(2);
  await page.getByRole("combobox", { name: "Member" }).selectOption("worker3");
  await expect(open.last()).toHaveAccessibleName("worker3");
  await expect(open.last().getByRole("group", { name: "Program" })).toContainText("send[boss] pay");
  await playground.press("Next message");
  await expect(open.last()).toHaveAccessibleName("worker3");
  await page.getByRole("switch", { name: "As one" }).click();
  await expect(open).toHaveCount(4);
  await expect(page.getByRole("combobox", { name: "Member" })).toBeHidden();
});
