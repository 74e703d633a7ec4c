//! Bindings of the crm study type.

use extendr_api::prelude::*;

extendr_module! {
    mod crm;
}
