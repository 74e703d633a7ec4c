//! Bindings of the sequential study type.

use extendr_api::prelude::*;

extendr_module! {
    mod sequential;
}
