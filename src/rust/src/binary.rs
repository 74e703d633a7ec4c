//! Bindings of the binary study type.

use extendr_api::prelude::*;

extendr_module! {
    mod binary;
}
