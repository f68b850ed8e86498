//! What the gallery's comments say that a party does not learn, searched on small ranges.

use helambda::{Observer, Program, Status};

use crate::gallery;

/// An example, with its inputs ranged or set for a search.
#[derive(Clone)]
pub struct Case {
    source: String,
    inputs: Vec<(&'static str, &'static str)>,
}

impl Case {
    pub fn of(stem: &str) -> Self {
        Self { source: gallery::source(stem), inputs: Vec::new() }
    }

    /// For an example with `select`. Any other is as it was.
    fn translated(self) -> Self {
        if !self.source.contains("select[") {
            return self;
        }
        Self { source: helambda::translate(&self.source).source().unwrap().to_owned(), ..self }
    }

    pub fn edit(self, before: &str, after: &str) -> Self {
        assert_eq!(self.source.matches(before).count(), 1, "{before}");
        Self { source: self.source.replace(before, after), ..self }
    }

    pub fn set(mut self, name: &'static str, value: &'static str) -> Self {
        self.inputs.push((name, value));
        self
    }

    /// Declares an input again, as one of these values.
    fn among(self, name: &str, values: &[&str]) -> Self {
        self.declare(name, &format!("{} in list({})", values[0], values.join(", ")))
    }

    fn between(self, name: &str, low: i64, high: i64) -> Self {
        self.declare(name, &format!("{low} in {low}..{high}"))
    }

    fn declare(mut self, name: &str, value: &str) -> Self {
        let start = self.source.find(&format!("input {name} :")).unwrap();
        let [equals, end] = ["=", ";"].map(|mark| start + self.source[start..].find(mark).unwrap());
        self.source.replace_range(equals..end, &format!("= {value}"));
        self
    }

    pub fn program(&self) -> Program {
        let checked = helambda::check_with_inputs(&self.source, self.inputs.iter().copied()).unwrap();
        checked.program().unwrap_or_else(|| panic!("{}\n{:#?}", self.source, checked.diagnostics()))
    }

    /// Each observer is written `p,q`. With none, each party alone is one.
    pub fn search(&self, observers: &[&str]) -> Vec<Observer> {
        let observers: Vec<Vec<_>> = observers.iter().map(|members| members.split(',').collect()).collect();
        let secrets =
            self.program().secrets(&Vec::from_iter(observers.iter().map(Vec::as_slice))).unwrap().finish();
        assert_eq!(secrets.status, Status::Finished, "{}", secrets.summary);
        assert!(secrets.observers.iter().any(|found| !found.learns.is_empty()), "there is no secret to keep");
        secrets.observers
    }

    /// `x: Nothing, y: Something; beyond`
    pub fn learnt(&self, observer: &str) -> String {
        let found = self.search(&[observer]).remove(0);
        let learns: Vec<_> =
            found.learns.iter().map(|(name, learns)| format!("{name}: {learns:?}")).collect();
        learns.join(", ") + if found.beyond_result.unwrap() { "; beyond" } else { "" }
    }

    /// Those of the observers that learn beyond their results.
    pub fn leaks(&self, observers: &[&str]) -> Vec<String> {
        let leaks = self.search(observers).into_iter().filter(|found| found.beyond_result.unwrap());
        leaks.map(|found| found.parties.join(",")).collect()
    }
}

#[test]
fn the_bookseller_hears_the_verdict_and_no_more_of_the_budget() {
    let among = |budgets| Case::of("bookseller").among("budget", budgets).learnt("seller");
    assert_eq!(among(&["39", "40"]), "budget: Everything; beyond");
    assert_eq!(among(&["40", "41", "99"]), "budget: Nothing");
}

#[test]
fn ben_never_hears_whether_ann_bought() {
    assert_eq!(Case::of("two-buyers").between("budget", 15, 25).learnt("ben"), "budget: Nothing");
}

#[test]
fn the_server_is_not_told_whose_question_it_has_but_the_city_may_say() {
    for stem in ["delegation", "delegation-as-chorus", "delegation-as-pirouette"] {
        let cities = ["\"Oslo\"", "\"Cairo\"", "\"Lima\""];
        let alike = Case::of(stem).translated().among("alice_city", &cities).among("bob_city", &cities);
        assert!(alike.learnt("server").starts_with("for_bob: Nothing,"));
        assert_eq!(Case::of(stem).translated().learnt("server"), "for_bob: Everything; beyond");
        assert_eq!(alike.set("for_bob", "False").learnt("alice,server"), "bob_city: Nothing");
    }
}

#[test]
fn the_shop_is_told_one_bit_and_the_offer_gives_away_the_rest() {
    let case = Case::of("two-secrets");
    assert_eq!(case.learnt("shop"), "is_member: Everything, has_coupon: Everything; beyond");
    let no_offer = case.edit("com[customer][shop] offer", "com[customer][shop] 0");
    assert_eq!(no_offer.learnt("shop"), "is_member: Something, has_coupon: Something; beyond");
}

#[test]
fn the_bank_hears_the_amount_only_when_it_needs_it() {
    let learnt = ["Balance", "Quit", "Deposit"]
        .map(|choice| Case::of("cash-machine").set("choice", choice).learnt("bank"));
    assert_eq!(learnt, ["amount: Nothing", "amount: Nothing", "amount: Everything"]);
}

#[test]
fn the_rest_of_a_stream_stays_with_the_producer() {
    let lists = ["list(4, 8, 15)", "list(4, 8, 15, 16)", "list(4, 8, 15, 1, 2)"];
    assert_eq!(Case::of("stream").among("items", &lists).learnt("consumer"), "items: Nothing");
}

#[test]
fn backups_are_not_told_the_key_of_a_get() {
    let case = Case::of("group-store").among("request", &["Get \"figs\"", "Get \"pears\""]);
    assert_eq!(case.learnt("backup"), "request: Nothing");
}

#[test]
fn a_site_learns_only_whether_the_password_was_right_and_one_ticket_gives_the_key_away() {
    let case = Case::of("single-sign-on");
    assert_eq!(
        case.clone().among("password", &["\"a\"", "\"tulip\"", "\"\""]).learnt("site"),
        "password: Nothing"
    );
    assert_eq!(
        case.clone().among("password", &["\"a\"", "\"swordfish\""]).learnt("site"),
        "password: Everything; beyond"
    );
    assert_eq!(case.clone().between("claimed", 1, 2).learnt("provider"), "claimed: Nothing");
    assert_eq!(case.between("key", 1, 1008).learnt("user"), "key: Everything; beyond");
}

#[test]
fn eve_can_try_every_exponent() {
    assert_eq!(
        Case::of("diffie-hellman").between("alice_secret", 1, 466).learnt("eve"),
        "alice_secret: Everything; beyond"
    );
}

#[test]
fn an_oblivious_transfer_hides_the_choice_behind_the_key_and_the_other_secret_only_behind_factoring() {
    let case = Case::of("oblivious-transfer");
    assert!(case.clone().between("key", 0, 1516).learnt("alice").starts_with("wants_first: Nothing,"));
    assert_eq!(case.learnt("alice"), "wants_first: Everything; beyond");
    let second = case.among("secrets", &["Pair 1 2", "Pair 1 3", "Pair 1 1500"]).set("wants_first", "True");
    assert_eq!(second.learnt("bob"), "secrets: Everything; beyond");
}

#[test]
fn three_colleagues_learn_only_their_total_once_the_masks_are_random() {
    let mut case = Case::of("secure-sum").edit("mod(n, 1000)", "mod(n, 2)");
    for party in ["ada", "bo", "cy"] {
        case = case.between(&format!("{party}_pay"), 0, 1);
    }
    assert_eq!(case.leaks(&[]), ["ada", "bo", "cy"]);
    for party in ["ada", "bo", "cy"] {
        case = case
            .edit(&format!(", {party}_masks)"), &format!(", Pair random[{party}](2) random[{party}](2))"));
    }
    assert_eq!(case.leaks(&[]), [""; 0]);
}

#[test]
fn a_bidder_learns_only_its_verdict_and_the_house_every_bid() {
    let fixed = ["ada_bid", "bo_bid", "cy_bid"]
        .into_iter()
        .fold(Case::of("sealed-bid-auction"), |case, bid| case.between(bid, 1, 4));
    for case in [Case::of("group-auction"), fixed] {
        assert_eq!(case.leaks(&[]), ["house"]);
        assert_eq!(case.learnt("house").matches("Everything").count(), 3);
    }
}

#[test]
fn diners_learn_whether_one_paid_and_only_both_neighbours_learn_who() {
    let three = Case::of("dining-cryptographers");
    assert_eq!(three.leaks(&[]), [""; 0]);
    let four = three.set("diner", "4");
    assert_eq!(four.leaks(&["diner1", "diner1,diner2", "diner1,diner3"]), ["diner1,diner3"]);
    assert_eq!(four.learnt("diner1,diner3"), "paid[diner2]: Everything, paid[diner4]: Everything; beyond");
}

#[test]
fn voters_learn_the_total_and_nothing_more() {
    assert_eq!(Case::of("group-sum").leaks(&[]), [""; 0]);
}

#[test]
fn players_see_nothing_until_the_hands_are_shown() {
    let case = Case::of("card-game").set("player", "2").between("stops_at", 3, 4);
    assert_eq!(case.learnt("player1"), "stops_at[player2]: Something; beyond");
    let unshown = case.edit("com[p][player] hand[p]", "com[p][player] 0");
    assert_eq!(unshown.learnt("player1"), "stops_at[player2]: Nothing");
}

#[test]
fn a_lottery_hides_whose_answer_it_gives_unless_the_servers_collude() {
    let case = Case::of("lottery").set("client", "2");
    assert_eq!(case.leaks(&[]), [""; 0]);
    assert_eq!(case.learnt("server2"), "answer[client1]: Nothing, answer[client2]: Nothing");
    assert_eq!(case.learnt("server"), "answer[client1]: Everything, answer[client2]: Everything; beyond");
}

#[test]
fn a_circuit_shows_only_its_output_unless_the_dealer_takes_a_side() {
    let case = Case::of("gmw").set("party", "2").set("circuit", "And (Bit 0) (Bit 1)");
    assert_eq!(case.leaks(&["party1", "party2", "dealer", "party1,dealer"]), ["party1,dealer"]);
}
