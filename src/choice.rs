//! Options by name, as every front end spells them.

use std::str::FromStr;

use crate::error::{Error, Fault};
use crate::outline::Grid;
use crate::smooth::{Inflections, Kinks, Lines, Method};
use crate::words::unknown;

/// One of a few named values.
pub(crate) trait Choice: Copy + 'static {
    const ALL: &[(&str, Self)];

    fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|choice| choice.0 == name).map(|choice| choice.1);
        found.ok_or_else(|| unknown("value", name, Self::ALL.iter().map(|choice| choice.0)))
    }
}

impl Choice for Grid {
    const ALL: &[(&str, Self)] =
        &[("auto", Self::Auto), ("whole", Self::Whole), ("none", Self::None)];
}

impl Choice for Method {
    const ALL: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("nodes", Self::Nodes),
        ("handles", Self::Handles),
        ("least", Self::Least),
    ];
}

impl Choice for Inflections {
    const ALL: &[(&str, Self)] =
        &[("leave", Self::Leave), ("balance", Self::Balance), ("flatten", Self::Flatten)];
}

impl Choice for Kinks {
    const ALL: &[(&str, Self)] = &[("leave", Self::Leave), ("fix", Self::Fix)];
}

impl Choice for Lines {
    const ALL: &[(&str, Self)] = &[("leave", Self::Leave), ("ease", Self::Ease)];
}

macro_rules! parse_by_name {
    ($($choice:ty),*) => {$(
        /// From the variant's name in lower case.
        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::named(name).map_err(|cause| Fault::refused(cause).alone())
            }
        }
    )*};
}

parse_by_name!(Grid, Method, Inflections, Kinks, Lines);
