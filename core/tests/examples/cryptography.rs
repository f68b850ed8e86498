//! Classic protocols that keep secrets.

use crate::scenario::{Scenario, option, scenarios, text, truth};

pub fn diffie_hellman() -> Vec<Scenario> {
    scenarios(
        [(467, 2, 29, 44), (467, 2, 1, 465), (23, 5, 6, 15), (7919, 7, 1000, 0)],
        |run, (prime, base, a, b)| {
            run.input("prime", prime);
            run.input("base", base);
            run.input("alice_secret", a);
            run.input("bob_secret", b);
            run.send("alice", &["eve", "bob"], power(base, a, prime));
            run.send("bob", &["alice", "eve"], power(base, b, prime));
            let key = power(base, a * b, prime).to_string();
            run.tuple_result(&[("alice", key.clone()), ("bob", key)]);
        },
    )
}

pub fn single_sign_on() -> Vec<Scenario> {
    let attempts = [
        (1, "swordfish", 1, "welcome"),
        (2, "tulip", 2, "welcome"),
        (1, "swordfish", 2, "forged ticket"),
        (1, "tulip", 1, "no ticket"),
        (3, "swordfish", 3, "no ticket"),
    ];
    scenarios(attempts, |run, (account, password, claimed, verdict)| {
        let (nonce, key) = (700 + account, 55);
        run.input("account", account);
        run.input("password", text(password));
        run.input("claimed", claimed);
        run.input("fresh", nonce);
        run.input("key", key);
        let ticket = (verdict != "no ticket").then_some((31 * key * account + key * nonce) % 1009);
        run.send("site", &["user"], nonce);
        run.send(
            "user",
            &["provider"],
            format!("{{id = {account}, word = \"{password}\", nonce = {nonce}}}"),
        );
        run.send("provider", &["user"], option(ticket));
        run.send("user", &["site"], option(ticket));
        if ticket.is_some() {
            run.send("user", &["site"], claimed);
            run.send("site", &["user"], text(verdict));
        }
        run.result("user", text(verdict));
    })
}

pub fn secure_sum() -> Vec<Scenario> {
    const STAFF: [&str; 3] = ["ada", "bo", "cy"];
    let inputs: [([i64; 3], [[i64; 2]; 3]); 3] = [
        ([52, 67, 48], [[815, 264], [391, 940], [127, 578]]),
        ([52, 67, 48], [[0, 999], [1, 2], [999, 999]]),
        ([400, 0, 750], [[5, 6], [7, 8], [9, 10]]),
    ];
    scenarios(inputs, |run, (pay, masks)| {
        let mut held = pay;
        for (giver, [first, second]) in masks.into_iter().enumerate() {
            run.input(&format!("{}_pay", STAFF[giver]), pay[giver]);
            run.input(&format!("{}_masks", STAFF[giver]), format!("Pair {first} {second}"));
            for (taker, mask) in [((giver + 1) % 3, first), ((giver + 2) % 3, second)] {
                run.send(STAFF[giver], &[STAFF[taker]], mask);
                held[giver] -= mask;
                held[taker] += mask;
            }
        }
        for (index, party) in STAFF.into_iter().enumerate() {
            run.send(party, &[STAFF[(index + 1) % 3], STAFF[(index + 2) % 3]], held[index].rem_euclid(1000));
            run.result(party, pay.iter().sum::<i64>() % 1000);
        }
    })
}

pub fn oblivious_transfer() -> Vec<Scenario> {
    const MODULUS: i64 = 37 * 41;
    let seal = |key| power(key, 7, MODULUS);
    // By search, so that the program's private exponent is put to the test.
    let unseal = |sealed: i64| (0..MODULUS).find(|&key| seal(key) == sealed.rem_euclid(MODULUS)).unwrap();
    let inputs = [([1066, 1492], [209, 874], 613), ([0, 1516], [1500, 3], 37), ([7, 8], [0, 1516], 1516)];
    let both_ways = inputs.into_iter().flat_map(|input| [(input, 0), (input, 1)]);
    scenarios(both_ways, |run, ((secrets, pads, key), wanted)| {
        let pair = |[first, second]: [i64; 2]| format!("Pair {first} {second}");
        run.input("secrets", pair(secrets));
        run.input("wants_first", truth(wanted == 0));
        run.input("pads", pair(pads));
        run.input("key", key);
        let blinded = (pads[wanted] + seal(key)) % MODULUS;
        let boxes = [0, 1].map(|side| (secrets[side] + unseal(blinded - pads[side])) % MODULUS);
        run.send("alice", &["bob"], pair(pads));
        run.send("bob", &["alice"], blinded);
        run.send("alice", &["bob"], pair(boxes));
        run.result("bob", secrets[wanted]);
    })
}

fn power(base: i64, exponent: i64, modulus: i64) -> i64 {
    (0..exponent).fold(1, |product, _| product * base % modulus)
}
