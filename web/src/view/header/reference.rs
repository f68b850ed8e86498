//! The reference panel: the syntax and the keys, beside the editor.

use yew::prelude::*;

use crate::{
    browser,
    keys::use_keys,
    view::widgets::{icon_button, icons, prose},
};

type Entries = &'static [(&'static str, &'static str)];

const SYNTAX: &[(&str, Entries)] = &[
    (
        "Communication",
        &[
            (
                "5@[p, q]",
                "A value that `p` and `q` both own. With no `@`, a literal lives where it is needed.",
            ),
            ("com[s][p, q] M", "`s` sends `M` to `p` and `q` in one message. The result is theirs."),
            ("if[p -> q] M   case[p -> q] M", "`p` tells `q` which branch is taken, and no more."),
            ("x@[p]", "Keeps `x` at fewer of its owners."),
        ],
    ),
    (
        "Binding and branching",
        &[
            ("let x = M; N", "Also `let (a, b) =`, `let Pair a b =`, `let _ =` and `let x : T =`."),
            ("if M then A else B", "Everyone who acts in a branch must own the guard."),
            (
                "case M of | Put k 0 => A | _ => B",
                "Arms are tried in order, and patterns nest. The paper's form is `Inl x => A; Inr y => B`.",
            ),
            (
                "(fn x : T . M)@[p, q]",
                "A function that `p` and `q` run together. Apply it with `f M` or `f(M)`.",
            ),
        ],
    ),
    (
        "Declarations, before the expression",
        &[
            ("parties p, q;", "Fixes their order, and makes any other name an error."),
            ("input n : Int@[p] = 3;", "Becomes a field under the editor. `= 3 in 0..9` gives it a range."),
            ("type Tree a = Leaf | Node a (Tree a);", "A variant. With no `|`, another name for a type."),
            ("type Entry = {key : String};", "A record: `{key = M}`, `e.key`, `{e with key = M}`."),
            ("def double(n : Int) = 2 * n;", "Names no party, so it runs wherever its arguments live."),
            (
                "def f[a][b](x : T) : R = M;",
                "Brackets take parties: `f[p][q, r](x)`. It needs `: R` to recur.",
            ),
        ],
    ),
    (
        "Data",
        &[
            ("()  42  \"text\"  True  False", "Of types `()`, `Int`, `String` and `Bool`."),
            ("Inl x   Inr y", "A sum, of type `d + d`."),
            ("Pair x y   fst[p]   snd[p]", "A product, of type `d * d`. It lives where both parts do."),
            ("list(1, 2)   Nil   Cons x xs", "Of type `List d`."),
            ("(x, y)   lookup[1][p, q]", "A tuple. Its parts may live apart, so it cannot be sent."),
            (
                "- !  * / %  + - ++  == != < <= > >=  &&  ||",
                "Tightest first. A result lives where both operands do.",
            ),
        ],
    ),
    (
        "Built in",
        &[
            (
                "map(fn x . M, xs)   filter   fold",
                "Also `length`, `sum`, `reverse`, `nth`, `range` and `Option`.",
            ),
            ("min   max   abs   mod   show", "`mod` is never negative, and `show` gives any data as text."),
            ("random[p](n)", "From 0 to `n - 1`, known only to `p`."),
        ],
    ),
    (
        "Any number of parties",
        &[
            ("parties boss, worker[3];", "A group. Its size becomes a field under the editor."),
            (
                "for w in [worker] . M",
                "A family: `M` for each member. `xs[w]` is one part, and `list(xs)` all.",
            ),
            ("for w in [ws] with x = A . M", "Passes `x` from one member's `M` to the next."),
            ("[ws - w]   [first ws]   [next w]", "Sets of parties. Also `previous w`."),
            ("size[ws]   index[w]   name[w]", "Literals."),
        ],
    ),
    (
        "Types and notation",
        &[
            (
                "d@[p, q]   (T -> T)@[p, q]   (T, T)",
                "Data with its owners, a function with its parties, a tuple.",
            ),
            ("# comment", "The paper's `λ → ⇒ × ≤ ≥ ≠` and `{p, q}` are accepted too."),
            ("⊥", "In a party's program: a value that belongs to someone else."),
        ],
    ),
];

const KEYS: &[(&str, Entries)] = &[
    (
        "Keys, outside the editor",
        &[
            ("→ ←", "Next message, back"),
            ("Shift+→ Shift+←", "Exactly one step"),
            ("L R 0", "Local step, run, reset"),
            ("P", "Play or pause"),
            ("1 … 9", "Send one of the possible messages"),
            ("N C E S", "Network, central, explore, secrets"),
            ("O", "Odds on the others' secrets"),
            ("W X", "The rewritten term, and with every ⊥"),
            ("?", "This panel"),
        ],
    ),
    (
        "Keys, in the editor too (⌘ for Ctrl on a Mac)",
        &[
            ("Ctrl+Enter", "Next message; with Shift, back"),
            ("Ctrl+/", "Comment or uncomment"),
            ("Tab", "Take the first completion on offer"),
            ("Ctrl+Space", "Offer completions; on a Mac, ⌥I"),
            ("Ctrl+I", "Type and owners at the cursor"),
            ("F12 F2", "Go to a name's definition, or rename it"),
            ("Shift+Alt+F", "Format"),
            ("Ctrl+O Ctrl+S Ctrl+P", "Open a file, save one, print"),
            ("Esc", "Stop, or close"),
        ],
    ),
];

#[component]
pub fn Reference() -> Html {
    let is_open = use_state_eq(|| false);
    use_effect_with(*is_open, |_| browser::focus("#reference"));
    let toggle = use_callback((*is_open, is_open.setter()), |(), (was_open, is_open)| {
        is_open.set(!was_open);
        browser::focus("#reference-toggle");
    });
    let (was_open, on_key) = (*is_open, toggle.clone());
    use_keys(move |key| (key == "?" || (key == "escape" && was_open)).then(|| on_key.emit(())).is_some());
    html! {
        <>
            <button id="reference-toggle" class="quiet" title="Syntax and keys (?)"
                aria-expanded={is_open.to_string()} onclick={toggle.reform(|_| ())}>{ "Reference" }</button>
            if *is_open {
                <aside id="reference" class="popover" aria-label="Reference" tabindex="0">
                    <div class="bar">
                        <h2>{ "Reference" }</h2>
                        { icon_button(icons::CLOSE, "Close", toggle.reform(|_| ())) }
                    </div>
                    { groups(SYNTAX, "syntax", |form| html! { <code>{ form }</code> }) }
                    { groups(KEYS, "keys", keycaps) }
                </aside>
            }
        </>
    }
}

fn groups(groups: &[(&str, Entries)], class: &'static str, term: fn(&str) -> Html) -> Html {
    html! {
        for &(title, entries) in groups {
            <h3>{ title }</h3>
            <dl {class}>
                for (form, meaning) in entries {
                    <dt>{ term(form) }</dt>
                    <dd>{ prose(meaning) }</dd>
                }
            </dl>
        }
    }
}

fn keycaps(keys: &str) -> Html {
    html! {
        for key in keys.split(' ') {
            if key == "…" { <span>{ key }</span> } else { <kbd>{ key }</kbd> }
        }
    }
}
