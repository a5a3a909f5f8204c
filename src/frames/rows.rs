//! Copies between frames and rows: their words or messages in plain form, back to back.

use super::fields::Runs;
use super::interleave::{Shuffle, Weave};
use super::shape::{Shape, Strip};
use crate::simd::Cpu;

/// The rows of some frames.
pub(super) struct Rows<'a> {
    pub shape: &'a Shape,
    pub frames: usize,
    /// The symbols in a row.
    pub length: usize,
    /// At least [`Shape::plain_bytes`].
    pub plain: &'a mut [u8],
    /// At least [`Shape::line_bytes`].
    pub line: &'a mut [u8],
}

impl Rows<'_> {
    /// Fills the rows from strips that adjoin, in order of position, and with zeros around them.
    #[inline]
    pub fn gather(self, cpu: Option<Cpu>, strips: &[(Strip, &[u8])]) {
        Cpu::vectorise(
            cpu,
            #[inline(always)]
            || self.gather_strips(cpu, strips),
        );
    }

    /// Writes one strip of each frame.
    #[inline]
    pub fn scatter(self, cpu: Option<Cpu>, strip: Strip, bytes: &mut [u8]) {
        Cpu::vectorise(
            cpu,
            #[inline(always)]
            || self.scatter_strip(cpu, strip, bytes),
        );
    }

    #[inline(always)]
    fn weave(&self, strip: Strip) -> Weave {
        let depth = self.shape.layout.depth;
        let symbol_bytes = self.shape.symbol_bytes;
        Weave { depth, symbols: strip.symbols, symbol_bytes, stride: self.length * symbol_bytes }
    }

    /// The byte of the rows at which a strip of a frame starts.
    #[inline(always)]
    fn start(&self, frame: usize, strip: Strip) -> usize {
        (frame * self.shape.layout.depth * self.length + strip.start) * self.shape.symbol_bytes
    }

    /// Zeroes the first `start` symbols of each row, and those from `end` on.
    #[inline(always)]
    fn clear_outside(self, start: usize, end: usize) {
        if end - start < self.length {
            let size = self.shape.symbol_bytes;
            let rows = self.plain.chunks_exact_mut(self.length * size);
            for row in rows.take(self.frames * self.shape.layout.depth) {
                row[..start * size].fill(0);
                row[end * size..].fill(0);
            }
        }
    }

    #[inline(always)]
    fn gather_strips(self, cpu: Option<Cpu>, strips: &[(Strip, &[u8])]) {
        let shuffle = Shuffle::new(cpu, self.shape.layout.depth, self.shape.symbol_bytes, false);
        let mut done = 0;
        if let ([(strip, bytes)], 2.., 1) = (strips, self.frames, self.shape.layout.depth)
            && let Some(fields) = self.shape.packing.and_then(|packing| packing.fields(cpu))
        {
            let runs = Runs {
                packed: bytes,
                count: self.frames,
                symbols: strip.symbols,
                bytes: strip.bytes,
            };
            done = fields.unpack(runs, &mut self.plain[strip.start..], self.length);
        }
        // Unpacking overshoots, so the rows are filled strictly from front to back.
        for frame in done..self.frames {
            for &(strip, bytes) in strips {
                let weave = self.weave(strip);
                let start = self.start(frame, strip);
                let mut line = &bytes[frame * strip.bytes..];
                let plain = &mut self.plain[start..];
                if let Some(packing) = self.shape.packing {
                    let unpacked = if weave.depth == 1 { &mut *plain } else { &mut *self.line };
                    packing.unpack(line, strip.symbols * weave.depth, unpacked);
                    line = self.line;
                } else if weave.depth == 1 {
                    plain[..strip.bytes].copy_from_slice(&line[..strip.bytes]);
                }
                if weave.depth > 1 {
                    weave.split(shuffle.as_ref(), line, plain);
                }
            }
        }
        self.clear_outside(strips[0].0.start, strips[strips.len() - 1].0.positions().end);
    }

    #[inline(always)]
    fn scatter_strip(self, cpu: Option<Cpu>, strip: Strip, bytes: &mut [u8]) {
        let shuffle = Shuffle::new(cpu, self.shape.layout.depth, self.shape.symbol_bytes, true);
        let weave = self.weave(strip);
        let packing = self.shape.packing;
        for frame in 0..self.frames {
            let mut plain = &self.plain[self.start(frame, strip)..];
            let sent = &mut bytes[frame * strip.bytes..];
            if weave.depth > 1 {
                weave.join(
                    shuffle.as_ref(),
                    plain,
                    if packing.is_some() { self.line } else { sent },
                );
                plain = self.line;
            }
            if let Some(packing) = packing {
                packing.pack(plain, strip.symbols * weave.depth, sent);
            } else if weave.depth == 1 {
                sent[..strip.bytes].copy_from_slice(&plain[..strip.bytes]);
            }
        }
    }
}
