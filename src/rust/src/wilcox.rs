//! Bindings of the wilcox study type.

use extendr_api::prelude::*;

extendr_module! {
    mod wilcox;
}
