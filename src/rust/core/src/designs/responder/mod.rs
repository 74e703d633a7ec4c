//! The responder study type.
