//! The paper's theorems, and the agreement of this crate with the paper's rules, on generated programs.
//!
//! `HELAMBDA_CASES` sets how many programs each property tries, and `HELAMBDA_SEED` which ones.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

/// Fails the property with a reason, unless something holds.
macro_rules! ensure {
    ($holds:expr, $($reason:tt)+) => {
        if !$holds {
            return Err(format!($($reason)+));
        }
    };
}

/// Fails the property unless the two sides are equal.
macro_rules! ensure_same {
    ($found:expr, $wanted:expr, $($what:tt)+) => {{
        let (found, wanted) = (&$found, &$wanted);
        ensure!(found == wanted, "{} differs\n found: {found:?}\nwanted: {wanted:?}", format!($($what)+));
    }};
}

mod checker;
mod counterexamples;
mod coverage;
mod endpoints;
mod exhaustiveness;
mod exploring;
mod fixes;
mod generate;
mod links;
mod machines;
mod metatheory;
mod oracle;
mod panes;
mod printed;
mod printing;
mod runner;
mod sample;
mod secrets;
mod time_travel;

/// Makes a test of each property of a sample, and one more for long runs, which makes each sample only once.
macro_rules! properties {
    ($($module:ident :: $name:ident),* $(,)?) => {
        $(
            #[test]
            fn $name() {
                runner::for_all_samples(runner::ALL, $module::$name);
            }
        )*

        #[test]
        #[ignore = "repeats the other tests; for long runs"]
        fn all_at_once() {
            runner::for_all_samples(runner::ALL, |sample, tape| {
                $($module::$name(sample, &mut tape.clone()).map_err(|reason| format!("{}: {reason}", stringify!($name)))?;)*
                Ok(())
            });
        }
    };
}

properties![
    metatheory::preservation,
    metatheory::progress,
    metatheory::completeness,
    metatheory::soundness,
    metatheory::deadlock_freedom,
    machines::projections_are_the_papers,
    machines::the_central_machine_follows_the_rules,
    machines::the_network_follows_the_rules_under_any_schedule,
    printed::a_readable_projection_does_what_its_party_does,
    printed::a_readable_term_in_mid_run_does_what_is_left,
];

#[test]
fn the_readable_choreography_parses_back() {
    runner::for_all_samples(runner::WRITABLE, printing::the_readable_choreography_parses_back);
}

#[test]
fn the_exact_choreography_parses_back_at_any_point_of_its_run() {
    runner::for_all_samples(
        runner::WRITABLE,
        printing::the_exact_choreography_parses_back_at_any_point_of_its_run,
    );
}
