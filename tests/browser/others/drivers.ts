// Firefox and WebKit as Debian builds them, which Playwright cannot drive, behind one small interface.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import process from "node:process";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";

export interface Driver {
  goto(url: string): Promise<void>;
  /** The value of an expression in the page. */
  read<T>(expression: string): Promise<T>;
  click(xpath: string): Promise<void>;
  type(text: string): Promise<void>;
  screenshot(): Promise<Buffer>;
  close(): Promise<void>;
}

const SIZE = { width: 1366, height: 680 };

export async function firefox(executablePath: string): Promise<Driver> {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: SIZE, timeout: 120_000 });
  const page = await browser.newPage();
  return {
    goto: async (url) => void (await page.goto(url)),
    read: <T>(expression: string) => page.evaluate(expression) as Promise<T>,
    click: (xpath) => page.click(`xpath/${xpath}`),
    type: (text) => page.keyboard.type(text),
    screenshot: async () => Buffer.from(await page.screenshot()),
    close: () => browser.close(),
  };
}

/** WebKitGTK has no headless mode, so it gets a display of its own. */
export async function webkit(driverPath: string): Promise<Driver> {
  const port = await freePort();
  // As a process group, so that the display and the browser end with it.
  const server = spawn("xvfb-run", ["-a", "-s", "-screen 0 1600x1000x24", driverPath, `--port=${port}`, "--host=127.0.0.1"], {
    detached: true,
    stdio: "ignore",
  });
  const end = () => void process.kill(-server.pid!, "SIGTERM");
  const call = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${JSON.stringify(value)}`);
    return value;
  };
  let session: string;
  try {
    await expect(() => call("GET", "/status")).toPass({ timeout: 60_000 });
    session = `/session/${(await call("POST", "/session", { capabilities: {} })).sessionId}`;
  } catch (error) {
    end();
    throw error;
  }
  const post = (path: string, body: object) => call("POST", session + path, body);
  const press = (value: string) => ["keyDown", "keyUp"].map((type) => ({ type, value: value === "\n" ? "\ue006" : value }));
  await post("/window/rect", SIZE);
  return {
    goto: (url) => post("/url", { url }),
    read: (expression) => post("/execute/sync", { script: `return ${expression}`, args: [] }),
    async click(xpath) {
      const [element] = Object.values(await post("/element", { using: "xpath", value: xpath }));
      await post(`/element/${element}/click`, {});
    },
    type: (text) => post("/actions", { actions: [{ type: "key", id: "keys", actions: [...text].flatMap(press) }] }),
    screenshot: async () => Buffer.from(await call("GET", `${session}/screenshot`), "base64"),
    close: () => call("DELETE", session).finally(end),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
