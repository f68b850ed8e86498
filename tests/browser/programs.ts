// Programs that several tests share.

export const MULTICAST = `parties alice, bob, carol;
let n = com[alice][bob, carol] 20;
let m = com[bob][alice] (n + 1);
com[carol][alice] (n * 2) + m`;

export const BRANCH = `parties alice, bob;
input go : Bool@[alice] = True;
input n : Int@[bob] = 7;
if com[alice][alice, bob] go then com[bob][alice] n else 0@[alice]`;

export const INDEPENDENT = `parties a, b, c, d;
let x = com[a][b] 1;
let y = com[c][d] 2;
(x, y)`;

export const DEADLOCK = "if True@alice then com[bob][alice] 1@bob else 2@alice";

export const ENDLESS = `def spin(n : Int@[p, q]) : Int@[p, q] = spin(com[p][p, q] (1 - n));
spin(0)`;

/** One message for each count down from `messages`, in alternate directions. */
export const rally = (messages: number) => `parties p, q;
def rally[a][b](n : Int@[a, b]) : Int@[a, b] =
  if n == 0 then 0 else rally[b][a](com[a][a, b] (n - 1));
rally[p][q](${messages})`;

const CROWD = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"];

export const EIGHT_PARTIES = `parties ${CROWD.join(", ")};
let go = com[alice][${CROWD.join(", ")}] True;
let n0 = if go then 1@[alice] else 2@[alice];
${CROWD.slice(1)
  .map((party, index) => `let n${index + 1} = com[${CROWD[index]}][${party}] (n${index} + 1);`)
  .join("\n")}
n7`;

/** Recursion that swaps its parties' roles, and has work left after each call. */
export const COUNTDOWN = `def count[a][b](n : Int@[a]) : Int@[a] =
  if com[a][a, b] (n == 0) then 0
  else let back = com[b][a] count[b][a](com[a][b] (n - 1)); back + 1;
let total = count[p][q](2);
total * 10`;

/** A number is handed down a line of parties. */
export const relay = (parties: number) => `let n0 = 0@[p0];
${Array.from({ length: parties - 1 }, (_, n) => `let n${n + 1} = com[p${n}][p${n + 1}] (n${n} + 1);`).join("\n")}
n${parties - 1}`;
