//! Protocols for any number of parties that leave nothing to chance.

use std::cmp::Reverse;

use crate::scenario::{Scenario, list, option, own_part, scenarios, text, truth, verdict};
use crate::stores::Request::{Get, Put};
use crate::stores::{REQUESTS, STOCK};

/// The place of the highest. A tie goes to the earlier.
fn highest(numbers: &[i64]) -> usize {
    (0..numbers.len()).min_by_key(|&place| Reverse(numbers[place])).unwrap()
}

pub fn group_election() -> Vec<Scenario> {
    let rings: [&[i64]; 6] =
        [&[7], &[1, 2], &[2, 1], &[12, 40, 7, 25], &[9, 1, 9, 2], &[-3, -9, -1, -1, -8, -2, 0]];
    scenarios(rings, |run, ids| {
        let nodes = run.group("node", ids.len());
        run.family("id", &nodes, ids);
        for (place, node) in nodes.iter().enumerate().filter(|_| nodes.len() > 1) {
            let best = highest(&ids[..=place]);
            let token = format!("{{name = \"{}\", id = {}}}", nodes[best], ids[best]);
            run.send(node, &[&nodes[(place + 1) % nodes.len()]], token);
        }
        let leader = text(&nodes[highest(ids)]);
        run.announce("node1", &nodes, &leader);
        nodes.iter().for_each(|node| run.result(node, &leader));
    })
}

pub fn group_commit() -> Vec<Scenario> {
    let banks: [&[i64]; 3] = [&[45], &[100, 45, 80], &[60, 70, 80, 90, 45]];
    scenarios(
        banks.into_iter().flat_map(|funds| [30, 45, 46].map(|part| (funds, part))),
        |run, (funds, part)| {
            let banks = run.group("bank", funds.len());
            run.input("part", part);
            run.family("funds", &banks, funds);
            let (decision, paid) =
                if funds.iter().all(|&held| held >= part) { ("Commit", part) } else { ("Abort", 0) };
            run.announce("coordinator", &banks, part);
            banks
                .iter()
                .zip(funds)
                .for_each(|(bank, &held)| run.send(bank, &["coordinator"], truth(held >= part)));
            run.announce("coordinator", &banks, decision);
            run.result("coordinator", format!("({decision}, ⊥)"));
            for (place, bank) in banks.iter().enumerate() {
                run.send(bank, &["coordinator"], text("done"));
                run.result(bank, format!("(⊥, {})", own_part(place, banks.len(), funds[place] - paid)));
            }
        },
    )
}

pub fn group_store() -> Vec<Scenario> {
    let entry = |(key, value): (&str, i64)| format!("{{key = \"{key}\", value = {value}}}");
    scenarios(
        [1, 2, 5].into_iter().flat_map(|size| REQUESTS.map(|request| (size, request))),
        |run, (size, request)| {
            let backups = run.group("backup", size);
            let mut entries = STOCK.to_vec();
            run.input("request", request);
            run.input("stock", list(STOCK.map(entry)));
            run.send("client", &["primary"], request);
            let reply = match request {
                Get(key) => {
                    run.announce("primary", &backups, "Get _");
                    STOCK.iter().find(|(name, _)| *name == key).map(|&(_, value)| value)
                }
                Put(key, value) => {
                    run.announce("primary", &backups, "Put _ _");
                    run.announce("primary", &backups, entry((key, value)));
                    backups.iter().for_each(|backup| run.send(backup, &["primary"], text("stored")));
                    entries.insert(0, (key, value));
                    Some(value)
                }
            };
            run.send("primary", &["client"], option(reply));
            run.result("client", format!("({}, ⊥)", option(reply)));
            let store = format!("(⊥, {})", list(entries.into_iter().map(entry)));
            run.result("primary", &store);
            backups.iter().for_each(|backup| run.result(backup, &store));
        },
    )
}

pub fn group_auction() -> Vec<Scenario> {
    // Every way to rank three bids, ties included.
    let rankings = (0..27).map(|code| [code / 9, code / 3 % 3, code % 3].map(|rank| 1 + 2 * rank).to_vec());
    scenarios(rankings.chain([vec![4], vec![1, 5], vec![2, 4, 1, 5, 5, 3]]), |run, bids| {
        let bidders = run.group("bidder", bids.len());
        run.family("bid", &bidders, &bids);
        bidders.iter().zip(&bids).for_each(|(bidder, bid)| run.send(bidder, &["house"], bid));
        let (winner, mut beaten) = (highest(&bids), bids.clone());
        beaten.remove(winner);
        let price = beaten.into_iter().max().unwrap_or(0);
        for (place, bidder) in bidders.iter().enumerate() {
            let verdict = verdict((place == winner).then_some(price));
            run.send("house", &[bidder], &verdict);
            run.result(bidder, own_part(place, bids.len(), verdict));
        }
    })
}
