//! Any bytes are refused or read as rows, which then survive being written, merged and plotted.
#![no_main]

use ringfec::sim::{csv_header, csv_line, merge, merge_each_run, plot, read_csv};

const ROW: &str = "1,ab,z4,7,4,8,symmetric,hard,0,1,2,false,0.1,100,3,2,1,4,5,,,,,,0.03,0.3,1,1,";

/// The index of a field, and what to put there.
type Change<'a> = (u8, &'a [u8]);

libfuzzer_sys::fuzz_target!(|input: (Vec<Vec<Change>>, u8, &[u8])| {
    let (rows, delimiter, tail) = input;
    check(tail);
    // Chance alone would never spell a header, so the rest are sound rows with some fields replaced.
    let delimiter = b",;\t"[usize::from(delimiter % 3)];
    let mut text = csv_header().replace(',', &char::from(delimiter).to_string()).into_bytes();
    for changes in rows {
        let mut fields = Vec::from_iter(ROW.split(',').map(str::as_bytes));
        let count = fields.len();
        changes.iter().for_each(|&(column, field)| fields[usize::from(column) % count] = field);
        text.extend(fields.join(&delimiter));
        text.push(b'\n');
    }
    check(&text);
    check(&[&text, tail].concat());
});

fn check(text: &[u8]) {
    let Ok(rows) = read_csv(text) else { return };
    let written = csv_header() + &String::from_iter(rows.iter().map(csv_line));
    let Ok(again) = read_csv(written.as_bytes()) else { panic!("cannot read back {written}") };
    assert_eq!(rows.len(), again.len());
    for (row, again) in rows.iter().zip(&again) {
        assert_eq!(
            (&row.code, &row.shards, row.counts),
            (&again.code, &again.shards, again.counts)
        );
    }
    if let Ok(merged) = merge(rows.clone()) {
        assert_eq!(Ok(merged), merge_each_run(rows.clone()));
    }
    if let Ok(svg) = plot(&rows) {
        assert!(!svg.chars().any(|it| it.is_control() && it != '\n') && !svg.contains("<script"));
    }
}
