//! Copies between frames and rows: their words or messages in plain form, back to back.

use super::interleave::Weave;
use super::shape::{Shape, Strip};
use crate::simd::{Cpu, Kernel, Simd};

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
    pub fn gather(self, cpu: Cpu, strips: &[(Strip, &[u8])]) {
        cpu.run(Gather { rows: self, strips });
    }

    /// Writes one strip of each frame.
    pub fn scatter(self, cpu: Cpu, strip: Strip, bytes: &mut [u8]) {
        cpu.run(Scatter { rows: self, strip, bytes });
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
}

struct Gather<'a, 'b> {
    rows: Rows<'a>,
    strips: &'b [(Strip, &'b [u8])],
}

impl Kernel for Gather<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { rows, strips } = self;
        // Unpacking overshoots, so the rows are filled strictly from front to back.
        for frame in 0..rows.frames {
            for &(strip, bytes) in strips {
                let weave = rows.weave(strip);
                let start = rows.start(frame, strip);
                let mut line = &bytes[frame * strip.bytes..];
                let plain = &mut rows.plain[start..];
                if let Some(packing) = rows.shape.packing {
                    let unpacked = if weave.depth == 1 { &mut *plain } else { &mut *rows.line };
                    packing.unpack(line, strip.symbols * weave.depth, unpacked);
                    line = rows.line;
                } else if weave.depth == 1 {
                    plain[..strip.bytes].copy_from_slice(&line[..strip.bytes]);
                }
                if weave.depth > 1 {
                    weave.split(line, plain);
                }
            }
        }
        rows.clear_outside(strips[0].0.start, strips[strips.len() - 1].0.positions().end);
    }
}

struct Scatter<'a, 'b> {
    rows: Rows<'a>,
    strip: Strip,
    bytes: &'b mut [u8],
}

impl Kernel for Scatter<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { rows, strip, bytes } = self;
        let weave = rows.weave(strip);
        let packing = rows.shape.packing;
        for frame in 0..rows.frames {
            let mut plain = &rows.plain[rows.start(frame, strip)..];
            let sent = &mut bytes[frame * strip.bytes..];
            if weave.depth > 1 {
                weave.join(plain, if packing.is_some() { rows.line } else { sent });
                plain = rows.line;
            }
            if let Some(packing) = packing {
                packing.pack(plain, strip.symbols * weave.depth, sent);
            } else if weave.depth == 1 {
                sent[..strip.bytes].copy_from_slice(&plain[..strip.bytes]);
            }
        }
    }
}
