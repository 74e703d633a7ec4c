//! Bindings of the responder study type.

use extendr_api::prelude::*;

extendr_module! {
    mod responder;
}
