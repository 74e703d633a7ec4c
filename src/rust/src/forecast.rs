//! Bindings of the forecast of a running trial's events.

use crate::gateway::{guard, Checked};
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::forecast::{EntryRate, Forecast, Patient, Status};
use trialpower_core::engine::stream::stream;
use trialpower_core::error::{ensure, Error};

fn patient(row: Row) -> Checked<Patient> {
    Ok(Patient {
        entry: row.number("entry")?,
        time: row.number("time")?,
        status: match (row.flag("event"), row.flag("lost")) {
            (true, _) => Status::Event,
            (false, true) => Status::Lost,
            (false, false) => Status::AtRisk,
        },
    })
}

/// The posterior of a data cut, which R holds by a pointer. Entries count from the cut.
#[extendr]
fn rs_forecast_fit(patients: Robj, settings: Robj) -> List {
    guard(|| {
        let settings = Table::new(&settings)?;
        let settings = settings.first();
        let rate = match settings.optional("enroll_rate") {
            Some(rate) => EntryRate::Known(rate),
            None => EntryRate::Recent {
                last: settings.number("last_quarter")?,
                before: settings.number("quarter_before")?,
                months: settings.number("quarter")?,
            },
        };
        let to_enrol = settings.count("to_enrol")? as usize;
        Ok(ExternalPtr::new(Forecast::new(
            &map_rows(&patients, patient)?,
            to_enrol,
            rate,
        )?))
    })
}

/// For `count` replicates from number `first`, in turn: the month of each of the `further` events,
/// and that of the last entry.
#[extendr]
fn rs_forecast_months(fit: Robj, settings: Robj) -> List {
    guard(|| {
        let forecast = ExternalPtr::<Forecast>::try_from(fit)
            .map_err(|_| Error("not a fitted forecast".to_owned()))?;
        let settings = Table::new(&settings)?;
        let settings = settings.first();
        let further: Vec<_> = settings
            .vector("further")?
            .iter()
            .map(|&count| count as usize)
            .collect();
        ensure(
            !further.contains(&0) && further.windows(2).all(|pair| pair[0] < pair[1]),
            "the counts must rise from 1",
        )?;
        let (seed, first) = (settings.number("seed")? as i64, settings.count("first")?);
        let (mut events, mut months) = (Vec::new(), Vec::new());
        for replicate in first..first + settings.count("count")? {
            forecast.replicate(
                &further,
                &mut stream(seed, replicate),
                &mut events,
                &mut months,
            );
        }
        Ok(months)
    })
}

extendr_module! {
    mod forecast;
    fn rs_forecast_fit;
    fn rs_forecast_months;
}
