//! The games.

use crate::scenario::{Scenario, list, own_part, scenarios, text, truth};

pub fn tic_tac_toe() -> Vec<Scenario> {
    const PLAYERS: [&str; 2] = ["crosses", "noughts"];
    /// Three squares are in line exactly when they add up to 15 here.
    const MAGIC: [i64; 9] = [2, 7, 6, 9, 5, 1, 4, 3, 8];
    let lines = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9], [1, 5, 9], [3, 5, 7]];
    let aims = lines.map(|line| [line.to_vec(), (1..=9).filter(|square| !line.contains(square)).collect()]);
    let others = [
        [vec![5, 1, 9], vec![3, 9, 2]],
        [vec![5, 2, 4, 9, 7], vec![1, 8, 6, 3]],
        [vec![0, 10, -1], vec![5, 3, 7]],
        [vec![], vec![]],
    ];
    scenarios(aims.into_iter().chain(others), |run, plans: [Vec<i64>; 2]| {
        PLAYERS
            .iter()
            .zip(&plans)
            .for_each(|(player, plan)| run.input(&format!("{player}_plan"), list(plan)));
        let mut free: Vec<i64> = (1..=9).collect();
        let mut held = [Vec::new(), Vec::new()];
        let winner = (0..9).map(|turn| turn % 2).find(|&mover| {
            let square = plans[mover].iter().copied().find(|square| free.contains(square)).unwrap_or(free[0]);
            run.send(PLAYERS[mover], &[PLAYERS[1 - mover]], square);
            free.retain(|&other| other != square);
            let (mine, new) = (&mut held[mover], MAGIC[square as usize - 1]);
            let wins = mine.iter().any(|a| mine.iter().any(|b| a < b && a + b + new == 15));
            mine.push(new);
            wins
        });
        let ending = winner.map_or("a draw".to_owned(), |winner| format!("{} win", PLAYERS[winner]));
        PLAYERS.iter().for_each(|player| run.result(player, text(&ending)));
    })
}

pub fn card_game() -> Vec<Scenario> {
    let tables: [&[i64]; 3] = [&[4, 6], &[3, 4, 5], &[0, 6, 6, 2, 5]];
    scenarios(
        tables.into_iter().flat_map(|stops| (0..6).map(move |draws| (stops, draws))),
        |run, (stops, draws)| {
            let players = run.group("player", stops.len());
            run.family("stops_at", &players, stops);
            let mut seen = run.roll("card-game", draws);
            let mut deal = |run: &mut Scenario, player: &str| {
                let card = seen.number("dealer", player, 1..6);
                run.send("dealer", &[player], card);
                card
            };
            let mut hands: Vec<_> = players.iter().map(|player| deal(run, player)).collect();
            for ((player, hand), &stop) in players.iter().zip(&mut hands).zip(stops) {
                run.send(player, &["dealer"], truth(*hand < stop));
                if *hand < stop {
                    *hand += deal(run, player);
                }
            }
            for (place, (player, &hand)) in players.iter().zip(&hands).enumerate() {
                let is_beaten = hands.iter().any(|&other| hand < other && other <= 7);
                let ending = if hand > 7 {
                    "bust"
                } else if is_beaten {
                    "loses"
                } else {
                    "wins"
                };
                run.announce(player, &players, hand);
                run.result(player, own_part(place, players.len(), text(ending)));
            }
        },
    )
}
