import type { BrowserContext } from "@playwright/test";
import { expect, test } from "./playground";
import { ENDLESS } from "./programs";

test.use({ expectedErrors: /poisoned/ });

/** No real text is known to kill the engine, so the worker is made to do `harm` on any that says "poison". */
async function poison(context: BrowserContext, harm = 'throw new Error("poisoned")') {
  await context.route("**/engine-*.js", async (route) => {
    const trap = `addEventListener("message", (event) => {
      if (new TextDecoder().decode(event.data).includes("poison")) { event.stopImmediatePropagation(); ${harm}; }
    });`;
    const response = await route.fetch();
    await route.fulfill({ response, body: trap + (await response.text()) });
  });
}

test("a worker that dies is restarted, and the text is kept", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("2");
  await page.workers()[0].evaluate(() => reportError(new Error("poisoned")));
  await expect(playground.notice).toContainText("restarted");
  await playground.press("Run");
  await expect(playground.state("q")).toHaveText("done with 12");
});

test("a draft that kills the engine does not trap the next visit", async ({ playground, page, context }) => {
  await poison(context);
  await playground.visit();
  await playground.paste("com[p][q] 1 # poison");
  await expect(playground.button("Try again")).toBeVisible();

  await playground.reload();
  await expect(playground.editor).toHaveText("com[p][q] 1 # poison");
  await playground.press("Try again");
  await expect(page.getByText("The engine stopped on this text")).toBeVisible();
  await playground.paste("com[p][q] 1");
  await playground.press("Run");
  await expect(playground.state("q")).toHaveText("done with 1");
});

test("a worker that hangs is replaced", async ({ playground, page, context }) => {
  await poison(context, "for (;;);");
  await page.clock.install();
  await playground.visit();
  await playground.editor.fill("com[p][q] 1 # poison");
  await playground.editor.fill("com[p][q] 2");
  await page.clock.runFor(21_000);
  await expect(playground.notice).toContainText("restarted");
  await playground.press("Run");
  await expect(playground.state("q")).toHaveText("done with 2");
});

test("after a visit that died while starting, the text waits to be run", async ({ playground, page }) => {
  await playground.open("com[p][q] 1");
  await playground.append("2");
  await page.addInitScript(() => sessionStorage.setItem("helambda.starting", "1"));
  await playground.reload();
  await expect(playground.editor).toHaveText("com[p][q] 12");
  await playground.press("Try again", "Run");
  await expect(playground.state("q")).toHaveText("done with 12");
});

test("an endless run can be stopped, or edited away", async ({ playground, page }) => {
  await playground.open(ENDLESS);
  await playground.button("Run").click();
  await playground.press("Stop");
  await expect(playground.status).toContainText(/stopped/i);
  await expect(playground.messages.first()).toBeAttached();

  await playground.button("Run").click();
  await expect(playground.button("Stop")).toBeVisible();
  await playground.paste("com[a][b] 1");
  await expect(page.getByRole("region")).toHaveCount(2);
  await expect(playground.state("b")).toHaveText("waiting for a");
});
