//! Rings and codes of this crate's own, with static tables and neither `std` nor a heap.
#![no_std]
#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

/// A code over a generated ring needs no file of its own.
pub type Z27Bch = ringfec::Bch<Gr27_3, 26, 4>;

#[cfg(test)]
mod tests {
    use ringfec::ring::{LocalRing, Ring};
    use ringfec::{Algorithm, Code};

    use super::*;

    /// Replaces some symbols of a codeword, and has each of these algorithms restore them.
    fn corrects<const N: usize>(code: impl Code, wrong: &[(usize, u8)], algorithms: &[Algorithm]) {
        let message = [1u8; N];
        let mut sent = [0; N];
        code.encoder().encode(&message[..code.dimension()], &mut sent).unwrap();
        assert_ne!(sent, [0; N]);
        for &algorithm in algorithms {
            let mut word = sent;
            let mut decoder = code.decoder().with_algorithm(algorithm).unwrap();
            wrong.iter().for_each(|&(position, symbol)| word[position] = symbol);
            assert_eq!(decoder.decode(&mut word).unwrap().errors().count(), wrong.len());
            assert_eq!(word, sent, "{algorithm}");
        }
    }

    const ALL: [Algorithm; 3] =
        [Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];

    #[test]
    fn a_ring_from_a_file() {
        let x = Gr27_3.compose(&[0, 1, 0]);
        assert_eq!(x * x * x, Gr27_3.compose(&[26, 25, 0]));
        assert_eq!(Gr27_3.decompose(Gr27_3.integer(9) * x), Some((x, 2)));
        corrects::<26>(Z27Bch::new(), &[(20, 10), (25, 4)], &ALL);
    }

    #[test]
    fn a_code_from_a_file() {
        corrects::<32>(SplitGoppa::new(), &[(31, 15)], &ALL[..2]);
    }

    #[test]
    fn a_ring_from_the_trait() {
        let epsilon = Dual2.compose(&[0, 1, 0, 0]);
        assert_eq!((epsilon * epsilon, Dual2.inverse(epsilon)), (Dual2.zero(), None));
        corrects::<8>(DualBch::new(), &[(6, 4), (7, 8)], &ALL);
    }
}
