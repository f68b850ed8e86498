//! The manual's configuration keeps each party to its own messages.

use crate::impostor::Client;
use crate::support::Server;

const SOURCE: &str = "com[seller][buyer] (com[buyer][seller] 20 * 2)";

fn guarded() -> Server {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/endpoints.md")).unwrap();
    let configuration = manual.split("```conf\n").nth(1).unwrap().split("```").next().unwrap();
    Server::with(&configuration.replace("$BUYER_PASSWORD", "\"b@ one\"").replace("$SELLER_PASSWORD", "two"))
}

#[test]
fn parties_log_in_from_the_environment_or_the_url() {
    let server = guarded();
    let url = format!("nats://buyer:b%40%20one@127.0.0.1:{}", server.port);
    let _seller =
        server.join_with(SOURCE, "seller", &[], &[("NATS_USER", "seller"), ("NATS_PASSWORD", "two")]);
    assert_eq!(server.join(SOURCE, "buyer", &["--server", &url]).result(), "40");

    server.join(SOURCE, "buyer", &[]).fails_with("does not admit buyer");
    let wrong = server.join(SOURCE, "buyer", &["--server", &url.replace("one", "hunter")]).end();
    assert!(wrong.exit == Some(1) && !(wrong.out + &wrong.err).contains("hunter"));
    server.join(SOURCE, "seller", &["--server", &url]).fails_with("the NATS server refuses seller");
}

#[test]
fn a_party_can_neither_read_nor_forge_anothers_messages() {
    let server = guarded();
    let is_allowed = |command: &str| Client::log_in(&server, "seller", "two").command(command).is_none();
    assert!(is_allowed("SUB helambda.s.*.seller 1") && is_allowed("PUB helambda.s.seller.buyer 0\r\n"));
    for subjects in ["helambda.s.*.buyer", "helambda.s.bank.buyer", "helambda.s.*.*", "helambda.>", ">"] {
        assert!(!is_allowed(&format!("SUB {subjects} 1")), "{subjects}");
    }
    for subject in ["helambda.s.buyer.seller", "helambda.s.buyer.bank"] {
        assert!(!is_allowed(&format!("PUB {subject} 0\r\n")), "{subject}");
    }
}
