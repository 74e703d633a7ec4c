//! The binding of the stratified analysis of a binary endpoint.

use crate::gateway::{guard, note, or_na};
use crate::rows::{map_rows, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::binary::{Strata, Stratum};

#[extendr]
fn rs_binary_stratified(strata: Robj, settings: Robj) -> List {
    guard(|| {
        let strata = Strata::new(map_rows(&strata, |row| {
            Ok(Stratum {
                rates: [row.number("p_control")?, row.number("p_treatment")?],
                sizes: [row.number("n_control")?, row.number("n_treatment")?],
            })
        })?)?;
        let settings = Table::new(&settings)?;
        let z = strata.z(settings.first().number("margin")?)?;
        let interval = strata.interval(settings.first().number("conf_level")?)?;
        Ok(list!(
            z = or_na(z),
            note = note(&z),
            difference = strata.difference(),
            std_error = strata.std_error(),
            conf_low = interval[0],
            conf_high = interval[1]
        ))
    })
}

extendr_module! {
    mod binary_strata;
    fn rs_binary_stratified;
}
