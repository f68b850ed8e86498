// The page must survive how people really work.
import { readdirSync, readFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "./playground";
import { MULTICAST, rally } from "./programs";

test("a link opens after mail, chat or Markdown has been at it", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  const shared = new URL(await playground.share()).hash;
  for (const [link, party] of [[shared, "carol"], ["#example=bookseller", "buyer"]]) {
    for (const mangled of [`${link}).`, link.replace("=", "%3D"), `${link}?utm_source=mail&fbclid=x`, `${link}&utm_medium=chat`]) {
      await page.goto("about:blank");
      await playground.visit(mangled);
      await expect(playground.pane(party), mangled).toBeVisible();
      await expect(playground.notice, mangled).toBeHidden();
    }
  }
});

test("a v1 link opens without the _ that it ended in", async ({ playground }) => {
  const links = Array.from({ length: 3000 }, (_, n) => deflateSync(JSON.stringify({ source: `com[p][q] ${n} # ${"x".repeat(n % 90)}` })).toString("base64url"));
  const number = links.findIndex((link) => link.endsWith("_"));
  await playground.visit(`#v1=${links[number].slice(0, -1)}`);
  await expect(playground.editor).toContainText(`com[p][q] ${number} #`);
});

test("a dropped file opens, wherever it is dropped", async ({ playground, page }) => {
  await playground.open("com[p][q] 0");
  for (const [index, target] of [playground.editor, playground.pane("q"), playground.status].entries()) {
    const dataTransfer = await page.evaluateHandle((text) => {
      const load = new DataTransfer();
      load.items.add(new File([text], "dropped.hel"));
      return load;
    }, `com[p][q] ${index + 1}`);
    await target.dispatchEvent("drop", { dataTransfer });
    await expect(playground.editor).toHaveText(`com[p][q] ${index + 1}`);
  }
});

test("letter keys work on a Russian layout", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  await page.locator("body").dispatchEvent("keydown", { key: "к", code: "KeyR" });
  await expect(playground.status).toContainText("Finished");
  const saved = page.waitForEvent("download");
  await playground.editor.dispatchEvent("keydown", { key: "ы", code: "KeyS", ctrlKey: true });
  expect((await saved).suggestedFilename()).toBe("choreography.hel");
});

test("the browser's Back returns to the first program", async ({ playground, page }) => {
  await playground.visit();
  await playground.press("Tour");
  await playground.press("Files", "New");
  await playground.append("# mine");
  await page.goBack();
  await expect(page.getByRole("group", { name: "Lesson" })).toBeVisible();
  await page.goBack();
  await expect(playground.pane("buyer")).toBeVisible();
});

test("sharing, reloading and editing continues one draft", async ({ playground }) => {
  await playground.open("com[p][q] 1");
  await playground.append("2");
  await playground.press("Next message");
  await playground.share();
  await playground.reload();
  await expect(playground.messages).toHaveCount(1);
  await playground.append("3");
  expect(await playground.drafts()).toEqual(["com[p][q] 123"]);
});

test("a Mermaid export warns only past Mermaid's limit", async ({ playground }) => {
  for (const [messages, warnings] of [[100, 0], [4000, 1]]) {
    await playground.open(rally(messages));
    await playground.press("Run");
    const { text } = await playground.download("Export as Mermaid");
    expect(Number(text.length > 50_000)).toBe(warnings);
    await expect(playground.notice.filter({ hasText: "at most 50,000" })).toHaveCount(warnings);
  }
});

for (const [isGranted, words] of [[true, "has agreed to keep"], [false, "after seven days"]] as const) {
  test(`the page asks for its drafts to be kept, and says that it was ${isGranted ? "granted" : "refused"}`, async ({ playground, page }) => {
    await page.addInitScript((isGranted) => {
      let isKept = false;
      Object.assign(navigator.storage, { persist: async () => (isKept = isGranted), persisted: async () => isKept });
    }, isGranted);
    await playground.open("com[p][q] 1");
    await playground.append("1");
    await playground.press("Files");
    await expect(page.getByRole("dialog")).toContainText(words);
  });
}

test("all drafts save as one archive", async ({ playground, page }) => {
  for (const source of ['com[p][q] "λ"', "com[p][q] 2"]) {
    await playground.open(source);
    await playground.append(";");
  }
  await playground.press("Files");
  const started = page.waitForEvent("download");
  await playground.press("Save all drafts");
  const files = Object.entries(unzipSync(readFileSync(await (await started).path())));
  expect(files.map(([name, bytes]) => [name, strFromU8(bytes)])).toEqual([
    ["choreography.hel", "com[p][q] 2;"],
    ["choreography (2).hel", 'com[p][q] "λ";'],
  ]);
});

test("no download is called plain text, to which iOS would add .txt", async ({ playground, page }) => {
  await playground.open(MULTICAST);
  const types = await page.evaluateHandle(() => {
    const types: string[] = [];
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => (types.push((blob as Blob).type), create(blob));
    return types;
  });
  await playground.press("Export as Mermaid", "Files", "Save as .hel");
  expect(await types.jsonValue()).toEqual(["application/octet-stream", "application/octet-stream"]);
});

test("no underline is drawn with the shorthand that older Safari ignores", () => {
  const styles = readdirSync("dist").filter((file) => file.endsWith(".css")).map((file) => readFileSync(`dist/${file}`, "utf8"));
  expect(styles.join()).toMatch(/text-decoration-style: ?wavy/);
  expect(styles.join()).not.toMatch(/text-decoration: ?[^;} ]+ [^;}]/);
});

test.describe("with a small stack", () => {
  test.use({ expectedErrors: /call stack/ });

  test("a program that overflows the worker's runs on the page's own thread", async ({ playground, page, context }) => {
    // The worker hears each program with nearly all of its stack used up.
    const cramp = `if (!self.document) {
      const listen = addEventListener;
      self.addEventListener = (type, listener) => listen(type, (event) => {
        // The first byte of a request says which it is, and Load is 0.
        if (event.data[0] !== 0) return listener(event);
        let overflow;
        const descend = () => {
          let spareFrames = 0;
          try { spareFrames = descend() + 1; } catch {}
          if (spareFrames === 200) try { listener(event); } catch (error) { overflow = error; }
          return spareFrames;
        };
        descend();
        if (overflow) throw overflow;
      });
    }`;
    await context.route("**/engine-*.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: cramp + (await response.text()) });
    });
    await playground.open(`${"(1 + ".repeat(195)}1@p${")".repeat(195)}`);
    await playground.press("Run");
    await expect(playground.state("p")).toHaveText("done with 196");
    await expect(playground.notice).toBeHidden();
    await expect.poll(() => page.workers().length).toBe(0);
  });
});

test("the whole site is at most 1.2 MB, gzipped", () => {
  const sizes = readdirSync("dist").map((file) => gzipSync(readFileSync(`dist/${file}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_200_000);
});
