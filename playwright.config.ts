import { defineConfig } from "@playwright/test";

const port = Number(process.env.HELAMBDA_TEST_PORT ?? 8417);
// Every test runs under a sub-path, as a hosted site does.
const baseURL = `http://127.0.0.1:${port}/some/course/`;

export default defineConfig({
  outputDir: "target/playwright",
  workers: 1,
  forbidOnly: !!process.env.CI,
  reporter: "list",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: {
    baseURL,
    actionTimeout: 30_000,
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: process.env.HELAMBDA_CHROMIUM },
  },
  webServer: { command: `node tests/browser/serve.js ${baseURL}`, url: baseURL },
  projects: [
    { name: "browser", testDir: "tests/browser", testIgnore: "others/*" },
    { name: "others", testDir: "tests/browser/others", timeout: 180_000 },
    { name: "bench", testDir: "tests/bench", testMatch: "*.bench.ts", timeout: 600_000 },
  ],
});
