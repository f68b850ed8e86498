//! A bookseller with a thread for each party, whose price list is a table in Rust.
//!
//! Run it with `cargo run --example threads`.

use std::collections::HashMap;
use std::error::Error;
use std::sync::mpsc::{Receiver, Sender, channel};

use helambda::{Data, Endpoint, Next};

const PROTOCOL: &str = r#"
    input title : String@buyer = "Dune";
    input budget : Int@buyer = 50;

    def quote(book : String@seller) = 99@seller;

    let price = com[seller][buyer] quote(com[buyer][seller] title);
    if com[buyer][buyer, seller] (price <= budget) then com[seller][buyer] "ships Friday" else "too dear"
"#;

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// One party's ends of its channels, by the party at the other end.
struct Post {
    to: HashMap<&'static str, Sender<Data>>,
    from: HashMap<&'static str, Receiver<Data>>,
}

fn main() -> Outcome<()> {
    println!("The buyer ends with {}.", purchase()?);
    Ok(())
}

fn purchase() -> Outcome<String> {
    let ((to_seller, from_buyer), (to_buyer, from_seller)) = (channel(), channel());
    let seller = std::thread::spawn(|| {
        let prices = HashMap::from([("Dune", 40), ("Middlemarch", 65)]);
        let mut seller = endpoint("seller")?;
        seller.replace("quote", move |book| {
            let price = book.as_str().and_then(|title| prices.get(title));
            Ok(Data::Int(*price.ok_or("there is no such book")?))
        })?;
        run(seller, Post { to: [("buyer", to_buyer)].into(), from: [("buyer", from_buyer)].into() })
    });
    let post = Post { to: [("seller", to_seller)].into(), from: [("seller", from_seller)].into() };
    let answer = run(endpoint("buyer")?, post);
    seller.join().map_err(|_| "the seller's thread panicked")?.and(answer)
}

/// A program stays on one thread, so each party checks its own.
fn endpoint(party: &str) -> Outcome<Endpoint> {
    let program = helambda::check(PROTOCOL).program().ok_or("the protocol has errors")?;
    Ok(program.endpoint(party)?)
}

fn run(mut endpoint: Endpoint, post: Post) -> Outcome<String> {
    loop {
        match endpoint.advance() {
            Next::Send { to, value } => to.iter().try_for_each(|party| post.to[party].send(value.clone()))?,
            Next::Receive { from } => {
                let message = post.from[from].recv()?;
                endpoint.receive(&message)?;
            }
            Next::Finished(result) => return Ok(result.to_string()),
            Next::Failed(problem) => return Err(problem.message.into()),
        }
    }
}

#[test]
fn the_price_comes_from_the_table() {
    assert_eq!(purchase().map_err(|error| error.to_string()), Ok("\"ships Friday\"".to_owned()));
}
