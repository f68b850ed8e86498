// The page must not say false things.
import { readFileSync } from "node:fs";
import { expect, Playground, test } from "./playground";

const SHARES = `parties ada, bo, cy;
input pay : Int@[ada] = 52;
input masks : (Int * Int)@[ada] = Pair 815 264;
def share[me][x][y](n : Int@[me], Pair r s : (Int * Int)@[me]) = (n - r - s, com[me][x] r, com[me][y] s);
let (aa, ab, ac) = share[ada][bo][cy](pay, masks);
let renamed = ab;
aa`;

test("where a value came from follows it through calls, tuples and renaming", async ({ playground }) => {
  await playground.open(SHARES);
  await playground.press("Run");
  await expect(playground.facts("bo")).toHaveText(["ab = 815 from ada", "renamed = 815 from ada"]);
  await expect(playground.facts("ada")).toHaveText([
    "pay = 52 only here input",
    "masks = Pair 815 264 parts sent to bo, cy input",
    "aa = -1027 computed here",
  ]);
});

test("what arrives without a name is listed too", async ({ playground }) => {
  await playground.open('com[p][q] "secret"');
  await playground.press("Next message");
  await expect(playground.facts("q")).toHaveText(['"secret" from p']);
});

for (const [word, offered] of Object.entries({ price: "price2", n: "Nil", Int: "input" })) {
  test(`Enter after ${word} makes a new line, though ${offered} is on offer`, async ({ playground, page }) => {
    const start = "let price = 1@p; let price2 = 2@p; let n = 3@p; com[p][q] price2 +";
    await playground.open(start);
    await playground.append(` ${word}`);
    await playground.offered(offered);
    await page.keyboard.press("Enter");
    await expect(page.locator(".cm-line")).toHaveText([`${start} ${word}`, ""]);
  });
}

test("Tab takes the first completion, and Enter one that was picked or asked for", async ({ playground, page }) => {
  await playground.open("let quantity = 1@p; quantity");
  for (const keys of [["Tab"], ["ArrowDown", "Enter"], ["Escape", "Control+Space", "Enter"]]) {
    await playground.append(" + quan");
    for (const [index, key] of keys.entries()) {
      if (keys[index - 1] !== "Escape") await playground.offered("quantity");
      await page.keyboard.press(key);
    }
  }
  await expect(page.locator(".cm-line")).toHaveText([`let quantity = 1@p; quantity${" + quantity".repeat(3)}`]);
});

test("an example typed key by key, with pauses, is that example", async ({ playground, page }) => {
  test.slow();
  const source = readFileSync("static/examples/merge-sort.hel", "utf8").replace(/^#.*\n/gm, "");
  await playground.visit();
  await playground.editor.fill("");
  for (const line of source.trimEnd().split("\n")) {
    // Typing over the indentation that the editor carried down from the line above.
    await page.keyboard.press("Shift+Home");
    await page.keyboard.type(line);
    if (!line) await page.keyboard.press("Delete");
    // Longer than completion takes to open and to start taking keys.
    await page.waitForTimeout(250);
    await page.keyboard.press("Enter");
  }
  await playground.press("Files");
  expect((await playground.download("Save as .hel")).text.trimEnd()).toBe(source.trimEnd());
});

test("a tab that opens while another is starting reports no crash", async ({ playground, page, context }) => {
  // The first tab's engine starts, and then never answers.
  await page.route("**/engine-*.js", async (route) => {
    const response = await route.fetch();
    const deaf = 'addEventListener("message", (event) => event.stopImmediatePropagation());';
    await route.fulfill({ response, body: deaf + (await response.text()) });
  });
  await page.goto("./");
  await page.waitForFunction(() => sessionStorage.getItem("helambda.starting"));
  const second = new Playground(await context.newPage());
  await second.visit();
  await expect(second.button("Run")).toBeEnabled();
  await expect(playground.button("Try again")).toBeHidden();
});

test.describe("when a download fails", () => {
  test.use({ expectedErrors: /fetch|helambdaGlue|unreachable|WebAssembly/i });

  for (const file of ["engine-*.js", "engine-*.wasm"]) {
    test(`without ${file}, the text is not blamed, and the link opens on a second try`, async ({ playground, page, context }) => {
      await context.route(`**/${file}`, (route) => route.abort());
      await playground.open("com[p][q] 1");
      await expect(page.getByRole("heading", { name: "The engine could not be downloaded" })).toBeVisible();
      await expect(page.getByText(/stopped/)).toHaveCount(0);
      await context.unrouteAll();
      await playground.press("Try again", "Run");
      await expect(playground.state("q")).toHaveText("done with 1");
    });
  }

  test("another program can be opened in place of the link that is waiting", async ({ playground, context }) => {
    await context.route("**/engine-*.js", (route) => route.abort());
    await playground.open("com[p][q] 1");
    await context.unrouteAll();
    await playground.press("Files", "New", "Run");
    await expect(playground.state("bob")).toHaveText('done with "hello"');
  });

  for (const file of ["page-*.js", "page-*.wasm", "glue-*.js"]) {
    test(`without ${file}, the page says that it could not be loaded`, async ({ playground, page }) => {
      await page.route(`**/${file}`, (route) => route.abort());
      await page.goto("./");
      await expect(page.getByRole("alert")).toContainText("could not be loaded");
      await expect(playground.editor).toHaveCount(0);
    });
  }
});

test("the page's frame is painted before the wasm arrives", async ({ playground, page }) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.goto("./", { waitUntil: "commit" });
  await page.waitForFunction(() => performance.getEntriesByName("first-contentful-paint").length > 0);
  const heading = page.getByRole("heading", { name: "Choreography" });
  const before = (await heading.boundingBox())!;
  release();
  await playground.settled();
  const after = (await heading.boundingBox())!;
  expect([after.x, after.y]).toEqual([before.x, before.y]);
});
