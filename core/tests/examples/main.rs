//! Every file of the gallery, run against a reference written in Rust.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod broken;
mod chance;
mod classics;
mod cryptography;
mod gallery;
mod games;
mod groups;
mod leaks;
mod paper;
mod privacy;
mod scenario;
mod selecting;
mod stores;
mod style;
mod twins;

/// Makes a test of each function, for the file that it is named after.
macro_rules! examples {
    ($($module:ident :: $name:ident),* $(,)?) => {
        const TESTED: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                scenario::verify(&stringify!($name).replace('_', "-"), &$module::$name());
            }
        )*
    };
}

examples![
    paper::bookseller,
    paper::two_buyers,
    paper::delegation,
    paper::delegation_as_chorus,
    paper::two_secrets,
    stores::replicated_store,
    stores::mirrored_store,
    stores::store_as_haschor,
    stores::store_session,
    classics::cash_machine,
    classics::stream,
    classics::quicksort,
    classics::two_phase_commit,
    classics::ring_election,
    classics::merge_sort,
    classics::sealed_bid_auction,
    classics::two_conversations,
    cryptography::diffie_hellman,
    cryptography::single_sign_on,
    cryptography::secure_sum,
    cryptography::oblivious_transfer,
    games::tic_tac_toe,
    games::card_game,
    groups::group_election,
    groups::group_commit,
    groups::group_store,
    groups::group_auction,
    chance::dining_cryptographers,
    chance::group_sum,
    chance::lottery,
    chance::gmw,
];

#[test]
fn every_file_has_a_test() {
    let tested = TESTED.iter().map(|name| name.replace('_', "-"));
    let mut tested: Vec<_> = tested
        .chain(broken::FILES.into_iter().chain(selecting::FILES).chain(leaks::FILES).map(String::from))
        .collect();
    tested.sort();
    assert_eq!(gallery::stems(), tested);
}
