//! Bindings of the survival study type.

use extendr_api::prelude::*;

extendr_module! {
    mod survival;
}
