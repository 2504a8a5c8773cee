//! Why a text is not a quantity.

#[derive(Debug)]
pub(crate) struct QuantityError {
    pub cause: String,
    pub fix: Option<String>,
}
