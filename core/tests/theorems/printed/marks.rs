//! The page shows the readable projection, and its marks find their places in loops and in what is shown once.

use std::rc::Rc;

use helambda::playground::protocol::{Action, Frame, Line, Pane, RunStatus, ViewOptions};

use super::sources_in;
use crate::time_travel::Page;

/// Of each example.
const STEPS: usize = 120;

fn text(lines: &[Rc<Line>], is_wanted: impl Fn(bool, bool) -> bool) -> String {
    let line = |line: &Rc<Line>| -> String {
        line.tokens
            .iter()
            .filter(|token| is_wanted(token.lit, token.dim))
            .map(|token| token.text.as_str())
            .collect()
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_party_at_a_message_has_that_message_lit_in_every_example() {
    let mut seen = 0;
    for source in
        sources_in("../static/examples").iter().filter(|source| helambda::check(source).program().is_some())
    {
        let mut page = Page::open(source, ViewOptions { pane_lines: 200, ..ViewOptions::default() });
        let frames = std::iter::repeat_with(|| page.act(Action::LocalStep)).take(STEPS);
        for Frame { panes, .. } in frames.take_while(|frame| frame.status == RunStatus::Running) {
            for Pane { state, program, .. } in &panes {
                let words = match state.split(' ').next() {
                    Some("ready") => ["send[", "tell["],
                    Some("waiting") => ["recv[", "told["],
                    _ => continue,
                };
                let lit = text(&program.lines, |lit, _| lit);
                assert!(
                    words.iter().any(|word| lit.contains(word)),
                    "{state}, with `{}` lit, in\n{source}",
                    lit.trim()
                );
                seen += 1;
            }
        }
    }
    assert!(seen > 1_000, "only {seen} moments");
}

#[test]
fn members_who_share_a_program_each_have_their_own_run_marked_on_it() {
    let source = "parties boss, w[3];
        def ask[x](n : Int@boss) = if com[boss][boss, x] (n > 1) then com[x][boss] 10 else com[x][boss] 20;
        let total = sum(list(for x in [w] . ask[x](index[x])));
        total";
    let [own, generic] = [false, true].map(|generic| {
        Page::open(source, ViewOptions { generic, pane_width: 80, ..ViewOptions::default() })
            .act(Action::Run)
            .panes
    });
    let sharing: Vec<_> = own.iter().map(|pane| pane.shares_with.clone()).collect();
    assert_eq!(sharing, [vec![], vec![2, 3], vec![1, 3], vec![1, 2]]);
    let all = |pane: &Pane| text(&pane.program.lines, |_, _| true);
    assert!(all(&own[2]).starts_with("ask[w2]()") && all(&generic[2]).starts_with("ask[self]()"));
    assert_eq!(all(&generic[1]), all(&generic[3]));

    let dim = |pane: &Pane| text(&pane.program.lines, |_, dim| dim).trim().to_owned();
    // The boss's three instances are shown once, with the last call's marks.
    let dimmed: Vec<_> = generic.iter().map(dim).collect();
    assert_eq!(dimmed, ["else recv[x]", "then send[boss] 10", "then send[boss] 10", "else send[boss] 20"]);
    let passed = own[0].program.lines.iter().filter_map(|line| Some(line.passed.as_ref()?.value.as_str()));
    assert_eq!(passed.collect::<Vec<_>>(), ["50", "True, 10"]);
}
