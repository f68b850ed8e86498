import { readFileSync } from "node:fs";
import { expect, test } from "./playground";
import { BRANCH, DEADLOCK, ENDLESS, INDEPENDENT, MULTICAST } from "./programs";

test("the choreography steps rule by rule, and agrees with the network", async ({ playground, page }) => {
  await playground.open("(fn x : ()@[q] . x)@[p, q] (com[p][q] ()@[p])");
  await playground.press("Central", "Next message");
  await expect(page.locator(".central .bar")).toContainText(/last Com1.*next AppAbs/);
  await expect(playground.messages).toHaveText([/p → q: \(\)/]);
  await playground.press("Run");
  await expect(page.getByRole("group", { name: "Reduced program" })).toHaveText("()@[q]");
  await playground.press("Reset");
  await expect(page.getByRole("group", { name: "Reduced program" })).toContainText("com");
  await expect(page.locator(".stage .buttons")).toHaveCount(0);
  await playground.press("Network", "Run");
  await expect(playground.status).toContainText("agree");
});

test("Explore counts the orders, and a click goes to a state", async ({ playground, page }) => {
  await playground.open(INDEPENDENT);
  await playground.press("Explore");
  await expect(page.locator(".exploration dd")).toHaveText(["4", "2", "0", "0"]);
  await page.getByRole("link", { name: /State \d, finished/ }).click();
  await expect(playground.messages).toHaveCount(2);
  await page.getByRole("link", { name: "State 1" }).press("Enter");
  await expect(playground.messages).toHaveCount(1);
});

test("Explore tries each value of a Bool, and replays one", async ({ playground, page }) => {
  await playground.open(BRANCH);
  await playground.press("Explore");
  await expect(page.getByRole("row", { name: "go = True" }).locator(".result")).toHaveText(/alice\s*7/);
  await page.getByRole("row", { name: "go = False" }).getByRole("button", { name: "Replay" }).click();
  await expect(playground.state("alice")).toHaveText("done with 0");
  await expect(page.getByRole("switch", { name: "go" })).not.toBeChecked();
});

test("an edit withdraws an exploration's claims", async ({ playground, page }) => {
  await playground.open(INDEPENDENT);
  await playground.press("Explore");
  await playground.append(" ");
  await expect(page.locator(".exploration")).toBeHidden();
  await playground.press("Search again");
  await expect(page.locator(".verdict.good")).toBeVisible();
});

test("a long exploration shows progress, and when stopped claims nothing", async ({ playground, page }) => {
  const talks = Array.from({ length: 24 }, (_, index) => `let x${index} = com[s${index}][r${index}] 1;`);
  await playground.open(`${talks.join("\n")} x0`);
  await playground.button("Explore").click();
  await expect(page.getByText(/states? so far/)).toBeVisible();
  await playground.press("Stop");
  await expect(page.locator(".verdict.partial")).toContainText(/stopped/i);
});

test("an endless loop is an outcome of Explore, not a fault", async ({ playground, page }) => {
  await playground.open(ENDLESS);
  await playground.press("Explore");
  await expect(page.locator(".verdict.good")).toBeVisible();
  await expect(page.locator(".outcomes .refusal")).toHaveCount(0);
});

test("Run anyway shows the deadlock that the error prevents", async ({ playground, page }) => {
  await playground.open(DEADLOCK);
  await playground.press("Run anyway", "Run");
  await expect(page.getByText(/^Unchecked/)).toBeVisible();
  await expect(playground.status).toContainText(/deadlock/i);
  await expect(page.locator(".failure")).toContainText(/alice waits for bob/);

  await playground.share();
  await playground.reload();
  await expect(playground.status).toContainText(/deadlock/i);
  await playground.press("Explore");
  await expect(page.locator(".verdict.bad")).toContainText(/deadlock/i);
});

test("an error that is not about location cannot be run anyway", async ({ playground }) => {
  await playground.open('1@p + "one"');
  await expect(playground.problems).toHaveCount(1);
  await expect(playground.button("Run anyway")).toBeHidden();
});

test("a runtime error names the party and lights the place", async ({ playground, page }) => {
  await playground.open("let n = com[p][quentin] 0; 1 / n");
  await playground.press("Run");
  await expect(page.locator(".failure")).toContainText("quentin");
  await expect(page.locator(".step-source")).toContainText("/");
});

test("the cost is shown in total and for each pair", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await playground.press("Run");
  const cost = page.getByRole("group", { name: "Cost" });
  await expect(cost.locator("dd")).toHaveText(["3", "4", "256", "2"]);
  await cost.getByText("Cost for each pair").click();
  await expect(cost.getByRole("row", { name: "alice → carol" }).locator("td")).toHaveText(["1", "64", "1"]);
});

test("a long run says that it has finished before it is compared", async ({ playground }) => {
  await playground.open(readFileSync("tests/programs/bounce.hel", "utf8").replace("100000", "400000"));
  const said = await playground.status.evaluateHandle((status) => {
    const said: string[] = [];
    const observer = new MutationObserver(() => said.push(status.textContent));
    observer.observe(status, { childList: true, characterData: true, subtree: true });
    return said;
  });
  await playground.press("Run");
  await expect(playground.status).toContainText("agrees");
  expect(await said.jsonValue()).toContainEqual(expect.stringMatching(/^Finished.*Running the choreography too/));
});
