//! Decodes CCSDS codeblocks of depth 5 from standard input, and writes the transfer frames of those
//! that can be corrected to standard output as they arrive.
//!
//! A codeblock is the 1,275 bytes that follow a sync marker, once they are derandomised.
//!
//! ```text
//! cargo run --release --example ccsds_frames < codeblocks.bin > frames.bin
//! ```

use std::error::Error;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use ringfec::catalogue::Ccsds255_223;
use ringfec::frames::{FrameDecoder, Layout, Stream};
use ringfec::{Code, Outcome, Tally};

const DEPTH: usize = 5;

fn decode(mut input: impl BufRead, mut output: impl Write) -> Result<Tally, Box<dyn Error>> {
    let layout = Layout::new().interleaved(DEPTH);
    let decoder = FrameDecoder::new(Ccsds255_223::new().decoder(), layout)?;
    let sizes = decoder.sizes();
    let mut stream = Stream::new(decoder, vec![0; 50 * sizes.frame_bytes])?;
    loop {
        let mut chunk = input.fill_buf()?;
        let length = chunk.len();
        if length == 0 {
            return Ok(stream.finish()?);
        }
        while let Some(decoded) = stream.decode(&mut chunk)? {
            let codeblocks = decoded.frames().chunks(sizes.frame_bytes);
            for (codeblock, outcomes) in codeblocks.zip(decoded.outcomes().chunks(DEPTH)) {
                if !outcomes.contains(&Outcome::Failed) {
                    output.write_all(&codeblock[..sizes.message_bytes])?;
                }
            }
        }
        output.flush()?;
        input.consume(length);
    }
}

fn main() -> ExitCode {
    match decode(io::stdin().lock(), io::stdout().lock()) {
        Ok(Tally { clean, corrected, failed, .. }) => {
            eprintln!("{clean} words clean, {corrected} corrected, {failed} failed");
            ExitCode::from(u8::from(failed != 0))
        }
        Err(error) => {
            eprintln!("ccsds_frames: {error}");
            ExitCode::from(2)
        }
    }
}
