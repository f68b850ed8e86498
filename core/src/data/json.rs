//! The JSON form of data. serde_json reads its strings and numbers, but would recurse on the rest.

use serde::de::DeserializeOwned;

use super::{Data, DataError, Parts};
use crate::limits::VALUE_SIZE;

const VERSION: i64 = 1;

impl Data {
    /// One line: `{"version":1,"value":…}`. Every later release reads it.
    ///
    /// | data | JSON |
    /// | --- | --- |
    /// | `()`, a Bool, an Int, a String | `null`, a boolean, a whole number of 64 bits, a string |
    /// | `list(1, 2)` | `[1,2]` |
    /// | `Put "k" 1` | `{"variant":["Put","k",1]}` |
    /// | `{key = "k"}` | `{"record":{"key":"k"}}` |
    /// | `(1, ⊥)` | `{"tuple":[1,{"elsewhere":null}]}` |
    pub fn to_json(&self) -> String {
        let mut text = format!(r#"{{"version":{VERSION},"value":"#);
        write(self, &mut text);
        text + "}"
    }

    /// Reads what [`Data::to_json`] writes, with any spacing.
    ///
    /// # Errors
    /// If it is anything else, is of a later version, or is past the size limit of a value.
    pub fn from_json(text: &str) -> Result<Self, DataError> {
        let mut reader = Reader { text, rest: text, words: 0 };
        let (mut has_version, mut value) = (false, None);
        for opening in ['{', ','] {
            reader.expect(opening)?;
            match reader.key()?.as_str() {
                "version" if !has_version => {
                    let version: i64 = reader.scalar("a version")?;
                    if version != VERSION {
                        return Err(DataError(format!(
                            "it has version {version}, and this release reads {VERSION}"
                        )));
                    }
                    has_version = true;
                }
                "value" if value.is_none() => value = Some(reader.value()?),
                _ => return Err(reader.expected("one `version` and one `value`")),
            }
        }
        reader.expect('}')?;
        value.filter(|_| reader.peek().is_none()).ok_or_else(|| reader.expected("the end"))
    }
}

pub fn write(data: &Data, out: &mut String) {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    // The values begun and not yet finished, each with how many of its parts are written.
    let (mut open, mut next) = (Vec::new(), Some(data));
    loop {
        if let Some(data) = next {
            let (opening, closing) = match data {
                Data::Unit => ("null".to_owned(), ""),
                Data::Bool(truth) => (truth.to_string(), ""),
                Data::Int(number) => (number.to_string(), ""),
                Data::Text(text) => (quoted(text), ""),
                Data::Elsewhere => (r#"{"elsewhere":null}"#.to_owned(), ""),
                Data::List(_) => ("[".to_owned(), "]"),
                Data::Variant(name, _) => (format!(r#"{{"variant":[{}"#, quoted(name)), "]}"),
                Data::Record(..) => (r#"{"record":{"#.to_owned(), "}}"),
                Data::Tuple(_) => (r#"{"tuple":["#.to_owned(), "]}"),
            };
            out.push_str(&opening);
            if !closing.is_empty() {
                open.push((data, 0, closing));
            }
        }
        let Some((whole, written, closing)) = open.last_mut() else { return };
        next = whole.parts().get(*written);
        if next.is_none() {
            out.push_str(closing);
            open.pop();
            continue;
        }
        if *written > 0 || matches!(whole, Data::Variant(..)) {
            out.push(',');
        }
        if let Data::Record(names, _) = whole {
            out.push_str(&quoted(names.get(*written).map_or("", String::as_str)));
            out.push(':');
        }
        *written += 1;
    }
}

struct Reader<'t> {
    text: &'t str,
    rest: &'t str,
    words: u32,
}

/// A value whose parts are being read.
enum Open {
    List,
    Variant(String),
    Record(Vec<String>),
    Tuple,
}

enum Begun {
    Whole(Data),
    Open(Open),
}

impl Reader<'_> {
    fn value(&mut self) -> Result<Data, DataError> {
        let mut open: Vec<(Open, Vec<Data>)> = Vec::new();
        loop {
            let (mut kind, mut parts) = match self.begin()? {
                Begun::Open(kind) => (kind, Vec::new()),
                Begun::Whole(data) => {
                    let Some((kind, mut parts)) = open.pop() else { return Ok(data) };
                    parts.push(data);
                    (kind, parts)
                }
            };
            while self.take(if matches!(kind, Open::Record(_)) { '}' } else { ']' }) {
                let data = self.close(kind, Parts(parts.into()))?;
                let Some(outer) = open.pop() else { return Ok(data) };
                (kind, parts) = outer;
                parts.push(data);
            }
            if !parts.is_empty() || matches!(kind, Open::Variant(_)) {
                self.expect(',')?;
            }
            if let Open::Record(names) = &mut kind {
                names.push(self.key()?);
            }
            open.push((kind, parts));
        }
    }

    fn begin(&mut self) -> Result<Begun, DataError> {
        self.words += 1;
        if self.words > VALUE_SIZE {
            return Err(DataError::too_large());
        }
        Ok(match self.peek() {
            Some('n') => Begun::Whole(self.scalar::<()>("null")?.into()),
            Some('t' | 'f') => Begun::Whole(Data::Bool(self.scalar("true or false")?)),
            Some('"') => Begun::Whole(Data::Text(self.scalar("a string")?)),
            Some('-' | '0'..='9') => Begun::Whole(Data::Int(self.scalar("a whole number of 64 bits")?)),
            _ if self.take('[') => Begun::Open(Open::List),
            _ if self.take('{') => match self.key()?.as_str() {
                "variant" => {
                    self.expect('[')?;
                    Begun::Open(Open::Variant(self.string("a constructor's name")?))
                }
                "record" => self.expect('{').map(|()| Begun::Open(Open::Record(Vec::new())))?,
                "tuple" => self.expect('[').map(|()| Begun::Open(Open::Tuple))?,
                "elsewhere" => {
                    self.scalar::<()>("null")?;
                    self.expect('}').map(|()| Begun::Whole(Data::Elsewhere))?
                }
                _ => return Err(self.expected("the key `variant`, `record`, `tuple` or `elsewhere`")),
            },
            _ => return Err(self.expected("a value")),
        })
    }

    fn close(&mut self, kind: Open, parts: Parts) -> Result<Data, DataError> {
        let data = match kind {
            Open::List => return Ok(Data::List(parts)),
            Open::Variant(name) => Data::Variant(name, parts),
            Open::Record(names) => Data::Record(names, parts),
            Open::Tuple => Data::Tuple(parts),
        };
        self.expect('}').map(|()| data)
    }

    fn key(&mut self) -> Result<String, DataError> {
        let key = self.string("a key")?;
        self.expect(':').map(|()| key)
    }

    fn string(&mut self, what: &str) -> Result<String, DataError> {
        if self.peek() == Some('"') { self.scalar(what) } else { Err(self.expected(what)) }
    }

    fn scalar<T: DeserializeOwned>(&mut self, what: &str) -> Result<T, DataError> {
        let mut scalars = serde_json::Deserializer::from_str(self.rest).into_iter();
        let Some(Ok(scalar)) = scalars.next() else { return Err(self.expected(what)) };
        self.rest = &self.rest[scalars.byte_offset()..];
        Ok(scalar)
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        self.rest.chars().next()
    }

    fn take(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn expect(&mut self, mark: char) -> Result<(), DataError> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn expected(&self, what: &str) -> DataError {
        DataError(format!("its JSON needs {what} near byte {}", self.text.len() - self.rest.len()))
    }
}

impl DataError {
    pub(crate) fn too_large() -> Self {
        Self(format!("it is past the value size limit of {VALUE_SIZE} words"))
    }
}
