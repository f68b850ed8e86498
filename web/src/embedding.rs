//! `&embed` on a link asks for the compact stepper, to go in an iframe.

/// The engine is a worker, which needs the page's own origin; the way to the full page opens a tab.
const SANDBOX: &str = "allow-scripts allow-same-origin allow-popups allow-popups-to-escape-sandbox";

/// A fragment without its `&embed`, if it has one.
pub fn strip(fragment: &str) -> Option<String> {
    let mut parts: Vec<_> = fragment.split('&').collect();
    let is_flag = |part: &str| {
        let name = part.split('=').next().unwrap_or_default();
        name.trim_end_matches(|end: char| end.is_ascii_punctuation()) == "embed"
    };
    // After `&&` it is a variable, in a link that was written by hand.
    let place = (1..parts.len()).find(|&place| is_flag(parts[place]) && !parts[place - 1].is_empty())?;
    parts.remove(place);
    Some(parts.join("&"))
}

pub fn snippet(address: &str) -> String {
    let source = format!("{address}&embed").replace('&', "&amp;").replace('"', "&quot;");
    format!(
        "<iframe src=\"{source}\" title=\"He-λ playground\" width=\"100%\" height=\"520\" loading=\"lazy\" \
         sandbox=\"{SANDBOX}\"></iframe>"
    )
}

#[test]
fn the_flag_is_found_wherever_it_stands() {
    let stripped = ["#example=a&embed", "#example=a&embed).", "#example=a&embed=1&b=c"].map(strip);
    assert_eq!(stripped, ["#example=a", "#example=a", "#example=a&b=c"].map(|link| Some(link.to_owned())));
    assert_eq!(["#example=embed", "#code=a&&embed", "#example=a&embedded"].map(strip), [None, None, None]);
}
