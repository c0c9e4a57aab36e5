//! The known name that is nearest to a mistyped one.

/// No name is this long, and the distance takes quadratic time.
const MAX_NAME_BYTES: usize = 40;

/// What to add to the refusal of `word`: the nearest of `names`, or nothing if none is near.
pub fn hint<'n>(word: &str, names: impl IntoIterator<Item = &'n str>) -> String {
    if !(2..=MAX_NAME_BYTES).contains(&word.len()) {
        return String::new();
    }
    let word = word.to_ascii_lowercase();
    (names.into_iter())
        .map(|name| (strsim::osa_distance(&word, name), name))
        .filter(|&(distance, _)| distance <= (word.len() + 1) / 3)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, name)| format!("; did you mean '{name}'?"))
}

/// The same for a name that is called in an expression.
pub(crate) fn function_hint(word: &str) -> String {
    if crate::commands().any(|it| it.is_named(word.as_bytes())) {
        return format!("; {word} is a command, and cannot be part of an expression");
    }
    let functions = kuttaka::table::rows().filter(|row| row.is_function());
    hint(
        word,
        functions.flat_map(|row| row.aliases.iter().copied().chain([row.name])),
    )
}
