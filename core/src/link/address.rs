//! Finds a link's parts in text that has been through mail, chat and Markdown.

use percent_encoding::percent_decode_str;

use super::LinkError;

/// How the names of the parameters that trackers append begin.
const TRACKERS: [&str; 8] = ["utm_", "fbclid", "gclid", "msclkid", "mc_", "igshid", "_hs", "ref"];

/// The form, and what follows its `=`.
pub fn split(link: &str) -> (&str, &str) {
    let bare = at_equals(link.trim_start());
    let is_bare = matches!(bare.0, "example" | "code") || version(bare.0).is_some();
    link.split_once('#').filter(|_| !is_bare).map_or(bare, |(_, fragment)| at_equals(fragment))
}

/// The 2 of `v2`.
pub fn version(form: &str) -> Option<u32> {
    form.strip_prefix('v')?.parse().ok()
}

/// The base64 that a payload starts with. Mail wraps long links, and Markdown escapes `_`.
pub fn digits(payload: &str) -> String {
    let unescaped = percent_decode_str(payload).decode_utf8_lossy();
    let characters = unescaped.chars().filter(|&character| !character.is_whitespace() && character != '\\');
    characters.take_while(|&digit| digit.is_ascii_alphanumeric() || matches!(digit, '-' | '_')).collect()
}

pub fn example(payload: &str) -> Result<String, LinkError> {
    let unescaped = unescape(payload)?;
    let name = unescaped.split(['?', '&', '#']).next().unwrap_or_default();
    Ok(name.trim_end_matches(|character: char| !character.is_alphanumeric()).to_owned())
}

/// Source may hold any character, so only what cannot be part of a program is taken off.
pub fn code(payload: &str) -> Result<String, LinkError> {
    let payload = without_trackers(payload);
    let source = unescape(payload.trim_end_matches(['.', ',', '!', '?', ':']))?;
    let ends_in_comment = source.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains('#'));
    let source = if ends_in_comment { unescape(payload)? } else { source };
    Ok(source.trim_start_matches('\u{feff}').to_owned())
}

fn at_equals(text: &str) -> (&str, &str) {
    let signs = ["=", "%3D", "%3d"].into_iter().filter_map(|sign| text.split_once(sign));
    signs.min_by_key(|(form, _)| form.len()).unwrap_or((text, ""))
}

/// Cuts off a run of `?name=value` and `&name=value` at the end, from the first that a tracker added.
fn without_trackers(payload: &str) -> &str {
    let is_plain = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.%+".contains(c));
    let (mut rest, mut kept) = (payload, payload);
    while let Some((before, parameter)) = rest.rsplit_once(['?', '&'])
        && let Some((name, value)) = parameter.split_once('=')
        && is_plain(name)
        && is_plain(value)
    {
        rest = before;
        if TRACKERS.iter().any(|tracker| name.starts_with(tracker)) {
            kept = before;
        }
    }
    kept
}

fn unescape(payload: &str) -> Result<String, LinkError> {
    percent_decode_str(payload).decode_utf8().map(String::from).map_err(|_| {
        LinkError("This link is cut short or damaged: its percent-encoding is not UTF-8 text.".to_owned())
    })
}
