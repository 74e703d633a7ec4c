//! The wilcox study type.
