//! What can be chosen about a decoder, apart from its backend.

/// How the errors in one component of the ring are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The layered method, or a shortcut that gives its answers.
    Fastest,
    Layered,
    BerlekampMassey,
    Transform,
}

impl Method {
    #[inline(always)]
    pub const fn is_layered(self) -> bool {
        matches!(self, Self::Fastest | Self::Layered)
    }
}

/// Which error patterns are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// v errors and e erasures with 2 v + e <= r.
    Hamming,
    /// Lee weight within the code's Lee radius.
    Lee,
    /// 2 v + e <= r in each layer of each component.
    EachLayer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub method: Method,
    pub reach: Reach,
    /// A further limit on the number of errors, or on their Lee weight.
    pub max_errors: usize,
}

impl Settings {
    pub const fn new(method: Method) -> Self {
        Self { method, reach: Reach::Hamming, max_errors: usize::MAX }
    }

    pub const fn for_each_layer(self) -> Self {
        Self { method: Method::Layered, reach: Reach::EachLayer, ..self }
    }
}
