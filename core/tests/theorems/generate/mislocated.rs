//! Writes protocols over numbers that are right in all but location: each place for a party gets any party at all.

use super::tape::Tape;

pub const PARTIES: [&str; 4] = ["p", "q1", "q2", "q3"];
/// A message's payload is its own multiple of this, whatever it is computed from.
const TAG: usize = 1_000;

pub struct Protocol {
    /// Its definition, if it has one, is the whole of the second line.
    pub source: String,
    /// Each recipient and payload that a run should have, once for each time.
    pub deliveries: Vec<(&'static str, String)>,
}

/// What each name for a party stands for, one time that some code runs.
type Turn = Vec<(&'static str, &'static str)>;

#[derive(Clone)]
struct Scope {
    parties: Vec<&'static str>,
    variables: Vec<String>,
    /// Empty in a branch that is not taken.
    turns: Vec<Turn>,
    /// The set that a `for` here ranges over, and its members.
    ring: Option<(&'static str, &'static [&'static str])>,
}

struct Writer<'t, 'a> {
    tape: &'t mut Tape<'a>,
    names: usize,
    deliveries: Vec<(&'static str, String)>,
}

pub fn protocol(tape: &mut Tape) -> Protocol {
    let mut writer = Writer { tape, names: 0, deliveries: Vec::new() };
    let (parties, group) = (PARTIES[..3].to_vec(), &PARTIES[1..]);
    let mut main =
        Scope { parties, variables: Vec::new(), turns: vec![Vec::new()], ring: Some(("q", group)) };
    let mut source = "parties p, q[3];\n".to_owned();
    if writer.tape.one_in(2) {
        // Two calls, whose brackets may overlap.
        let calls = [(); 2].map(|()| ["a", "b"].map(|bracket| (bracket, writer.party(&main))));
        let parties = [&["a", "b"][..], &["a", "b", "p"]][usize::from(writer.tape.one_in(4))].to_vec();
        let (variables, turns) = (vec!["x".to_owned()], calls.map(Vec::from).into());
        let ring = writer.tape.one_in(2).then_some(("ws", group));
        let (parameter, argument) = if ring.is_some() { ("[ws]", "[q]") } else { ("", "") };
        let body = writer.block(&Scope { parties, variables, turns, ring }, 2);
        source += &format!("def f[a][b]{parameter}(x : Int@a) = {body};\n");
        for [(_, a), (_, b)] in calls {
            let (value, name) = (writer.operand(&main), writer.name());
            source += &format!("let {name} = f[{a}][{b}]{argument}({value}); ");
            main.variables.push(name);
        }
    }
    let depth = if main.variables.is_empty() { 2 } else { 1 };
    source += &writer.block(&main, depth);
    Protocol { source, deliveries: writer.deliveries }
}

impl Writer<'_, '_> {
    fn block(&mut self, scope: &Scope, depth: usize) -> String {
        let (mut scope, mut lets) = (scope.clone(), String::new());
        for _ in 0..self.tape.below(2) + depth {
            let annotation = if self.tape.one_in(6) {
                format!(" : Int@[{}]", self.some(&scope).join(", "))
            } else {
                String::new()
            };
            let (bound, name) = (self.number(&scope, depth), self.name());
            lets += &format!("let {name}{annotation} = {bound}; ");
            scope.variables.push(name);
        }
        lets + &self.operand(&scope)
    }

    fn number(&mut self, scope: &Scope, depth: usize) -> String {
        let (operand, list) = (self.operand(scope), self.some(scope).join(", "));
        let untaken = Scope { turns: Vec::new(), ..scope.clone() };
        match (self.tape.below(if depth == 0 { 6 } else { 12 }), scope.ring) {
            (3, _) => format!("{operand} + {}", self.operand(scope)),
            (4, _) => format!("({operand} + 1)@[{list}]"),
            (5, _) => format!("max({operand}, {})", self.operand(scope)),
            (6, _) => {
                let [yes, no] = [scope, &untaken].map(|scope| self.block(scope, depth - 1));
                format!("if {operand} * 0 == 0 then ({yes}) else ({no})")
            }
            (7, _) => {
                let (mut some, name) = (scope.clone(), self.name());
                some.variables.push(name.clone());
                let [some, none] = [&some, &untaken].map(|scope| self.block(scope, depth - 1));
                format!("(case Some {operand} of | Some {name} => {some} | None => {none})")
            }
            (8, _) => {
                let (mut inside, name) = (scope.clone(), self.name());
                inside.variables.push(name.clone());
                format!("(fn {name} : Int@[{list}] . {})@[{list}] {operand}", self.block(&inside, depth - 1))
            }
            (9 | 10, Some((set, members))) => {
                let mut inside = Scope { ring: None, turns: Vec::new(), ..scope.clone() };
                inside.parties.extend(["w", "w", "next w"]);
                for (place, &member) in members.iter().enumerate() {
                    let named = [("w", member), ("next w", members[(place + 1) % members.len()])];
                    inside.turns.extend(scope.turns.iter().map(|turn| [&turn[..], &named].concat()));
                }
                format!("(let _ = for w in [{set}] . {}; {operand})", self.block(&inside, depth - 1))
            }
            // These draw warnings, and their fixes may spare a message.
            (11, _) => {
                let (sender, sent) = (self.party(scope), self.operand(scope));
                format!("(let _ = {operand} == 1 && com[{sender}][{list}] {sent} == 2; {operand})")
            }
            _ => self.message(scope, &operand),
        }
    }

    fn message(&mut self, scope: &Scope, operand: &str) -> String {
        let (sender, recipients) = (self.party(scope), self.some(scope));
        self.names += 1;
        let tag = self.names * TAG;
        for turn in &scope.turns {
            let meaning = |name: &'static str| {
                turn.iter().find(|(known, _)| *known == name).map_or(name, |&(_, party)| party)
            };
            let is_sent = |party: &&str| {
                *party != meaning(sender) && recipients.iter().any(|&name| meaning(name) == *party)
            };
            self.deliveries.extend(PARTIES.into_iter().filter(is_sent).map(|party| (party, tag.to_string())));
        }
        format!("com[{sender}][{}] ({operand} * 0 + {tag})", recipients.join(", "))
    }

    fn operand(&mut self, scope: &Scope) -> String {
        match self.tape.pick(&scope.variables) {
            Some(variable) if !self.tape.one_in(4) => variable.clone(),
            _ => format!("1@[{}]", self.some(scope).join(", ")),
        }
    }

    fn party(&mut self, scope: &Scope) -> &'static str {
        self.tape.pick(&scope.parties).unwrap()
    }

    fn some(&mut self, scope: &Scope) -> Vec<&'static str> {
        let mut parties: Vec<_> = (0..=self.tape.below(2)).map(|_| self.party(scope)).collect();
        parties.dedup();
        parties
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }
}
