//! The languages that can be read.

/// The language of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// Our language, which includes the `.ltl` files of Acacia+, Lily, Spot, Strix and Spin.
    Ltl,
    Tlsf,
    Spectra,
}
