//! Logging in, and the manual's configuration, which keeps each party to its own messages.

use base64::{Engine as _, engine::general_purpose::URL_SAFE_NO_PAD};
use nkeys::KeyPair;
use serde_json::json;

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

/// The JWT by which one key vouches for another, with no limits.
fn token(issuer: &KeyPair, subject: &KeyPair, kind: &str) -> String {
    let limits = json!({ "subs": -1, "data": -1, "payload": -1, "conn": -1 });
    let rights =
        json!({ "type": kind, "version": 2, "subs": -1, "data": -1, "payload": -1, "limits": limits });
    let claims = json!({ "iss": issuer.public_key(), "sub": subject.public_key(), "nats": rights });
    let parts = [json!({ "typ": "JWT", "alg": "ed25519-nkey" }), claims];
    let signed = parts.map(|part| URL_SAFE_NO_PAD.encode(part.to_string())).join(".");
    format!("{signed}.{}", URL_SAFE_NO_PAD.encode(issuer.sign(signed.as_bytes()).unwrap()))
}

fn credentials(account: &KeyPair) -> tempfile::NamedTempFile {
    let (user, file) = (KeyPair::new_user(), tempfile::NamedTempFile::new().unwrap());
    let block = |name, text| format!("-----BEGIN {name}-----\n{text}\n------END {name}------\n");
    let text = block("NATS USER JWT", token(account, &user, "user"))
        + &block("USER NKEY SEED", user.seed().unwrap());
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn parties_log_in_with_a_credentials_file() {
    let (operator, account) = (KeyPair::new_operator(), KeyPair::new_account());
    let server = Server::with(&format!(
        "operator: \"{}\"\nresolver: MEMORY\nresolver_preload: {{ {}: \"{}\" }}",
        token(&operator, &operator, "operator"),
        account.public_key(),
        token(&operator, &account, "account"),
    ));
    let files = [&account, &account, &KeyPair::new_account()].map(credentials);
    let [seller, buyer, stranger] = files.each_ref().map(|file| file.path().to_str().unwrap());
    let _seller = server.join_with(SOURCE, "seller", &[], &[("NATS_CREDS", seller)]);
    server.join(SOURCE, "buyer", &["--creds", stranger]).fails_with("does not admit buyer");
    assert_eq!(server.join(SOURCE, "buyer", &["--creds", buyer]).result(), "40");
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
