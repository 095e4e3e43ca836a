//! "Did you mean".

/// The candidate that `typed` is most likely a slip for. Ties go to the first in the alphabet, so
/// that the order of the candidates doesn't matter.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 100;
    if typed.len() > LONGEST_NAME {
        return None;
    }
    let folded = typed.to_lowercase();
    let tolerance = (typed.len() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|&name| name != typed && name.len().abs_diff(typed.len()) <= tolerance)
        .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= tolerance && distance < typed.len())
        .min()
        .map(|(_, name)| name)
}

/// A remedy that offers the [`closest`] candidate.
pub fn did_you_mean<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(typed, candidates).map(|name| format!("did you mean `{name}`?"))
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn finds_slips_and_ignores_strangers() {
        let names = ["counter", "INT_CTRL", "lda"];
        assert_eq!(closest("conuter", names), Some("counter"));
        assert_eq!(closest("int_ctrl", names), Some("INT_CTRL"));
        assert_eq!(closest("brightness", names), None);
    }
}
