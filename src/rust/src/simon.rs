//! Bindings of the simon study type.

use extendr_api::prelude::*;

extendr_module! {
    mod simon;
}
