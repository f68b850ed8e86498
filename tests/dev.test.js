// Runs ./dev in a folder that is no git checkout, with stand-ins for the tools that it calls.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";

const pinned = fs.readFileSync("prebuilt.txt", "utf8");
const bindgen = /name = "wasm-bindgen"\nversion = "(.*)"/.exec(fs.readFileSync("Cargo.lock", "utf8"))[1];
const trunk = /TRUNK_VERSION=(.*)/.exec(fs.readFileSync("dev", "utf8"))[1];
const script = (name, version) => `#!/bin/sh
[ "$1" = --version ] && echo "${name} ${version}" && exit
echo "ran ${name} $* with NO_COLOR=\${NO_COLOR-unset}"`;

function project(context) {
  const root = fs.mkdtempSync(join(tmpdir(), "helambda-dev-"));
  context.after(() => fs.rmSync(root, { recursive: true }));
  const write = (path, text) => {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text, { mode: 0o755 });
  };
  for (const file of ["dev", "Trunk.toml", "Cargo.lock", "prebuilt.txt"]) write(file, fs.readFileSync(file));
  for (const file of ["package-lock.json", "node_modules/.installed-lock"]) write(file, "");
  for (const file of ["bench/a.rs", "bench/target/built.rs", "fuzz/b.rs"]) write(file, "");
  // ./dev puts these two folders first on PATH.
  const tools = { cargo: 1, rustup: 1, rustfmt: 1, eslint: 1, tsc: 1, trunk, "wasm-bindgen": bindgen };
  for (const [name, version] of Object.entries(tools)) write(`node_modules/.bin/${name}`, script(name, version));
  write("node_modules/.bin/rustc", "#!/bin/sh\necho /");
  const env = { PATH: process.env.PATH, HOME: root, HELAMBDA_CACHE: join(root, "cache"), HELAMBDA_RELEASES: "off" };
  const run = (words, more) => spawnSync(join(root, "dev"), words, { env: { ...env, ...more }, encoding: "utf8" });
  return { root, write, run };
}

test("NO_COLOR and TERM=dumb reach Trunk in the one form that it takes", (context) => {
  const { run } = project(context);
  const seen = (env) => /ran trunk build .* NO_COLOR=(.*)/.exec(run(["build"], env).stdout)[1];
  const settings = [{ NO_COLOR: "1" }, { TERM: "dumb" }, { NO_COLOR: "" }, { TERM: "xterm" }];
  assert.deepEqual(settings.map(seen), ["true", "true", "unset", "unset"]);
});

test("the site is built even where Rust's source cannot be had", (context) => {
  const { run, write } = project(context);
  write("node_modules/.bin/trunk", `${script("trunk", trunk)}\necho "std=$CARGO_UNSTABLE_BUILD_STD_FEATURES"`);
  assert.match(run(["build"]).stdout, /ran rustup component add rust-src[^]*std=optimize_for_size/);
  write("node_modules/.bin/rustup", "#!/bin/sh\nexit 1");
  const { stdout, stderr } = run(["build"]);
  assert.match(stdout, /ran trunk build.*\nstd=\n/);
  assert.match(stderr, /a little larger/);
});

test("a taken port is found before anything is built", async (context) => {
  const { run } = project(context);
  const server = createServer().listen(0, "127.0.0.1");
  context.after(() => server.close());
  await once(server, "listening");
  const port = String(server.address().port);
  for (const output of [run(["serve", "--port", port]), run(["serve", `--port=${port}`]), run(["serve", "-p", "x"])]) {
    assert.match(output.stderr, /--port N/);
    assert.deepEqual([output.status, output.stdout], [1, ""]);
  }
  assert.match(run(["test"], { HELAMBDA_TEST_PORT: port }).stderr, /is taken.*HELAMBDA_TEST_PORT/);
  assert.match(run(["serve", "--port", "0"]).stdout, /ran trunk serve/);
});

test("formatting is checked outside a git checkout", (context) => {
  const output = project(context).run(["lint"]);
  assert.match(output.stdout, /ran rustfmt .* bench\/a.rs fuzz\/b.rs with/);
  assert.equal(output.status, 0);
});

test("a tool is downloaded if its checksum holds, and is compiled from its lock file otherwise", (context) => {
  const { root, run, write } = project(context);
  write("node_modules/.bin/wasm-bindgen", script("wasm-bindgen", "0.1"));
  write("mirror/folder/wasm-bindgen", script("wasm-bindgen", bindgen));
  execFileSync("tar", ["-czf", "tool.tar.gz", "folder"], { cwd: join(root, "mirror") });
  const sum = createHash("sha256").update(fs.readFileSync(join(root, "mirror/tool.tar.gz"))).digest("hex");
  const system = execFileSync("uname", ["-sm"], { encoding: "utf8" }).trim().replace(" ", "-");
  const outcome = (checksum, path) => {
    write("prebuilt.txt", `wasm-bindgen ${bindgen} ${system} ${checksum} ${path}\n`);
    const { stdout } = run(["build"], { HELAMBDA_RELEASES: `file://${root}/mirror` });
    return [/ran cargo install .*--locked/.test(stdout), fs.existsSync(join(root, "cache/bin/wasm-bindgen"))];
  };
  assert.deepEqual(outcome("0".repeat(64), "tool.tar.gz"), [true, false]);
  assert.deepEqual(outcome(sum, "missing.tar.gz"), [true, false]);
  assert.deepEqual(outcome(sum, "tool.tar.gz"), [false, true]);
});

test("the prebuilt tools are the versions in use", () => {
  const versions = new Set(pinned.match(/^[a-z-]+ \S+/gm));
  assert.deepEqual([...versions], [`trunk ${trunk}`, `wasm-bindgen ${bindgen}`]);
});
