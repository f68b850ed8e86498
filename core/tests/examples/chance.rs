//! Protocols for any number of parties that hide secrets behind random numbers.
//!
//! Each reference reads the random messages from a run, and works out what all the others must be.

use std::fmt;

use crate::scenario::{Observed, Scenario, list, scenarios, truth};

/// Each input with each of a few seeds.
fn rolled<T: Clone>(inputs: impl IntoIterator<Item = T>, seeds: u64) -> impl Iterator<Item = (T, u64)> {
    inputs.into_iter().flat_map(move |input| (0..seeds).map(move |draws| (input.clone(), draws)))
}

/// Every two different places, in the order of two nested loops.
fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |one| (0..size).filter(move |&other| other != one).map(move |other| (one, other)))
}

pub fn dining_cryptographers() -> Vec<Scenario> {
    let tables: [(usize, &[usize]); 6] = [(2, &[0]), (3, &[]), (3, &[1]), (3, &[0, 2]), (6, &[]), (6, &[5])];
    scenarios(rolled(tables, 3), |run, ((size, payers), draws)| {
        let diners = run.group("diner", size);
        run.family("paid", &diners, (0..size).map(|place| truth(payers.contains(&place))));
        let mut seen = run.roll("dining-cryptographers", draws);
        let mut said: Vec<_> = (0..size).map(|place| payers.contains(&place)).collect();
        for place in 0..size {
            let next = (place + 1) % size;
            let coin = seen.take(&diners[place], &diners[next]) == "True";
            run.send(&diners[place], &[&diners[next]], truth(coin));
            said[place] ^= coin;
            said[next] ^= coin;
        }
        for (diner, word) in diners.iter().zip(said) {
            run.announce(diner, &diners, truth(word));
            run.result(diner, truth(payers.len() == 1));
        }
    })
}

pub fn group_sum() -> Vec<Scenario> {
    let polls: [&[i64]; 5] = [&[0, 1], &[0, 0, 0], &[1, 0, 1], &[1, 1, 1], &[1, 1, 0, 1, 1, 1]];
    scenarios(rolled(polls, 3), |run, (votes, draws)| {
        let voters = run.group("voter", votes.len());
        run.family("vote", &voters, votes);
        let mut seen = run.roll("group-sum", draws);
        let (modulus, mut held) = (votes.len() as i64 + 1, votes.to_vec());
        for (giver, taker) in pairs(votes.len()) {
            let share = seen.number(&voters[giver], &voters[taker], 0..modulus);
            run.send(&voters[giver], &[&voters[taker]], share);
            held[giver] -= share;
            held[taker] += share;
        }
        for (voter, held) in voters.iter().zip(held) {
            run.announce(voter, &voters, held.rem_euclid(modulus));
            run.result(voter, votes.iter().sum::<i64>());
        }
    })
}

pub fn lottery() -> Vec<Scenario> {
    let polls: [(&[i64], usize); 3] = [(&[1, 2], 3), (&[2, 0, 1], 2), (&[0, 1, 2, 2, 1], 4)];
    scenarios(rolled(polls, 6), |run, ((answers, size), draws)| {
        let (clients, servers) = (run.group("client", answers.len()), run.group("server", size));
        run.family("answer", &clients, answers);
        let mut seen = run.roll("lottery", draws);
        let mut shares = Vec::new();
        for (client, answer) in clients.iter().zip(answers) {
            let mut parts: Vec<_> =
                servers[1..].iter().map(|server| seen.number(client, server, 0..3)).collect();
            parts.insert(0, (answer - parts.iter().sum::<i64>()).rem_euclid(3));
            servers.iter().zip(&parts).for_each(|(server, part)| run.send(client, &[server], part));
            shares.push(parts);
        }
        let mut chosen = 0;
        for (place, server) in servers.iter().enumerate() {
            let drawn = seen.number(server, &servers[(place + 1) % size], 0..answers.len() as i64);
            run.announce(server, &servers, drawn);
            chosen = (chosen + drawn as usize) % answers.len();
        }
        servers.iter().zip(&shares[chosen]).for_each(|(server, share)| run.send(server, &["analyst"], share));
        run.result("analyst", answers[chosen]);
    })
}

#[derive(Clone, Copy)]
enum Gate {
    One,
    Bit(usize),
    Xor(&'static Gate, &'static Gate),
    And(&'static Gate, &'static Gate),
}

use Gate::{And, Bit, One, Xor};

pub fn gmw() -> Vec<Scenario> {
    const MAJORITY: Gate = Xor(&And(&Bit(0), &Bit(1)), &And(&Bit(2), &Xor(&Bit(0), &Bit(1))));
    const NAND: Gate = Xor(&One, &And(&Bit(0), &Bit(1)));
    const MIXED: Gate = And(&And(&Bit(0), &Bit(3)), &Xor(&Xor(&Bit(1), &One), &Bit(2)));
    let table = |gate, size: usize| {
        (0..1 << size).map(move |row| (gate, (0..size).map(|place| row >> place & 1).collect()))
    };
    let rows = table(NAND, 2).chain(table(MAJORITY, 3)).chain(table(MIXED, 4).skip(8));
    scenarios(rolled(rows, 2), |run, ((gate, bits), draws): ((Gate, Vec<i64>), u64)| {
        let parties = run.group("party", bits.len());
        run.family("bit", &parties, &bits);
        run.input("circuit", gate);
        let mut seen = run.roll("gmw", draws);
        for (giver, taker) in pairs(parties.len()) {
            let (from, to) = (&parties[giver], &parties[taker]);
            run.send(from, &[to], seen.number(from, to, 0..2));
        }
        for _ in 0..gate.ands() {
            pairs(parties.len()).for_each(|(r, s)| transfer(run, &mut seen, &parties[s], &parties[r]));
        }
        let mut opened = 0;
        for (place, party) in parties.iter().enumerate() {
            let share = seen.number(party, &parties[(place + 1) % parties.len()], 0..2);
            run.announce(party, &parties, share);
            run.result(party, gate.value(&bits));
            opened ^= share;
        }
        assert_eq!(opened, gate.value(&bits));
    })
}

fn transfer(run: &mut Scenario, seen: &mut Observed, sender: &str, receiver: &str) {
    let two_bits =
        |text: String| [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().find(|bits| list(bits) == text).unwrap();
    let (pads, side) = (two_bits(seen.take("dealer", sender)), seen.number("dealer", receiver, 0..2));
    seen.take("dealer", receiver);
    run.send("dealer", &[sender], list(pads));
    run.send("dealer", &[receiver], side);
    run.send("dealer", &[receiver], pads[side as usize]);
    run.send(receiver, &[sender], seen.number(receiver, sender, 0..2));
    run.send(sender, &[receiver], list(two_bits(seen.take(sender, receiver))));
}

impl Gate {
    fn value(self, bits: &[i64]) -> i64 {
        match self {
            One => 1,
            Bit(place) => bits[place],
            Xor(left, right) => left.value(bits) ^ right.value(bits),
            And(left, right) => left.value(bits) & right.value(bits),
        }
    }

    fn ands(self) -> usize {
        match self {
            One | Bit(_) => 0,
            Xor(left, right) => left.ands() + right.ands(),
            And(left, right) => 1 + left.ands() + right.ands(),
        }
    }
}

impl fmt::Display for Gate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            One => write!(formatter, "One"),
            Bit(place) => write!(formatter, "Bit {place}"),
            Xor(left, right) => write!(formatter, "Xor ({left}) ({right})"),
            And(left, right) => write!(formatter, "And ({left}) ({right})"),
        }
    }
}

#[test]
fn gmw_takes_fewer_lines_than_multichors_74() {
    assert!(crate::gallery::source("gmw").lines().count() < 74);
}
