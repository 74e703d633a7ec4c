use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The cells below the first line, with a bar between them.
fn rows(text: &str, separator: u8) -> Vec<String> {
    let text = Text::new(text.as_bytes()).unwrap();
    let table = text.table(separator, 0, 1000).unwrap();
    let row = |index| {
        let cells = table.row(index).iter().map(|&c| table.scanner.text(c));
        cells.collect::<Vec<_>>().join("|")
    };
    (0..table.rows()).map(row).collect()
}

fn columns(text: &str, decimal_mark: Option<u8>) -> Vec<Column> {
    let text = Text::new(text.as_bytes()).unwrap();
    text.table(b';', 0, 1000).unwrap().columns(decimal_mark)
}

#[test]
fn quoted_cells_hold_separators_marks_and_line_ends() {
    let text = "t,note,e\n1,\"a, \"\"b\"\"\",0\r\n2, \"c\nd, e, f\" ,1\n3,\"g \\\"h\\\", i\",1";
    assert_eq!(
        rows(text, b','),
        ["1|a, \"b\"|0", "2|c\nd, e, f|1", "3|g \"h\", i|1"]
    );
}

#[test]
fn stray_marks_are_text() {
    let text = "t,a,b\n1,x,\"5 cm\n2,x,y\n3,x,2\"\n4,\",\"\n5,\"Lost\" to us,y\n6,\"a \"b\", c\",y";
    let expected = [
        "1|x|\"5 cm",
        "2|x|y",
        "3|x|2\"",
        "4|\"|\"",
        "5|\"Lost\" to us|y",
        "6|a \"b\", c|y",
    ];
    assert_eq!(rows(text, b','), expected);
}

#[test]
fn a_short_row_keeps_its_quoted_comma_and_is_never_swallowed() {
    let text = "name,t,e,note\nA,1,0,x\n\"B, C\",2,1\nD,3,1,\"\nE,4,0\nF,5,1,\"\n";
    assert_eq!(
        rows(text, b','),
        ["A|1|0|x", "B, C|2|1", "D|3|1|\"", "E|4|0", "F|5|1|\""]
    );
}

#[test]
fn a_cell_too_many_is_never_merged_away() {
    let text = Text::new(b"a,b,c\n\"x\",1,\"y\"\n\"x\",1,5,\"y\"\n\"x\",2,\"y\"\n").unwrap();
    assert_eq!(text.table(b',', 0, 9).unwrap().overfull_row, Some(1));
}

#[test]
fn a_comment_is_a_line_that_is_no_row() {
    let text =
        Text::new(b"id,t,e\na,1,0\n# site 2, from here, on\n# padded,,\n#b,2,1\nc,3,1").unwrap();
    let table = text.table(b',', 0, 9).unwrap();
    assert_eq!((table.comments, table.marked_rows), (2, vec![3]));
}

#[test]
fn a_mark_that_could_be_of_thousands_needs_evidence() {
    let text = |rows: u8| Column::Labels {
        firsts: (0..rows.into()).collect(),
        indices: (0..rows).collect(),
    };
    let numbers = |values: &[f64]| Column::Numbers(values.to_vec());
    assert_eq!(columns("a\n1.250\n444", None), [text(2)]);
    assert_eq!(columns("a\n1.250", Some(b'.')), [numbers(&[1.25])]);
    assert_eq!(columns("a\n1.25", Some(b',')), [text(1)]);
    assert_eq!(
        columns("a;b;c;d\n1,250;0,5;1.250;007", None),
        [numbers(&[1.25]), numbers(&[0.5]), text(1), text(1)]
    );
}

#[test]
fn a_stray_byte_changes_nothing_else() {
    let text = Text::new(b"\xef\xbb\xbf\xc3\xa9,\xe9\x80\xc3\xa9\r1\0\0,2\r").unwrap();
    assert_eq!(text.preview(b',', 9).unwrap(), [["é", "é€é"], ["1", "2"]]);
    assert!(Text::new(&[&b"a\n1\n"[..], &[0; 512]].concat()).is_err());
}

/// `PROPTEST_CASES` sets the length of the run.
fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A table whose numbers must survive the notes in the column at `place`.
fn check_numbers(notes: &[String], place: usize, quote: &str) -> Result<(), TestCaseError> {
    let line = |mut cells: Vec<String>, note: &str| {
        cells.insert(place, note.to_owned());
        cells.join(",") + "\n"
    };
    let names = ["time", "event", "note"].map(|name| format!("{quote}{name}{quote}"));
    let mut text = line(names[..2].to_vec(), &names[2]);
    for (row, note) in notes.iter().enumerate() {
        text += &line(vec![format!("{row}.5"), format!("{}", row % 2)], note);
    }
    let text = Text::new(text.as_bytes()).unwrap();
    let table = text.table(b',', 0, 1000).unwrap();
    prop_assert_eq!(table.overfull_row, None);
    let times = (0..notes.len()).map(|row| row as f64 + 0.5).collect();
    prop_assert_eq!(
        &table.columns(None)[usize::from(place == 0)],
        &Column::Numbers(times)
    );
    Ok(())
}

fn notes(pattern: &'static str) -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(pattern, 4..12)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_bytes_are_read_or_refused_and_no_line_is_made_up(
        bytes in prop::collection::vec(prop::sample::select(&b"\"\"\\,;\t \n\r#1.ea\xff"[..]), 0..60),
        separator in prop::sample::select(&b",;\t "[..]),
        header in 0..3_usize,
    ) {
        let text = Text::new(&bytes).unwrap();
        text.preview(separator, 5).unwrap();
        let table = text.table(separator, header, 1000).unwrap();
        prop_assert!(table.rows() <= bytes.iter().filter(|b| b"\r\n".contains(b)).count());
        for column in 0..table.columns(None).len() {
            let texts = (0..table.rows()).filter_map(|row| table.text(row, column));
            prop_assert!(texts.map(|text| text.chars().count()).sum::<usize>() <= bytes.len());
        }
    }

    #[test]
    fn unquoted_notes_change_no_number(notes in notes("[\"\"\\\\a1 #]{0,5}"), place in 0..3_usize) {
        check_numbers(&notes, place, "")?;
    }

    #[test]
    fn quoted_notes_change_no_number(
        notes in notes("[\"\\\\a ,\n#]{0,6}"),
        place in 0..3_usize,
        escape in prop::sample::select(&["\"\"", "\\\""][..]),
    ) {
        // write.table() leaves a backslash as it is, so beside line ends it can be read two ways.
        let has = |byte: char| notes.iter().any(|note| note.contains(byte));
        let escape = if has('\n') && has('\\') { "\"\"" } else { escape };
        // One plain note shows that the writer quotes the column.
        let notes = [vec!["a".to_owned()], notes].concat();
        let quote = |note: &String| format!("\"{}\"", note.replace('"', escape));
        check_numbers(&notes.iter().map(quote).collect::<Vec<_>>(), place, "\"")?;
    }

    #[test]
    fn a_number_reads_back_to_the_last_bit(x in -1e14..1e14_f64, power in -300..0_i32) {
        let values = [x.trunc() + 0.5, x * 10_f64.powi(power)];
        let text = format!("a\n{}\n{:e}", values[0], values[1]);
        for text in [text.replace('.', ","), text] {
            prop_assert_eq!(columns(&text, None), [Column::Numbers(values.to_vec())]);
        }
    }
}
