//! What the checker of a front end reports.

/// The type of each top-level definition, by name.
pub(super) type Definitions = Vec<(String, String)>;

/// What a checker finds, as text.
pub(super) struct Typing {
    pub ty: String,
    pub definitions: Definitions,
}
