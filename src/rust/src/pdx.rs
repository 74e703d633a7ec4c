//! Bindings of the pdx study type.

use extendr_api::prelude::*;

extendr_module! {
    mod pdx;
}
