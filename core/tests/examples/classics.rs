//! Classic protocols with no cryptography in them.

use crate::scenario::{Scenario, list, option, program, scenarios, text, truth, verdict};

const UNSORTED: [&[i64]; 5] = [&[], &[4], &[5, 2, 8, 1], &[3, -1, 3, 0, 9, -7, 2], &[1, 2, 3, 4, 5]];

pub fn cash_machine() -> Vec<Scenario> {
    let choices = ["Balance", "Deposit", "Withdraw", "Quit"];
    let sums = [(50, 250), (100, 100), (500, 499)];
    scenarios(
        choices.into_iter().flat_map(|choice| sums.map(|sum| (choice, sum))),
        |run, (choice, (amount, balance))| {
            run.input("choice", choice);
            run.input("amount", amount);
            run.input("balance", balance);
            run.send("machine", &["bank"], choice);
            let (screen, change) = match choice {
                "Balance" => {
                    run.send("bank", &["machine"], balance);
                    (format!("You have {balance}"), 0)
                }
                "Deposit" => {
                    run.send("machine", &["bank"], amount);
                    ("Thank you".to_owned(), amount)
                }
                "Withdraw" => {
                    let is_covered = balance >= amount;
                    run.send("machine", &["bank"], amount);
                    run.send("bank", &["machine"], truth(is_covered));
                    if is_covered {
                        (format!("Take your {amount}"), -amount)
                    } else {
                        ("Not enough money".to_owned(), 0)
                    }
                }
                _ => ("Goodbye".to_owned(), 0),
            };
            run.tuple_result(&[("machine", text(&screen)), ("bank", (balance + change).to_string())]);
        },
    )
}

pub fn stream() -> Vec<Scenario> {
    const ITEMS: &[i64] = &[4, 8, 15, 16, 23];
    scenarios([(ITEMS, 20), (ITEMS, 12), (ITEMS, 100), (ITEMS, 0), (&[], 1)], |run, (items, enough)| {
        run.input("items", list(items));
        run.input("enough", enough);
        let (mut items, mut total) = (items.iter(), 0);
        loop {
            run.send("consumer", &["producer"], truth(total >= enough));
            if total >= enough {
                break;
            }
            let Some(item) = items.next() else { break run.send("producer", &["consumer"], "Nil") };
            run.send("producer", &["consumer"], "Cons _ _");
            run.send("producer", &["consumer"], item);
            total += item;
        }
        run.result("consumer", total);
    })
}

pub fn two_phase_commit() -> Vec<Scenario> {
    scenarios([(30, 500), (100, 120), (101, 500), (30, 49), (150, 0)], |run, (amount, ceiling)| {
        let (funds, savings) = (100, 20);
        run.input("amount", amount);
        run.input("funds", funds);
        run.input("savings", savings);
        run.input("ceiling", ceiling);
        let votes = [("payer", amount <= funds), ("payee", amount <= ceiling - savings)];
        let commit = votes.iter().all(|&(_, vote)| vote);
        run.send("coordinator", &["payer", "payee"], amount);
        votes.iter().for_each(|&(bank, vote)| run.send(bank, &["coordinator"], truth(vote)));
        run.send("coordinator", &["payer", "payee"], truth(commit));
        votes.iter().for_each(|(bank, _)| run.send(bank, &["coordinator"], text("done")));
        let (moved, commit) = (if commit { amount } else { 0 }, truth(commit));
        run.result("payer", format!("({commit}, ({}, ⊥))", funds - moved));
        run.result("payee", format!("({commit}, (⊥, {}))", savings + moved));
        run.result("coordinator", format!("({commit}, ⊥)"));
    })
}

pub fn ring_election() -> Vec<Scenario> {
    const RING: [&str; 4] = ["north", "east", "south", "west"];
    scenarios([[12, 40, 7, 25], [4, 3, 2, 1], [1, 2, 3, 4], [5, 1, 9, 2], [9, 1, 9, 2]], |run, ids| {
        RING.iter().zip(ids).for_each(|(node, id)| run.input(&format!("{node}_id"), id));
        for hops in 0..4 {
            for sender in [0, 2, 1, 3] {
                // The token that set out `hops` nodes back is here unless it has met a higher id.
                let behind = |distance: usize| ids[(sender + 4 - distance) % 4];
                let token = Some(behind(hops)).filter(|&id| (0..hops).all(|passed| behind(passed) <= id));
                run.send(RING[sender], &[RING[(sender + 1) % 4]], option(token));
            }
        }
        let highest = ids.into_iter().max();
        run.tuple_result(&[0, 1, 2, 3].map(|node| (RING[node], truth(Some(ids[node]) == highest))));
    })
}

pub fn merge_sort() -> Vec<Scenario> {
    scenarios(UNSORTED, |run, numbers| {
        run.input("numbers", list(numbers));
        share_out(run, ["ada", "bo", "cy"], numbers);
        run.result("ada", sorted(numbers));
    })
}

fn share_out(run: &mut Scenario, [holder, second, third]: [&str; 3], numbers: &[i64]) {
    run.send(holder, &[second, third], truth(numbers.len() > 1));
    if numbers.len() > 1 {
        let [evens, odds] =
            [0, 1].map(|first| numbers[first..].iter().step_by(2).copied().collect::<Vec<_>>());
        run.send(holder, &[second], list(&evens));
        run.send(holder, &[third], list(&odds));
        share_out(run, [second, third, holder], &evens);
        run.send(second, &[holder], sorted(&evens));
        share_out(run, [third, holder, second], &odds);
        run.send(third, &[holder], sorted(&odds));
    }
}

pub fn quicksort() -> Vec<Scenario> {
    scenarios(UNSORTED, |run, numbers| {
        run.input("numbers", list(numbers));
        partition(run, ["ada", "bo", "cy"], numbers);
        run.result("ada", sorted(numbers));
    })
}

fn partition(run: &mut Scenario, [holder, second, third]: [&str; 3], numbers: &[i64]) {
    run.send(holder, &[second, third], ["Nil", "Cons _ Nil", "Cons _ _"][numbers.len().min(2)]);
    if numbers.len() > 1 {
        let (low, high): (Vec<i64>, Vec<i64>) = numbers[1..].iter().partition(|&&number| number < numbers[0]);
        run.send(holder, &[second], list(&low));
        run.send(holder, &[third], list(&high));
        partition(run, [second, third, holder], &low);
        run.send(second, &[holder], sorted(&low));
        partition(run, [third, holder, second], &high);
        run.send(third, &[holder], sorted(&high));
    }
}

fn sorted(numbers: &[i64]) -> String {
    let mut numbers = numbers.to_vec();
    numbers.sort_unstable();
    list(numbers)
}

pub fn sealed_bid_auction() -> Vec<Scenario> {
    const BIDDERS: [&str; 3] = ["ada", "bo", "cy"];
    // Every way to rank three bids, ties included.
    let rankings = (0..27).map(|code| [code / 9, code / 3 % 3, code % 3].map(|rank| 10 + 15 * rank));
    scenarios(rankings, |run, bids| {
        for (bidder, bid) in BIDDERS.into_iter().zip(bids) {
            run.input(&format!("{bidder}_bid"), bid);
            run.send(bidder, &["house"], bid);
        }
        let mut ranked = [0, 1, 2];
        ranked.sort_by_key(|&bidder| -bids[bidder]);
        let bills =
            [0, 1, 2].map(|bidder| (BIDDERS[bidder], (bidder == ranked[0]).then_some(bids[ranked[1]])));
        for (bidder, bill) in bills {
            run.send("house", &[bidder], truth(bill.is_some()));
            bill.into_iter().for_each(|price| run.send("house", &[bidder], price));
        }
        run.tuple_result(&bills.map(|(bidder, bill)| (bidder, verdict(bill))));
    })
}

pub fn two_conversations() -> Vec<Scenario> {
    scenarios([("Alice", 12_i64, false), ("Zoë", -5, true)], |run, (name, number, gossip)| {
        run.input("name", text(name));
        run.input("number", number);
        run.input("gossip", truth(gossip));
        let (greeting, square) = (text(&format!("Hello, {name}")), number.pow(2).to_string());
        run.send("alice", &["bob"], text(name));
        run.send("bob", &["alice"], &greeting);
        run.send("carol", &["dave"], number);
        run.send("dave", &["carol"], &square);
        if gossip {
            run.send("bob", &["dave"], text(name));
        }
        let heard = text(if gossip { name } else { "nothing" });
        run.tuple_result(&[("alice", greeting), ("carol", square), ("dave", heard)]);
    })
}

#[test]
fn two_conversations_of_two_messages_interleave_in_six_ways() {
    let outcomes = program("two-conversations", &[]).explore(None).outcomes;
    assert_eq!(outcomes.iter().map(|outcome| outcome.orders).collect::<Vec<_>>(), [6, 6]);
}
