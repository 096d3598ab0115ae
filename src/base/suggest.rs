//! Near names for a misspelt one.

/// "did you mean `x`?" for the candidate nearest to `name`, if any is near enough.
pub(crate) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let length = name.chars().count();
    if length > 64 {
        return None;
    }
    let lower = name.to_lowercase();
    let (distance, nearest) = candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len() <= 256)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .min()?;
    (distance <= (length + 1) / 3).then(|| format!("did you mean `{nearest}`?"))
}

#[cfg(test)]
mod tests {
    use super::did_you_mean;

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(did_you_mean("rte", ["get", "ret"]).unwrap(), "did you mean `ret`?");
        assert_eq!(did_you_mean("mfix", ["fix", "Mfix"]).unwrap(), "did you mean `Mfix`?");
        assert_eq!(did_you_mean("y", ["x"]), None);
        assert_eq!(did_you_mean("banana", ["handle"]), None);
    }
}
