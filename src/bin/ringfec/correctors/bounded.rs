//! Decoding frames within the radius, and jointly.

use ringfec::RuntimeCode;
use ringfec::frames::{FrameDecoder, Received};

use super::job::{Corrector, Job};
use crate::frames::Stop;

pub struct Bounded {
    pub decoder: FrameDecoder<RuntimeCode>,
    pub is_joint: bool,
}

impl Corrector for Bounded {
    fn correct(
        &mut self,
        Job { framing, mut received, outcomes, reporter, .. }: Job<'_>,
    ) -> Result<(), Stop> {
        self.decoder.set_layout(framing.layout(received.first.extent.shortened))?;
        let lists = received.erasures(framing);
        let lists = Vec::from_iter(lists.iter().map(Vec::as_slice));
        let count = received.first.frames;
        let mut frames = Received::new(received.first.bytes_mut()).with_erasures(&lists);
        if let Some(parity) = received.parity {
            parity.resize(count);
            frames = frames.with_parity(parity.bytes_mut());
        }
        match reporter {
            None if self.is_joint => self.decoder.decode_jointly(frames, outcomes)?,
            Some(reporter) if self.is_joint => self.decoder.decode_jointly_reporting(
                frames,
                outcomes,
                |word, change, is_erased| reporter.push(word, change, is_erased),
            )?,
            None => self.decoder.decode(frames, outcomes)?,
            Some(reporter) => self.decoder.decode_reporting(frames, outcomes, |word, report| {
                reporter.record(word, report.errors(), report.erasures(), 0);
            })?,
        };
        Ok(())
    }
}
