//! Shift-register synthesis against a search through all registers.

use ringfec::RuntimeRing;
use ringfec::kernels::*;
use ringfec::ring::{LocalRing, Ring};
use ringfec::rings::{Gr4_2, Z2i3};

use crate::ring_laws::layered_element;
use crate::words::{all_lists, seeded};

fn generates<R: Ring>(ring: &R, register: &[R::Element], sequence: &[R::Element]) -> bool {
    sequence.windows(register.len()).all(|window| {
        let terms = register.iter().zip(window.iter().rev());
        terms.fold(ring.zero(), |sum, (&a, &s)| ring.add(sum, ring.mul(a, s))) == ring.zero()
    })
}

/// Every list of this many elements.
fn all_sequences<R: Ring>(ring: &R, length: usize) -> Vec<Vec<R::Element>> {
    let elements: Vec<_> = (0..).map_while(|symbol| ring.element(symbol)).collect();
    let lookup = |list: Vec<u8>| list.into_iter().map(|it| elements[usize::from(it)]).collect();
    all_lists(&vec![elements.len() as u64 - 1; length]).map(lookup).collect()
}

/// Each synthesis gives a register that generates the sequence, and no shorter one does.
fn are_shortest<R: LocalRing>(ring: &R, sequences: &[Vec<R::Element>]) {
    let terms = sequences[0].len();
    let size = berlekamp_massey_workspace(ring, terms).max(reeds_sloane_workspace(ring, terms));
    let mut workspace = vec![ring.zero(); size];
    let mut registers = vec![Vec::new(); terms];
    for sequence in sequences {
        let found = berlekamp_massey(ring, sequence, &mut workspace).unwrap().to_vec();
        assert!(found[0] == ring.one() && generates(ring, &found, sequence), "{sequence:?}");
        if ring.is_galois() {
            let other = reeds_sloane(ring, sequence, &mut workspace).unwrap();
            assert!(other[0] == ring.one() && generates(ring, other, sequence), "{sequence:?}");
            assert_eq!(other.len(), found.len(), "{sequence:?}");
        }

        // A register that is shorter by more than one would be among these, padded with zeros.
        let Some(length) = found.len().checked_sub(2) else { continue };
        if registers[length].is_empty() {
            registers[length] = all_sequences(ring, length);
            registers[length].iter_mut().for_each(|taps| taps.insert(0, ring.one()));
        }
        assert!(!registers[length].iter().any(|it| generates(ring, it, sequence)), "{sequence:?}");
    }
}

fn random_sequences<R: LocalRing>(ring: &R, terms: usize) -> Vec<Vec<R::Element>> {
    let random = &mut seeded(11);
    (0..150).map(|_| (0..terms).map(|_| layered_element(ring, random)).collect()).collect()
}

#[test]
fn every_short_sequence_over_the_smallest_rings() {
    for (name, terms) in
        [("Z4", 5), ("Z2[i]", 5), ("Z8", 3), ("Z9", 3), ("Z2[u,v]/(u^2,v^2,uv)", 3)]
    {
        let ring: RuntimeRing = name.parse().unwrap();
        let ring = ring.local().unwrap();
        are_shortest(&ring, &all_sequences(&ring, terms));
    }
}

#[test]
fn random_sequences_full_of_zero_divisors() {
    for (name, terms) in [
        ("Z4", 8),
        ("Z8", 5),
        ("Z9", 5),
        ("Z16", 4),
        ("Z27", 4),
        ("Z2[u]/(u^3)", 5),
        ("Z4[i]", 4),
        ("Z4[u]/(u^2)", 4),
        ("Z2[u,v]/(u^2,v^2)", 4),
    ] {
        let ring: RuntimeRing = name.parse().unwrap();
        let ring = ring.local().unwrap();
        are_shortest(&ring, &random_sequences(&ring, terms));
    }
    are_shortest(&Gr4_2, &random_sequences(&Gr4_2, 5));
    are_shortest(&Z2i3, &random_sequences(&Z2i3, 3));
}

#[test]
fn a_register_of_any_length_generates_its_extension() {
    for length in 0..4 {
        for taps in random_sequences(&Gr4_2, 2 * length) {
            let register = [&[Gr4_2.one()], &taps[..length]].concat();
            let mut sequence = taps;
            sequence.resize(9, Gr4_2.one());
            extend(&Gr4_2, &register, &mut sequence, length).unwrap();
            assert!(generates(&Gr4_2, &register, &sequence), "{register:?}");
        }
    }
}

#[test]
fn misuse_is_an_error() {
    let one = Z2i3.one();
    let workspace = &mut [Z2i3.zero(); 64];
    assert_eq!(reeds_sloane(&Z2i3, &[one], workspace), Err(KernelError::NotGalois));
    let short = KernelError::Length { slice: "workspace", found: 2, needed: 18 };
    assert_eq!(berlekamp_massey(&Z2i3, &[one], &mut workspace[..2]), Err(short));
    assert_eq!(extend(&Z2i3, &[Z2i3.zero(), one], workspace, 1), Err(KernelError::ConstantTerm));
    let longest = &vec![one; 65_535];
    assert_eq!(berlekamp_massey(&Z2i3, longest, workspace), Err(KernelError::TooLarge));
    let refusal = berlekamp_massey(&Z2i3, &longest[1..], workspace);
    assert!(matches!(refusal, Err(KernelError::Length { slice: "workspace", .. })));
}
