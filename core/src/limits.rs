//! Every limit, with its reason. Past one, the answer is a refusal that names it.

/// Bytes of source. Everything before the run is linear in it.
pub const SOURCE_BYTES: usize = 1 << 20;
/// Depth of terms and types. The parser and checker recurse on it, and a browser's stack is small.
pub const NESTING: usize = 200;
/// A set of parties is one machine word.
pub const PARTIES: usize = 64;
/// Copies of party-parameterised definitions: permuting arguments makes factorially many.
pub const INSTANCES: usize = 10_000;
/// Core terms, each counted once for every party present at it, which is what projection costs.
pub const PROJECTED_TERMS: usize = 4_000_000;
/// Constructors in one type, written out. Sharing lets it double on every line.
pub const TYPE_SIZE: usize = 10_000;
/// Depth of an inferred type, and so of a value. Walks over both recurse on it.
pub const TYPE_DEPTH: usize = 2 * NESTING + 2;
/// Type constructors visited in one check, so that many large types cannot add up to a hang.
pub const TYPE_WORK: usize = 30_000_000;
/// The default step budget of a run, and of an exploration.
pub const STEPS: u64 = 10_000_000;
/// Unfinished calls and operands at one party.
pub const CALL_DEPTH: u32 = 1_000_000;
/// Words in one value: a constructor, a number or eight bytes of text is one.
pub const VALUE_SIZE: u32 = 4_000_000;
/// Words built, compared or sent in one run: the only work that a step count does not bound.
pub const DATA_HANDLED: u64 = 50_000_000;
/// The default budget of states for an exploration: a state's size grows with the parties.
pub fn states(parties: usize) -> u32 {
    1_600_000 / parties.max(8) as u32
}
/// The default budget of worlds for a search for what observers learn: some seconds' worth.
pub const WORLDS: u64 = 5_000_000;
/// Steps of that search, whether taken or looked up: worlds can be few and long.
pub const SEARCH_STEPS: u64 = 500_000_000;
/// Its memory, by its own estimate: every history of every party is kept.
pub const SEARCH_BYTES: u64 = 1_000_000_000;
/// The same on the page, which may be on a phone.
pub const PAGE_SEARCH_BYTES: u64 = 300_000_000;
/// Draws in one run of it. Each lengthens the fractions, and a loop that draws until it is lucky has no last world.
pub const SEARCHED_DRAWS: usize = 1_000;
/// Bytes in a link once decompressed: the largest source, and one byte for every step.
pub const LINK_BYTES: usize = 16 << 20;
/// Patterns visited while deciding whether the cases of one program are exhaustive, which can take exponential time.
pub const PATTERN_WORK: usize = 20_000_000;
/// Values in the range of one input that is written as a list.
pub const RANGE_VALUES: usize = 10_000;
/// Expressions copied or compared in translating one text, which can double at every `select`.
pub const TRANSLATION_WORK: usize = 2_000_000;
/// Errors reported at once. Each may search all names for a near miss.
pub const DIAGNOSTICS: usize = 100;

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SourceSize,
    Nesting,
    Parties,
    Instances,
    ProgramSize,
    TypeSize,
    TypeWork,
    PatternWork,
    Steps(u64),
    CallDepth,
    ValueSize,
    DataHandled,
}

impl Limit {
    pub fn advice(self) -> Option<&'static str> {
        match self {
            Self::Nesting => Some(
                "name the inner parts with `let`; each operator of a chain and each `else if` is a level",
            ),
            Self::PatternWork => Some("split the case into several smaller ones"),
            Self::Steps(_) | Self::CallDepth => Some("a recursion may have no end"),
            _ => None,
        }
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (name, amount, unit) = match *self {
            Self::SourceSize => ("source size", 1, "MB"),
            Self::Nesting => ("nesting", NESTING as u64, "levels"),
            Self::Parties => ("party", PARTIES as u64, "parties"),
            Self::Instances => ("instance", INSTANCES as u64, "instances of definitions"),
            Self::ProgramSize => ("program size", PROJECTED_TERMS as u64, "projected terms"),
            Self::TypeSize => ("type size", TYPE_SIZE as u64, "constructors, or 400 levels"),
            Self::TypeWork => ("type checking", TYPE_WORK as u64, "constructors visited"),
            Self::PatternWork => ("pattern checking", PATTERN_WORK as u64, "patterns visited"),
            Self::Steps(steps) => ("step", steps, "steps"),
            Self::CallDepth => ("call depth", CALL_DEPTH.into(), "unfinished calls"),
            Self::ValueSize => ("value size", VALUE_SIZE.into(), "words"),
            Self::DataHandled => ("data", DATA_HANDLED, "words built, compared or sent"),
        };
        write!(out, "the {name} limit of {} {unit}", grouped(amount))
    }
}

/// `1,000,000`
pub fn grouped(number: impl Into<u128>) -> String {
    match number.into() {
        small @ 0..1000 => small.to_string(),
        large => format!("{},{:03}", grouped(large / 1000), large % 1000),
    }
}
