//! The rates at which joint decoding fails and miscorrects, beside the bound of Schmidt, Sidorenko and Bossert.

#[path = "../tests/suite/joint_trials.rs"]
mod joint_trials;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/words.rs"]
mod words;

fn main() {
    println!("| code | L | t | frames | failed | bound | wrong |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (name, text, q, depth, count, frames) in [
        ("RS(15,7)", "ring='GF(16)';n=15;checks=8", 16.0, 3, 6, 200_000),
        ("RS(15,7)", "ring='GF(16)';n=15;checks=8", 16.0, 2, 5, 200_000),
        ("RS(15,7) over GR(4,4)", "ring='Z4';family='grs';n=15;k=7", 16.0, 3, 6, 100_000),
        ("RS(11,8) over GF(256)", "ring='GF(256)';n=11;checks=3", 256.0, 2, 2, 200_000),
        ("CCSDS", "ccsds-255-223", 256.0, 3, 24, 400_000),
        ("CCSDS", "ccsds-255-223", 256.0, 5, 26, 20_000),
    ] {
        let bound = joint_trials::bound(q, words::code(text), depth, count);
        let [failed, wrong] =
            joint_trials::losses(text, depth, count, frames).map(|own| own as f64 / frames as f64);
        println!(
            "| {name} | {depth} | {count} | {frames} | {failed:.1e} | {bound:.1e} | {wrong:.1e} |"
        );
    }
}
