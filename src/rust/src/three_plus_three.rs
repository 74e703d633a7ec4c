//! Bindings of the three_plus_three study type.

use extendr_api::prelude::*;

extendr_module! {
    mod three_plus_three;
}
