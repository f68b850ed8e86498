// Finishes what Trunk has staged. It gives a worker's files no hash, so a browser could pair a new page with a
// cached old engine: they are named here by their content. Its minifier rejects wasm-bindgen's output.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { transformSync } from "esbuild";

process.chdir(process.env.TRUNK_STAGING_DIR);

const bindings = readFileSync("worker.js", "utf8");
const hash = createHash("sha256").update(bindings).update(readFileSync("worker_bg.wasm")).digest("hex");
const name = `engine-${hash.slice(0, 16)}`;

// A rejected promise does not reach the page; a reported error does. The script keeps its names to itself, since
// the page may run it too.
const start = `wasm_bindgen({ module_or_path: "./${name}.wasm" }).catch(reportError);`;
writeFileSync(`${name}.js`, transformSync(`${bindings};${start}`, { minify: true, format: "iife" }).code);
renameSync("worker_bg.wasm", `${name}.wasm`);
rmSync("worker.js");
writeFileSync("index.html", readFileSync("index.html", "utf8").replace("ENGINE_SCRIPT", `${name}.js`));

for (const file of readdirSync(".").filter((file) => /^page-.*\.js$/.test(file))) {
  writeFileSync(file, transformSync(readFileSync(file, "utf8"), { minify: true, format: "esm" }).code);
}
