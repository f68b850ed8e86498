import { expect, Playground, test } from "./playground";
import { BRANCH, INDEPENDENT, MULTICAST, rally } from "./programs";

test("a first visit opens a working example", async ({ playground }) => {
  await playground.visit();
  await expect(playground.editor).toContainText("parties buyer, seller;");
  await playground.press("Run");
  await expect(playground.state("buyer")).toContainText("Dune ships Friday");
  await expect(playground.messages).toHaveCount(4);
});

test("a typed multicast steps to its end, and its link opens in a new profile", async ({ playground, browser }) => {
  await playground.visit();
  await playground.editor.fill("");
  await playground.append(MULTICAST.replaceAll("\n", " "));
  await expect(playground.page.locator(".program-type")).toContainText("Int@[alice]");

  const sent = [/alice → bob, carol: 20/, /bob → alice: 21/, /carol → alice: 40/];
  for (let count = 1; count <= sent.length; count++) {
    await playground.press("Next message");
    await expect(playground.messages).toHaveText(sent.slice(0, count));
  }
  await playground.press("Next message");
  await expect(playground.status).toContainText(/finished/i);
  await expect(playground.state("alice")).toHaveText("done with 61");

  const profile = await browser.newContext();
  const other = new Playground(await profile.newPage());
  await other.page.goto(await playground.share());
  await expect(other.messages).toHaveText(sent);
  await expect(other.state("alice")).toHaveText("done with 61");
  await profile.close();
});

test("the contract's names each find one element, even by substring", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await playground.press("Next message");
  for (const name of ["Next message", "Local step", "Back", "Run", "Reset", "Share"]) {
    await expect(page.getByRole("button", { name })).toHaveCount(1);
  }
  await expect(page.getByRole("region")).toHaveCount(3);
  await expect(playground.status).toHaveCount(1);
});

test("panes give each party's state, and light its redex", async ({ playground }) => {
  await playground.open("com[alice][bob] (1@alice + 2)");
  await expect(playground.state("alice")).toHaveText("will send 3 to bob");
  await expect(playground.state("bob")).toHaveText("waiting for alice");
  expect((await playground.pane("alice").locator(".lit").allTextContents()).join("")).toBe("1 + 2");
  await playground.press("Local step");
  await expect(playground.state("alice")).toContainText("ready to send");

  const before = await playground.status.textContent();
  await playground.press("Local step");
  await expect(playground.status).not.toHaveText(before ?? "");
  await expect(playground.messages).toHaveCount(0);
});

test("Back, Reset, the slider and the arrows travel in time", async ({ playground }) => {
  await playground.open(MULTICAST);
  await playground.press("Next message", "Next message", "Back");
  await expect(playground.messages).toHaveCount(1);
  await playground.press("Run");
  await playground.messages.nth(1).getByRole("link").click();
  await expect(playground.messages).toHaveCount(2);
  await playground.timeline.press("End");
  await expect(playground.messages).toHaveCount(3);
  await playground.timeline.fill("0");
  await expect(playground.messages).toHaveCount(0);
  await playground.press("Run", "Reset");
  await expect(playground.timeline).toHaveValue("0");
});

test("a step lights its source, and so does pointing at a pane", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await playground.pane("carol").locator(".listing").getByText("2", { exact: true }).hover();
  await expect(page.locator(".pointed-source")).toHaveText("2");
  await playground.press("Next message");
  await expect(page.locator(".pointed-source")).toHaveCount(0);
  await expect(page.locator(".step-source")).toContainText("com[alice][bob, carol]");
});

test("each pane lists what its party knows, and who else does", async ({ playground }) => {
  await playground.open("input secret : Int@[p] = 5; let n = com[p][q, r] (secret + 1); com[q][p] n");
  await expect(playground.facts("p")).toHaveText([/secret = 5 only here/]);
  await expect(playground.facts("q")).toHaveCount(0);
  await playground.press("Next message", "Next message");
  await expect(playground.facts("q").filter({ hasText: "n = 6" })).toContainText("shared with r");
  await expect(playground.pane("q")).not.toContainText("secret");
});

test("the last step is explained, and unfolds to its derivation", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await playground.press("Next message");
  await expect(page.locator(".last-step [aria-live]")).toContainText(/NCom.*alice.*20/);
  await page.getByText("Derivation").click();
  await expect(page.getByRole("list", { name: "Derivation" })).toContainText(/NCom.*NPro.*LSend.*LRecv/s);
});

test("any enabled step can be chosen, and a link remembers which", async ({ playground, page }) => {
  await playground.open(INDEPENDENT);
  await page.getByRole("group", { name: "Possible messages" }).getByRole("button", { name: /c → d/ }).click();
  await playground.press("Next message");
  const order = [/c → d: 2/, /a → b: 1/];
  await expect(playground.messages).toHaveText(order);
  await playground.share();
  await playground.reload();
  await expect(playground.messages).toHaveText(order);
});

test("a party's local step can be chosen in its pane", async ({ playground }) => {
  await playground.open("1@p + 1 == 2 && com[q][p] (2@q < 3)");
  await playground.pane("q").getByRole("button", { name: /^Step by/ }).click();
  await expect(playground.timeline).toHaveValue("1");
  await expect(playground.page.locator(".last-step")).toContainText(/^NPro q /);
  await expect(playground.pane("p").locator(".lit")).toHaveText(["1", " + ", "1"]);
});

test("Play goes on by itself, and Pause holds it", async ({ playground, page }) => {
  await page.clock.install();
  await playground.open(rally(1000));
  await playground.press("Play");
  await expect(playground.messages.nth(1)).toBeAttached();
  await playground.press("Pause");
  const count = await playground.messages.count();
  await page.clock.runFor(5000);
  await playground.settled();
  await expect(playground.messages).toHaveCount(count);
});

test("keys drive the run, inside the editor and out", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  for (const [key, messages] of Object.entries({ ArrowRight: 1, ArrowLeft: 0, r: 3 })) {
    await page.keyboard.press(key);
    await expect(playground.messages).toHaveCount(messages);
  }
  await page.keyboard.press("0");
  await page.keyboard.press("Shift+ArrowRight");
  await playground.settled();
  await expect(playground.timeline).toHaveValue("1");

  await playground.editor.press("ArrowRight");
  await playground.editor.press("ControlOrMeta+Enter");
  await expect(playground.messages).toHaveCount(2);
  expect(await playground.drafts()).toEqual([]);
});

test("inputs are fields, and changing one restarts the run", async ({ playground, page }) => {
  await playground.open(BRANCH);
  await playground.press("Run");
  await page.getByRole("textbox", { name: "n", exact: true }).fill("9");
  await expect(playground.messages).toHaveCount(0);
  await playground.press("Run");
  await expect(playground.state("alice")).toHaveText("done with 9");
  await expect(page.locator(".diagram .branch")).toHaveCount(2);

  await page.getByRole("switch", { name: "go" }).click();
  await playground.press("Run");
  await expect(playground.state("alice")).toHaveText("done with 0");

  await page.getByRole("textbox", { name: "n", exact: true }).fill('"nine"');
  await expect(page.getByRole("group", { name: "Inputs" }).getByRole("alert")).toContainText("Int");
});

test("editing an input's declaration takes over from its field", async ({ playground, page }) => {
  await playground.open(BRANCH);
  const field = page.getByRole("textbox", { name: "n", exact: true });
  await field.fill("9");
  await playground.paste(BRANCH.replace("= 7", "= 8"));
  await expect(field).toHaveValue("8");
});

test("projections hide their ⊥ until asked", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await expect(playground.pane("bob")).not.toContainText("⊥");
  await page.getByRole("switch", { name: "Every ⊥" }).click();
  await expect(playground.pane("bob")).toContainText("⊥");
});

test("the diagram exports as SVG and Mermaid, and markup in a string stays text", async ({ playground, page }) => {
  const markup = "<img src=x onerror=a()>&";
  await playground.open(`let s = com[p][q] "${markup}"; s`);
  await playground.press("Run");
  await expect(playground.messages).toContainText([markup]);
  await expect(playground.pane("q")).toContainText(markup);
  await expect(page.locator("img[src]")).toHaveCount(0);

  const svg = await playground.download("Export as SVG");
  const parsed = await page.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    const labels = [...picture.querySelectorAll("text")].map((label) => label.textContent);
    return { strays: picture.querySelectorAll("parsererror, img").length, labels };
  }, svg.text);
  expect(parsed).toEqual({ strays: 0, labels: ["p", "q", `"${markup}"`] });

  const mermaid = await playground.download("Export as Mermaid");
  expect(mermaid.text).toMatch(/^sequenceDiagram/);
  expect(mermaid.text).not.toContain("<img");
});

test("a long run draws only the rows in sight, and scrolls to any", async ({ playground, page }) => {
  await playground.open(rally(20_000));
  const drawn = await page.evaluateHandle(() => {
    const counts: number[] = [];
    const count = () => counts.push(document.querySelectorAll("[aria-posinset]").length);
    new MutationObserver(count).observe(document.body, { childList: true, subtree: true });
    return counts;
  });
  await playground.press("Run");
  await expect(playground.messages.last()).toHaveAttribute("aria-posinset", "20000");
  await expect(playground.messages.last()).toBeInViewport();
  const most = Math.max(...(await drawn.jsonValue()));
  expect(most).toBeGreaterThan(0);
  expect(most).toBeLessThan(60);

  await page.getByRole("group", { name: "Sequence diagram" }).evaluate((diagram) => (diagram.scrollTop = 0));
  await expect(playground.messages.first()).toContainText("p → q: 19999");
  await playground.messages.nth(2).getByRole("link").click();
  await expect(playground.messages).toHaveCount(3);
});

test("a long program's panes are cut, and can show more", async ({ playground }) => {
  const lets = Array.from({ length: 300 }, (_, index) => `let x${index} = com[p][q] ${index};`);
  await playground.open(`${lets.join("\n")} x0`);
  await expect(playground.pane("q")).not.toContainText("x200");
  await playground.pane("q").getByRole("button", { name: "Show more" }).click();
  await expect(playground.pane("q")).toContainText("x200");
});
