//! Splits the paper's notation into words, numbers, strings and symbols.

const DOUBLE_SYMBOLS: [&str; 9] = ["=>", "->", "==", "!=", "<=", ">=", "++", "&&", "||"];

pub struct Tokens<'a> {
    tokens: Vec<&'a str>,
    pub position: usize,
}

impl<'a> Tokens<'a> {
    pub fn of(text: &'a str) -> Self {
        let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '"' => string_length(rest),
                '‹' => rest.find('›').unwrap() + '›'.len_utf8(),
                _ if is_in_word(first) => rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()),
                _ if DOUBLE_SYMBOLS.iter().any(|symbol| rest.starts_with(symbol)) => 2,
                _ => first.len_utf8(),
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
        Self { tokens, position: 0 }
    }

    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        self.tokens.get(self.position).copied().unwrap_or("")
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.position += 1;
        token
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }
}

pub fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The text between the quotes of a string.
pub fn unescaped(token: &str) -> String {
    let mut characters = token[1..token.len() - 1].chars();
    let next = || match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            't' => '\t',
            other => other,
        }),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}

fn string_length(text: &str) -> usize {
    let mut length = 1;
    while text.as_bytes()[length] != b'"' {
        length += if text.as_bytes()[length] == b'\\' { 2 } else { 1 };
    }
    length + 1
}
