//! Near misses among names.

/// Longer names are not compared: the distance is quadratic in length.
const LONGEST: usize = 64;

/// The candidate that `name` is most likely a misspelling of, unless too much is `reported` for it to be shown.
pub fn suggestion<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
    reported: usize,
) -> Option<String> {
    if reported >= crate::limits::DIAGNOSTICS {
        return None;
    }
    let length = name.chars().count();
    let allowed = if length < 2 { 0 } else { length.div_ceil(4).min(3) };
    // One changed letter makes a short word a different word, unless the two start alike.
    let initial = |name: &str| name.chars().next().map(|first| first.to_ascii_lowercase());
    let candidates = candidates.filter(|candidate| length > 4 || initial(candidate) == initial(name));
    let near = candidates.filter_map(|candidate| Some((distance(name, candidate)?, candidate)));
    near.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate.to_owned())
}

/// Whether two parties' names look like one name and a slip, rather than `p` and `q` or `node1` and `node2`.
pub fn looks_like_slip(name: &str, other: &str) -> bool {
    let stem =
        |name: &'_ str| name.trim_end_matches(|c: char| c.is_numeric() || c.is_uppercase() || c == '_').len();
    let is_series = name[..stem(name)] == other[..stem(other)] && stem(name) > 0
        || name
            .rsplit_once('_')
            .zip(other.rsplit_once('_'))
            .is_some_and(|(a, b)| a.0 == b.0 && a.1.len() < 3);
    let letters = |name: &str| name.chars().filter(|c| !c.is_numeric()).count();
    let shortest = letters(name).min(letters(other));
    !is_series
        && distance(name, other).is_some_and(|distance| distance == 0 || (distance == 1 && shortest >= 3))
}

fn distance(name: &str, other: &str) -> Option<usize> {
    let is_comparable = name != other && name.len() <= LONGEST && name.len().abs_diff(other.len()) <= 6;
    is_comparable.then(|| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()))
}
