//! What all types that a certificate stores have in common.

/// Gives each item its bytes, and its JSON, in which an unknown field is an error.
macro_rules! stored {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        $item
    )*};
}

pub(crate) use stored;
