// Each hostile text must get a refusal that names its limit, from an engine that is still alive.
import { deflateSync } from "node:zlib";
import { expect, test } from "./playground";
import { ENDLESS } from "./programs";

// Far below what any of these texts would take unchecked: 16,384 pages of 64 KB, and a like heap.
test.use({
  launchOptions: {
    executablePath: process.env.HELAMBDA_CHROMIUM,
    args: ["--js-flags=--wasm-max-mem-pages=16384 --max-old-space-size=1024"],
  },
});

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const nested = (depth: number, open: string, inner: string, close: string) =>
  open.repeat(depth) + inner + close.repeat(depth);
const doubling = (first: string, twice: (name: string) => string) =>
  `let x0 = ${first};\n${lines(80, (index) => `let x${index + 1} = ${twice(`x${index}`)};`)}\ncom[p][q] x80`;

const refused: Record<string, [string, RegExp]> = {
  "a source over 1 MB": [`${"# padding padding padding\n".repeat(45_000)}1@p`, /1 MB/],
  "deep parentheses": [nested(50_000, "(", "1@p", ")"), /nest/],
  "unclosed parentheses": ["(".repeat(50_000), /nest/],
  "deep parentheses in a type": [`let x : ${nested(50_000, "(", "Int", ")")}@[p] = 1; x`, /nest/],
  "unclosed parentheses in a type": [`let x : ${"(".repeat(50_000)}`, /nest/],
  "unclosed calls within the nesting limit": ["f(".repeat(150), /expected/i],
  "a very long chain of operators": [`1@p${" + 1".repeat(50_000)}`, /nest/],
  "a very long chain of prefixes": [`${"- ".repeat(50_000)}1@p`, /nest/],
  "a very long chain of else-ifs": [`${lines(10_000, () => "if False@p then 0 else")} 1@p`, /nest/],
  "too many instances": [
    `def f[a][b][c][d][e][g][h][i](x : Int@p) : Int@p = f[b][a][c][d][e][g][h][i](f[b][c][d][e][g][h][i][a](x));
     f[p1][p2][p3][p4][p5][p6][p7][p8](1)`,
    /instance limit/,
  ],
  "65 parties": [`1@[${lines(65, (index) => `p${index}`).replaceAll("\n", ", ")}]`, /64/],
  "pairs that double": [doubling("1@p", (x) => `Pair ${x} ${x}`), /limit|large/],
  "aliases that double": [
    `type T0 = Int;\n${lines(80, (n) => `type T${n + 1} = T${n} * T${n};`)}\n(fn x : T80@[p] . x)@[p]`,
    /limit|large/,
  ],
};

for (const [name, [source, reason]] of Object.entries(refused)) {
  test(`refuses ${name}`, async ({ playground }) => {
    await playground.visit();
    await playground.paste(source);
    await expect(playground.problems.first()).toContainText(reason);
    await expect(playground.notice).toBeHidden();
  });
}

const stopped: Record<string, [string, RegExp]> = {
  "strings that double": [doubling('"ab"@p', (x) => `${x} ++ ${x}`), /limit|large/],
  "lists that double": [doubling("list(1@p)", (x) => `${x} ++ ${x}`), /limit|large/],
  "nested lists that double": [doubling("1@p", (x) => `list(${x}, ${x})`), /value size limit/],
  "recursion that never returns": ["def f(n : Int@[p]) : Int@[p] = 1 + f(n); f(0)", /deep|depth/],
  "endless recursion without messages": ["def f(n : Int@[p]) : Int@[p] = f(n); f(0)", /10,000,000|budget|limit/],
  "endless recursion with messages": [ENDLESS, /10,000,000|budget|limit/],
};

for (const [name, [source, reason]] of Object.entries(stopped)) {
  test(`stops ${name}`, async ({ playground }) => {
    await playground.open(source);
    await playground.press("Run");
    await expect(playground.status).toContainText(reason);
    await expect(playground.notice).toBeHidden();
  });
}

const DEEP = 195;
const accepted: Record<string, [string, string]> = {
  "200 parentheses": [nested(200, "(", "1@p", ")"), "1"],
  "deep operators": [nested(DEEP, "(1 + ", "1@p", ")"), `${DEEP + 1}`],
  "deep messages": [nested(DEEP / 2, "com[q][p] (com[p][q] (", "1@p", "))"), "1"],
  "deep branches": [nested(DEEP, "if True@p then ", "1@p", " else 0"), "1"],
  "10,000 lets": [`let x = 0@p;\n${lines(10_000, () => "let x = x + 1;")}\nx`, "10000"],
  "a long list": [
    `def upto(n : Int@[p]) : List Int@[p] = if n == 0 then Nil else Cons n upto(n - 1);
     case upto(50000) of Nil => 0; Cons first _ => first`,
    "50000",
  ],
};

for (const [name, [source, result]] of Object.entries(accepted)) {
  test(`runs ${name}, in every view`, async ({ playground, page }) => {
    await playground.visit();
    await playground.paste(source);
    await expect(playground.problems).toHaveCount(0);
    await page.getByRole("switch", { name: "Every ⊥" }).click();
    await playground.press("Central", "Local step", "Network", "Local step", "Run");
    await expect(playground.state("p")).toHaveText(`done with ${result}`);
    await expect(playground.notice).toBeHidden();
  });
}

test("refuses a link that inflates without end", async ({ playground }) => {
  await playground.visit(`#v1=${deflateSync(Buffer.alloc(200 << 20, " ")).toString("base64url")}`);
  await expect(playground.notice).toContainText(/limit|large/);
});

test("refuses a huge file, and keeps the text", async ({ playground }) => {
  await playground.open("com[p][q] 1");
  await playground.openFile("film.hel", Buffer.alloc(9e6, " "));
  await expect(playground.notice).toContainText("limit on source size");
  await expect(playground.editor).toHaveText("com[p][q] 1");
});
