//! Suggestions for a misspelt word.

/// The candidate that `word` most looks like a slip for, if any.
pub fn closest<Candidate: AsRef<str>>(
    word: &str,
    candidates: impl IntoIterator<Item = Candidate>,
) -> Option<Candidate> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let spelling = strsim::normalized_damerau_levenshtein(&word, &candidate);
        let is_part = word.len().min(candidate.len()) >= 3
            && (candidate.contains(&word) || word.contains(&candidate));
        if is_part { 0.6 + 0.4 * spelling } else { spelling }
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate.as_ref()), candidate));
    scored
        .filter(|(likeness, _)| *likeness >= 0.6)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

/// Whether `word` is so near to `meant` that it can hardly be another word: one slip in four
/// letters, and two at most.
pub fn is_slip(word: &str, meant: &str) -> bool {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    strsim::damerau_levenshtein(&word, meant) <= meant.len().div_ceil(4).min(2)
}
