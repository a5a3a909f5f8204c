//! Stored results: their limits, the names in them, and what spreadsheets do to them.

use ringfec::sim::{MAX_CSV_BYTES, MAX_CSV_LINE_BYTES, MAX_CSV_ROWS, ResultsError, read_csv};

use crate::program::{Folder, Run, run};

/// As the first release wrote it.
const STORED: &str = "\
format,run,code,n,k,message_bits,channel,decoder,seed,shards,shard_count,interrupted,point,frames,\
frame_errors,failures,miscorrections,symbol_errors,bit_errors,fer,fer_low,fer_high,ser,ber,theory_fer,\
uncoded_fer,seconds,decode_seconds,decoder_mbps
1,a1f0,=1+1.toml,7,4,8,symmetric,hard,0,1,1,false,0.25,1000000,500,300,200,900,1100,5e-4,,,,,5.5e-1,,0.500000,0.250000000,32.000
";

fn header_and_row() -> (&'static str, &'static str) {
    STORED.split_at(STORED.find('\n').unwrap() + 1)
}

#[test]
fn what_spreadsheets_save_is_read() {
    let rows = read_csv(STORED.as_bytes()).unwrap();
    assert_eq!(
        (&*rows[0].code, rows[0].counts.frames, rows[0].point),
        ("=1+1.toml", 1_000_000, 0.25)
    );
    let european = STORED.replace(',', ";").replace("0.", "0,").replace("5.5e-1", "5,50E-01");
    let variants = [
        STORED.replace("false", "FALSE"),
        STORED.replace(',', ", "),
        format!("{0}{STORED}{0}", "\n".repeat(2 * MAX_CSV_LINE_BYTES)),
        STORED.replace("false", "False").replace(",1100,", ",1100.0,"),
        STORED.replace("1000000", "1e+06").replace(",,0.5", ",NA,0.5"),
        format!("\u{FEFF}{}", STORED.replace('\n', ",,\r\n")) + ",,,,\r\n",
        format!("sep=;\n{}", european.replace("false", "FALSCH")),
        format!("Results\r\r{}", STORED.replace('\n', "\r").replace("format,run", "Format, Run")),
        STORED.replace(",0.25,", ",\"0,25\","),
    ];
    for variant in variants {
        assert_eq!(read_csv(variant.as_bytes()).as_ref(), Ok(&rows), "{variant}");
    }
    let tabs = format!("\u{FEFF}{}", STORED.replace(',', "\t"));
    let utf16 = Vec::from_iter(tabs.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(read_csv(&utf16[..]), Ok(rows));
    for doubtful in ["1.23457E+11", "1.000", "\"1,000\""] {
        run("merge -", STORED.replace("1000000", doubtful)).refuses("line 2: `frames` cannot be");
    }
    run("merge -", &STORED[..STORED.len() - 30]).refuses("line 2 ends before");
}

#[test]
fn input_past_a_limit_is_refused() {
    let (header, row) = header_and_row();
    assert_eq!(read_csv(std::io::repeat(0)), Err(ResultsError::LineTooLong { line: 1 }));
    let open_quote = format!("{STORED}\"{}", "a\n".repeat(MAX_CSV_LINE_BYTES));
    assert_eq!(read_csv(open_quote.as_bytes()), Err(ResultsError::LineTooLong { line: 3 }));
    let long_rows =
        format!("{header}{}", row.replace("a1f0", &"a".repeat(9999)).repeat(MAX_CSV_BYTES / 9999));
    assert_eq!(read_csv(long_rows.as_bytes()), Err(ResultsError::TooLarge));

    let folder = Folder::new()
        .with("one", STORED)
        .with("most", header.to_owned() + &row.repeat(MAX_CSV_ROWS));
    folder.run("merge most", "").refuses("there twice");
    folder
        .run("plot one most", "")
        .refuses("most: the results have more rows than the limit of 100000");
}

#[test]
fn many_runs_are_plotted() {
    let (header, row) = header_and_row();
    let own =
        |index| row.replace("a1f0", &format!("{index}")).replace("=1+1", &format!("c{index}"));
    let svg = run("plot -", header.to_owned() + &String::from_iter((0..3000).map(own))).text();
    assert_eq!(svg.matches(".toml, hard").count(), 3000);
}

#[test]
#[cfg(unix)]
fn a_name_stays_text() {
    let names =
        ["=1+1.toml", "+a", "@b", "-c", "\td", "'=e", "f\ng", "h\u{1B}[2J\u{1}", "<i>&\",j"];
    for name in names {
        let folder = Folder::new().with(name, "ring = 'Z4'\nn = 7\nt = 1\ndescription = \"k\\nl\"");
        let text = |arguments: &str| {
            let child = folder.command(arguments).args(["--", name]).spawn().unwrap();
            Run::of(arguments, child, b"").text()
        };
        let csv = text("sim --p 0.1 --csv --plot rates.svg");
        assert_eq!(read_csv(csv.as_bytes()).unwrap()[0].code, name);
        let field = csv.split_once('\n').unwrap().1.splitn(3, ',').last().unwrap();
        assert!(!field.trim_start_matches('"').starts_with(['=', '+', '-', '@', '\t']), "{csv}");

        let table = text("sim --p 0.1");
        let svg = folder.read("rates.svg");
        let info = text("info");
        assert_eq!(table.lines().filter(|line| !line.starts_with('#')).count(), 1, "{table}");
        assert!(!svg.contains("<i>") && info.lines().all(|line| line.len() > 22), "{info}");
        assert!(!(table + &svg + &info).chars().any(|it| it.is_control() && it != '\n'), "{name}");
    }
    assert!(run("merge -", STORED).text().contains(",'=1+1.toml,"));
}
