//! Computing r shards of bytes from k others, in a code over a binary field that any k positions determine.
//!
//! Each symbol that is computed is a sum of GF(2)-linear maps of the trusted ones. The decoder gives those maps, when it
//! restores the words that have a single bit.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::ops::Range;

use crate::engine::field::maps::{ByteMap, MAP_BYTES};
use crate::engine::word::outcome::Outcome;
use crate::joint::Words;
use crate::simd::{ByteMaps, Cpu, Simd, dispatch};

/// The most columns at a time: their predictions stay in the first cache.
pub const BLOCK: usize = 2048;

/// The columns come in multiples of the longest vector.
pub const STEP: usize = 64;

type Map = [u64; MAP_BYTES / 8];

#[derive(Clone, Debug, Default)]
pub struct Predictor {
    trusted: Vec<usize>,
    pub predicted: Vec<usize>,
    /// For each predicted position, the map of each trusted one.
    maps: Vec<Map>,
    /// A block for each predicted position.
    blocks: Vec<u8>,
}

impl Predictor {
    /// `None` unless the decoder restores these r positions.
    pub fn new(decoder: &mut dyn Words, predicted: Vec<usize>) -> Option<Self> {
        let length = decoder.sizes().length;
        let trusted = Vec::from_iter((0..length).filter(|own| !predicted.contains(own)));
        let mut words = vec![0; 8 * trusted.len() * length];
        for (index, word) in words.chunks_mut(length).enumerate() {
            word[trusted[index / 8]] = 1 << (index % 8);
        }
        let outcomes = &mut vec![Outcome::Clean; 8 * trusted.len()];
        decoder
            .decode(&mut words, &predicted, outcomes, None)
            .ok()
            .filter(|()| !outcomes.contains(&Outcome::Failed))?;
        let mut maps = Vec::new();
        for &output in &predicted {
            for own in words.chunks(8 * length) {
                let mut map = Map::default();
                ByteMap(from_fn(|bit| own[bit * length + output]))
                    .write(bytemuck::bytes_of_mut(&mut map), [0, 16, 32]);
                maps.push(map);
            }
        }
        Some(Self { blocks: vec![0; predicted.len() * BLOCK], trusted, predicted, maps })
    }

    /// Fills the start of each block.
    pub fn predict(&mut self, cpu: Cpu, shards: &[&mut [u8]], columns: Range<usize>) {
        let inputs = Vec::from_iter(self.trusted.iter().map(|&own| &shards[own][columns.clone()]));
        let inputs = &inputs[..];
        for (maps, blocks) in
            self.maps.chunks(4 * inputs.len()).zip(self.blocks.chunks_mut(4 * BLOCK))
        {
            dispatch!(cpu, enter simd => match blocks.len() / BLOCK {
            1 => sum_maps::<_, 1>(simd, maps, inputs, blocks),
            2 => sum_maps::<_, 2>(simd, maps, inputs, blocks),
            3 => sum_maps::<_, 3>(simd, maps, inputs, blocks),
            _ => sum_maps::<_, 4>(simd, maps, inputs, blocks),
                    })
        }
    }

    /// Each predicted position, with its symbols in so many columns.
    pub fn predictions(&self, count: usize) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        self.predicted.iter().copied().zip(self.blocks.chunks(BLOCK).map(move |own| &own[..count]))
    }
}

/// The outputs share the loads of the inputs, and their split into nibbles.
#[inline(always)]
fn sum_maps<S: Simd, const OUTPUTS: usize>(
    simd: S,
    maps: &[Map],
    inputs: &[&[u8]],
    blocks: &mut [u8],
) {
    let maps: [&[Map]; OUTPUTS] = from_fn(|output| &maps[output * inputs.len()..][..inputs.len()]);
    for start in (0..inputs[0].len()).step_by(S::LANES) {
        let mut sums = [simd.zero(); OUTPUTS];
        for (index, input) in inputs.iter().enumerate() {
            let symbols = simd.load(&input[start..]);
            for output in 0..OUTPUTS {
                let map = simd.map(ByteMaps::<1>::new(bytemuck::bytes_of(&maps[output][index])), 0);
                sums[output] = simd.xor(sums[output], simd.apply(map, symbols));
            }
        }
        for (output, sum) in sums.into_iter().enumerate() {
            simd.store(sum, &mut blocks[output * BLOCK + start..]);
        }
    }
}
