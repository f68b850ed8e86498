//! The lessons, in order.

use super::{Case, Lesson};

pub const LESSONS: &[Lesson] = &[
    Lesson {
        id: "located-values",
        title: "Values live somewhere",
        text: "A choreography is one program for several parties, so every value says who has it. `6@[alice]` \
            is known to alice alone, and may be written `6@alice`; `6@[alice, bob]` is known to both, and both \
            know that. An operator runs wherever both of its operands live.",
        task: "Only alice ends with the product. Give `factor` a second owner, so that bob works it out too.",
        starter: "parties alice, bob;

input width : Int@[alice, bob] = 6;

let factor = 7@[alice];
width * factor
",
        solution: ("7@[alice]", "7@[alice, bob]"),
        kept_from: None,
        cases: &[
            Case { inputs: &[("width", "6")], results: &[("alice", "42"), ("bob", "42")], messages: &[] },
            Case { inputs: &[("width", "2")], results: &[("alice", "14"), ("bob", "14")], messages: &[] },
        ],
    },
    Lesson {
        id: "com",
        title: "Sending with com",
        text: "`com[alice][bob] x` moves `x` from alice to bob. It is one expression, but two actions: a send \
            in alice's program and a receive in bob's. Its result lives at bob.",
        task: "bob cannot add to a number that he does not have. Send it to him, then press Next message and \
            watch it arrive.",
        starter: "parties alice, bob;

input secret : Int@[alice] = 20;

secret + 1@[bob]
",
        solution: ("secret + 1@[bob]", "com[alice][bob] secret + 1@[bob]"),
        kept_from: None,
        cases: &[
            Case { inputs: &[("secret", "20")], results: &[("bob", "21")], messages: &["alice → bob"] },
            Case { inputs: &[("secret", "4")], results: &[("bob", "5")], messages: &["alice → bob"] },
        ],
    },
    Lesson {
        id: "multicast",
        title: "One message, many owners",
        text: "`com` takes a list of recipients. Its result is one value that they all own, and each knows \
            that the others have it. A sender who lists herself stays an owner, at no cost.",
        task: "With a single message, leave all three parties owning the news. Then read their “knows” lists.",
        starter: "parties alice, bob, carol;

input news : String@[alice] = \"lunch at noon\";

let heard = com[alice][bob] news;
heard
",
        solution: ("com[alice][bob]", "com[alice][alice, bob, carol]"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("news", "\"tea\"")],
                results: &[("alice", "\"tea\""), ("bob", "\"tea\""), ("carol", "\"tea\"")],
                messages: &["alice → bob, carol"],
            },
            Case {
                inputs: &[("news", "\"cake\"")],
                results: &[("bob", "\"cake\"")],
                messages: &["alice → bob, carol"],
            },
        ],
    },
    Lesson {
        id: "knowledge-of-choice",
        title: "Knowledge of choice",
        text: "Whoever acts inside a branch must know which branch was taken. Here that takes no special \
            construct: everyone who acts in an `if` must own its guard.",
        task: "The cook cannot tell whether to send soup. Multicast the guard, so that both own it.",
        starter: "parties guest, cook;

input hungry : Bool@[guest] = True;

if hungry
then com[cook][guest] \"soup\"
else \"nothing\"@[guest]
",
        solution: ("if hungry", "if com[guest][guest, cook] hungry"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("hungry", "True")],
                results: &[("guest", "\"soup\"")],
                messages: &["guest → cook", "cook → guest"],
            },
            Case {
                inputs: &[("hungry", "False")],
                results: &[("guest", "\"nothing\"")],
                messages: &["guest → cook"],
            },
        ],
    },
    Lesson {
        id: "projection",
        title: "Projection and ⊥",
        text: "Each pane is a projection: the choreography with everything that is not that party's business \
            replaced by `⊥`. The panes tidy most of those away; turn on “Every ⊥” to see the paper's terms.",
        task: "carol relays the number, and so learns it. Cut her out, and watch her program shrink to `⊥`.",
        starter: "parties alice, bob, carol;

input pin : Int@[alice] = 1234;

let received = com[carol][bob] (com[alice][carol] pin);
received % 10
",
        solution: ("com[carol][bob] (com[alice][carol] pin)", "com[alice][bob] pin"),
        kept_from: None,
        cases: &[
            Case { inputs: &[("pin", "1234")], results: &[("bob", "4")], messages: &["alice → bob"] },
            Case { inputs: &[("pin", "77")], results: &[("bob", "7")], messages: &["alice → bob"] },
        ],
    },
    Lesson {
        id: "enclaves",
        title: "Enclaves",
        text: "Only the guard's owners enter an `if`. They form an enclave: everyone else skips the whole \
            thing, is sent nothing, and never learns which way it went.",
        task: "The auditor needs the total, but not how it was found. Leave the auditor out of the branch, and \
            watch the deliveries fall.",
        starter: "parties client, cache, auditor;

input cached : Bool@[client] = True;

let total =
  if com[client][client, cache, auditor] cached
  then com[cache][client] 7
  else 9@[client];
com[client][auditor] total
",
        solution: ("[client, cache, auditor] cached", "[client, cache] cached"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("cached", "True")],
                results: &[("auditor", "7")],
                messages: &["client → cache", "cache → client", "client → auditor"],
            },
            Case {
                inputs: &[("cached", "False")],
                results: &[("auditor", "9")],
                messages: &["client → cache", "client → auditor"],
            },
        ],
    },
    Lesson {
        id: "named-data",
        title: "Data with names",
        text: "A `type` can list alternatives, each with a name and its own fields, and a record gives names to \
            fields. `case` has an arm for each alternative, and the checker tells you of any value that you \
            have missed.",
        task: "The cook has no answer to `Water`. Add an arm: water costs 0. Then try other orders.",
        starter: "parties guest, cook;

type Pizza = {slices : Int, olives : Bool};
type Order = Soup | Slices Pizza | Water;

input order : Order@[guest] = Slices {slices = 2, olives = True};

let price =
  case com[guest][cook] order of
  | Soup => 5
  | Slices pizza => 3 * pizza.slices;
com[cook][guest] price
",
        solution: ("Soup => 5", "Soup => 5 | Water => 0"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("order", "Water")],
                results: &[("guest", "0")],
                messages: &["guest → cook", "cook → guest"],
            },
            Case {
                inputs: &[("order", "Soup")],
                results: &[("guest", "5")],
                messages: &["guest → cook", "cook → guest"],
            },
            Case {
                inputs: &[("order", "Slices {slices = 4, olives = False}")],
                results: &[("guest", "12")],
                messages: &["guest → cook", "cook → guest"],
            },
        ],
    },
    Lesson {
        id: "only-the-choice",
        title: "Sharing only the choice",
        text: "A multicast of the guard shares everything in it. `case[p -> q] x of …` tells q only which arm \
            is taken, and the names that the arm binds stay with p. `if[p -> q]` does the same for a Bool.",
        task: "Run it: the courier only has to know whether to come, but is sent the whole letter. Share only \
            the choice.",
        starter: "parties writer, courier;

input letter : Option String@[writer] = Some \"my darling\";

case com[writer][writer, courier] letter of
| Some _ => com[courier][writer] \"on my way\"
| None => \"no post\"@[writer]
",
        solution: ("case com[writer][writer, courier] letter", "case[writer -> courier] letter"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("letter", "Some \"hello\"")],
                results: &[("writer", "\"on my way\"")],
                messages: &["writer → courier: Some _", "courier → writer: \"on my way\""],
            },
            Case {
                inputs: &[("letter", "None")],
                results: &[("writer", "\"no post\"")],
                messages: &["writer → courier"],
            },
        ],
    },
    Lesson {
        id: "local-definitions",
        title: "Functions that only compute",
        text: "A `def` that names no party is local: it runs wherever its arguments live, as an operator does. \
            So are the functions that every program has, such as `sum`, `length`, `map` and `filter`.",
        task: "The office needs only the number of passes, but is sent every mark. Count them at the teacher, \
            and send the count.",
        starter: "parties teacher, office;

input marks : List Int@[teacher] = list(72, 35, 90, 58);

def passes(xs : List Int) = length(filter(fn x . x >= 50, xs));

passes(com[teacher][office] marks)
",
        solution: ("passes(com[teacher][office] marks)", "com[teacher][office] passes(marks)"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("marks", "list(49, 50, 99)")],
                results: &[("office", "2")],
                messages: &["teacher → office: 2"],
            },
            Case {
                inputs: &[("marks", "list(10)")],
                results: &[("office", "0")],
                messages: &["teacher → office: 0"],
            },
        ],
    },
    Lesson {
        id: "recursion",
        title: "Party parameters and recursion",
        text: "A `def` that sends can take parties in brackets, as well as values in parentheses. It may call \
            itself, and with the parties in other roles.",
        task: "alice hits every shot of this rally. Change the recursive call so that the players take turns.",
        starter: "parties alice, bob;

input shots : Int@[alice, bob] = 4;

def rally[hitter][other](left : Int@[hitter, other])
  : String@[hitter, other] =
  if left <= 0 then \"game over\"
  else
    let fewer = com[hitter][hitter, other] (left - 1);
    rally[hitter][other](fewer);

rally[alice][bob](shots)
",
        solution: ("rally[hitter][other](fewer)", "rally[other][hitter](fewer)"),
        kept_from: None,
        cases: &[
            Case { inputs: &[("shots", "2")], results: &[], messages: &["alice → bob", "bob → alice"] },
            Case {
                inputs: &[("shots", "3")],
                results: &[("bob", "\"game over\"")],
                messages: &["alice → bob", "bob → alice", "alice → bob"],
            },
        ],
    },
    Lesson {
        id: "groups",
        title: "Any number of parties",
        text: "`worker[3]` declares a group, whose size you can change like an input. `for w in [worker] . M` \
            does `M` once for each member, and gives a family with a part for each. `hours[w]` is one part, \
            and `list(…)` makes a list of parts that live together.",
        task: "Nobody has all the hours, so nobody can add them up. Have each worker send its own to the boss. \
            Then change the number of workers.",
        starter: "parties boss, worker[3];

input hours : for w in [worker] . Int@[w] = (8, 6, 7);

let reported = for w in [worker] . hours[w];
sum(list(reported))
",
        solution: (". hours[w]", ". com[w][boss] hours[w]"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("worker", "2"), ("hours[worker1]", "5"), ("hours[worker2]", "4")],
                results: &[("boss", "9")],
                messages: &["worker1 → boss", "worker2 → boss"],
            },
            Case {
                inputs: &[("worker", "4"), ("hours", "3")],
                results: &[("boss", "12")],
                messages: &["worker1 → boss", "worker2 → boss", "worker3 → boss", "worker4 → boss"],
            },
        ],
    },
    Lesson {
        id: "deadlock-freedom",
        title: "Deadlock freedom",
        text: "A choreography that passes the checker cannot deadlock, under any schedule. This one does not \
            pass. Press “Run anyway” under the error, then Run, to see who is left waiting for whom.",
        task: "Mend the guard so that the bank takes part. Then press Explore, to try every input and schedule.",
        starter: "parties boss, clerk, bank;

input approved : Bool@[boss] = True;

if com[boss][boss, clerk] approved
then com[bank][clerk] 100@[bank]
else 0@[clerk]
",
        solution: ("[boss, clerk] approved", "[boss, clerk, bank] approved"),
        kept_from: None,
        cases: &[
            Case {
                inputs: &[("approved", "True")],
                results: &[("clerk", "100")],
                messages: &["boss → bank, clerk", "bank → clerk"],
            },
            Case {
                inputs: &[("approved", "False")],
                results: &[("clerk", "0")],
                messages: &["boss → bank, clerk"],
            },
        ],
    },
    Lesson {
        id: "secrets",
        title: "Who learns what",
        text: "A type says where a value lives, not what can be inferred from it. An input with a range is a secret. \
            Press Secrets to see who learns it, then Network, and step to watch the relay's odds collapse.",
        task: "Everyone knows the key, since it is in the program. Have ann draw it with `random`, so that the \
            relay learns nothing.",
        starter: "parties ann, relay, bob;

input vote : Int@ann = 2 in 0..2;

let key = com[ann][ann, bob] 1;
let sealed = com[ann][relay] mod(vote + key, 3);
mod(com[relay][bob] sealed - key, 3)
",
        solution: ("[ann, bob] 1", "[ann, bob] random[ann](3)"),
        kept_from: Some("relay"),
        cases: &[
            Case {
                inputs: &[("vote", "0")],
                results: &[("bob", "0"), ("relay", "⊥")],
                messages: &["ann → bob", "ann → relay", "relay → bob"],
            },
            Case {
                inputs: &[("vote", "1")],
                results: &[("bob", "1")],
                messages: &["ann → bob", "ann → relay", "relay → bob"],
            },
            Case {
                inputs: &[("vote", "2")],
                results: &[("bob", "2")],
                messages: &["ann → bob", "ann → relay", "relay → bob"],
            },
        ],
    },
];
