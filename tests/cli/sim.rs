//! `sim`, `merge` and `plot`. The library's tests check the error rates themselves.

use crate::program::{Folder, run};

/// The values in one column of some CSV.
fn column(csv: &str, name: &str) -> Vec<String> {
    let mut lines = csv.lines().map(|line| line.split(','));
    let index = lines.next().unwrap().position(|title| title == name).unwrap();
    lines.map(|mut line| line.nth(index).unwrap().into()).collect()
}

#[test]
fn the_csv_has_a_row_for_each_point() {
    let sim = |options: &str| run(&format!("sim z4-bch-7-4 --csv {options}"), "").text();
    let csv = sim("--channel symmetric --p 0,1 --max-frames 1e3 --seed 1");
    assert_eq!(column(&csv, "frames"), ["1000", "1000"]);
    assert_eq!(column(&csv, "frame_errors"), ["0", "1000"]);
    assert_eq!(column(&csv, "fer"), ["0e0", "1e0"]);

    let csv = sim("--channel awgn --ebn0 -0.1:0.3:0.1 --frame-errors 10");
    assert_eq!(column(&csv, "point"), ["-0.1", "0", "0.1", "0.2", "0.3"]);
    assert_eq!(column(&csv, "frames"), ["256"; 5]);
    assert_eq!(column(&sim("--ebn0 0.3"), "seed"), ["0"]);
    let alone = sim("--ebn0 0.3 --frame-errors 10 --threads 3");
    assert_eq!(column(&alone, "failures"), column(&csv, "failures")[4..]);

    let channels = [
        ("--channel erasure --p 0.5", "erasure"),
        ("--channel plus-minus-one --p 0.5", "plus-minus-one"),
        ("--channel burst --burst-length 3 --p 0.5", "burst-3"),
        ("--ebn0 1 --modulation 4PAM", "awgn-4pam"),
    ];
    for (options, channel) in channels {
        assert_eq!(column(&sim(options), "channel"), [channel]);
    }
}

#[test]
fn the_table_has_the_counts_of_the_csv_between_comments() {
    let arguments =
        "sim z4-bch-7-4 z9-bch-8-2 --ebn0 2,3 --decoder hard,lee,gmd,chase-2 --max-frames 300";
    let table = run(arguments, "").text();
    let csv = run(&format!("{arguments} --csv"), "").text();
    let rows = table.lines().filter(|line| !line.starts_with('#'));
    let errors = Vec::from_iter(rows.map(|row| row.split_whitespace().nth(3).unwrap()));
    assert_eq!(errors, column(&csv, "frame_errors"));
    assert_eq!((errors.len(), table.matches("Eb/N0").count()), (16, 8));
}

#[test]
fn shards_merge_and_plot() {
    let folder = Folder::new();
    let sim = "sim z4-bch-7-4 --p 0.1,0.2 --max-frames 3000 --csv";
    let whole = folder.run(&format!("{sim} --plot whole.svg"), "").text();
    for (file, options) in [("a", "1/2"), ("b", "2/2"), ("c", "2/2 --seed 1")] {
        folder.run(&format!("{sim} -o {file} --shard {options}"), "").exits(0);
    }
    let merged = folder.run("merge b a --plot merged.svg", "").text();
    assert_eq!(column(&merged, "frame_errors"), column(&whole, "frame_errors"));
    assert_eq!(folder.read("merged.svg"), folder.read("whole.svg"));
    assert_eq!(folder.run("plot a b", "").text(), folder.read("whole.svg"));
    assert!(folder.run("merge a", "").exits(0).stderr.contains("only 1 of the 2 shards"));
    folder.run("merge a b a", "").refuses("shard 1/2 is there twice");
    folder.run("merge a c", "").refuses("different runs");
    folder.run("merge a b -o a", "").refuses("the same file");
    folder.run("merge a whole.svg", "").refuses("whole.svg: there is no column");
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let cases = [
        ("", "--p"),
        ("--channel awgn --p 0.1", "takes --ebn0"),
        ("--channel erasure --ebn0 1", "takes --p"),
        ("--p 0.1 --burst-length 2", "--channel burst"),
        ("--p 0.1 --decoder chase", "needs reliabilities"),
        ("--p 0.1 --decoder soft", "hard, lee, gmd"),
        ("--p 0.1 --max-frames 0.5", "a whole number"),
        ("--p 0.1 --shard 0/2", "from 1 to N"),
        ("--p 0.1 --plot a.png", "end in .svg"),
        ("--p nan", "not a number"),
        ("--ebn0 1:2", "FROM:TO:STEP"),
        ("--ebn0 1:2:0", "do not lead"),
        ("--ebn0 2:1:1", "do not lead"),
        ("--ebn0 0:1:1e-300", "at most 10000 points"),
    ];
    for (options, cause) in cases {
        assert!(run(&format!("sim z4-bch-7-4 {options}"), "").refuses(cause).stdout.is_empty());
    }
}

#[test]
#[cfg(unix)]
fn an_interrupt_prints_what_has_been_counted() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Command;

    let folder = Folder::new();
    let endless = "sim z4-bch-7-4 --p 0.1,0.2 --max-frames 1e18 --threads 1 --csv";
    let mut child = folder.command(endless).spawn().unwrap();
    // The header comes once the handler is in place.
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    let mut csv = String::new();
    stdout.read_line(&mut csv).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    stdout.read_to_string(&mut csv).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(column(&csv, "interrupted"), ["true"]);
}
