//! The bindings of the reader of delimited text.

use crate::gateway::{guard, Checked};
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use std::borrow::Cow;
use trialpower_core::delimited::{Column, Text};
use trialpower_core::error::Error;

fn text(bytes: &Robj) -> Checked<Text<'_>> {
    let missing = || Error("the text must be a raw vector".to_owned());
    Text::new(bytes.as_raw_slice().ok_or_else(missing)?)
}

fn separator(settings: Row) -> Checked<u8> {
    let choices = [",", ";", "\t", "|", " "].map(|text| (text, text.as_bytes()[0]));
    settings.choice("separator", &choices)
}

/// For each `separator`, the cells of each of the first `rows` records.
#[extendr]
fn rs_delimited_preview(bytes: Robj, settings: Robj) -> List {
    guard(|| {
        let text = text(&bytes)?;
        let preview = |settings: Row| {
            let rows = text.preview(separator(settings)?, settings.count("rows")? as usize)?;
            Ok(List::from_values(rows.iter().map(Strings::from_values)))
        };
        Ok(List::from_values(map_rows(&settings, preview)?))
    })
}

/// The `columns` below the record `header`, and what else the file showed. Rows count from 1. A
/// column of few labels is a list of their `values`, and of each row's `indices` among them.
#[extendr]
fn rs_delimited_read(bytes: Robj, settings: Robj) -> List {
    guard(|| {
        let (text, settings) = (text(&bytes)?, Table::new(&settings)?);
        let settings = settings.first();
        let table = text.table(
            separator(settings)?,
            settings.count("header")?.saturating_sub(1) as usize,
            settings.count("most_rows")? as usize,
        )?;
        let decimal_mark = settings.choice("decimal_mark", &[(".", b'.'), (",", b',')]);
        let write = |(index, column): (usize, Column)| -> Robj {
            let text = |row| {
                table
                    .text(row, index)
                    .unwrap_or(Cow::Borrowed(<&str>::na()))
            };
            match column {
                Column::Integers(values) => {
                    let integer = |&x: &f64| if x.is_nan() { i32::na() } else { x as i32 };
                    values.iter().map(integer).collect_robj()
                }
                Column::Numbers(values) => {
                    let number = |&x: &f64| if x.is_nan() { f64::na() } else { x };
                    values.iter().map(number).collect_robj()
                }
                Column::Flags(flags) => flags.into_iter().map(Rbool::from).collect_robj(),
                Column::Labels { firsts, indices } => list!(
                    values = Strings::from_values(firsts.into_iter().map(text)),
                    indices = indices.iter().map(|&i| i32::from(i) + 1).collect_robj()
                )
                .into(),
                Column::Texts => Strings::from_values((0..table.rows()).map(text)).into(),
            }
        };
        let columns = table.columns(decimal_mark.ok()).into_iter().enumerate();
        let numbered = |rows: &[usize]| rows.iter().map(|&row| row as f64 + 1.0).collect_robj();
        Ok(list!(
            columns = List::from_values(columns.map(write)),
            overfull_row = numbered(table.overfull_row.as_slice()),
            is_first_quoted = table.is_first_column_quoted(),
            comments = table.comments as f64,
            marked_rows = numbered(&table.marked_rows)
        ))
    })
}

extendr_module! {
    mod delimited;
    fn rs_delimited_preview;
    fn rs_delimited_read;
}
