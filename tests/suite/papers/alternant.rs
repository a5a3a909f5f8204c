//! Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain rings*.

use ringfec::kernels::remove_erasure;
use ringfec::ring::Ring;
use ringfec::rings::{Gr4_3, Z2i3};
use ringfec::{Code, lee};

use super::{Procedure, decodes, gaussian, minimum_distance, paper_code, sigma};
use crate::words::{all_codewords, code};

#[test]
fn example_2_1_has_distance_at_least_three() {
    let code = code("ring='Z2[i]';extension='x^3+x+1';alpha='x';family='alternant';n=7;checks=2");
    assert_eq!(minimum_distance(&code), Some(4));
}

#[test]
fn example_2_2_corrects_an_error() {
    let (a, i) = gaussian(Z2i3);
    let procedure = Procedure::new(Z2i3, paper_code("alternant-2.2-z2i"));
    let syndromes = procedure.syndromes(&[0, 0, 2, 0]);
    assert_eq!(syndromes, [i * a(4), i * a(1)]);
    assert_eq!(sigma(&Z2i3, &syndromes), [a(0), a(4)]);
    assert_eq!(procedure.positions(&[a(0), a(4)]), [2]);
    assert_eq!(procedure.magnitudes(&[2], &syndromes), [i]);
    assert_eq!(minimum_distance(&procedure.code), None);
    decodes(&procedure.code, &[0, 0, 2, 0], &[], &[0; 4]);
}

/// The paper's τ carry their signs already, and its modified syndromes are wrong.
#[test]
fn example_2_3_corrects_an_error_and_two_erasures() {
    let ring = Gr4_3;
    let received = [2, 0, 3, 0, 0, 2];
    let element = |digits: [u64; 3]| ring.compose(&digits);
    let procedure = Procedure::new(ring, paper_code("alternant-2.3-z4"));
    let syndromes = procedure.syndromes(&received);
    assert_eq!(syndromes, [[3, 0, 0], [1, 2, 3], [1, 1, 3], [2, 1, 3]].map(element));
    assert_eq!(procedure.locator(&[2, 5]), [[1, 0, 0], [2, 3, 2], [0, 3, 3]].map(element));

    let mut modified = syndromes.clone();
    let modified = remove_erasure(&ring, &mut modified, procedure.locators[2]);
    let modified = remove_erasure(&ring, modified, procedure.locators[5]);
    assert_eq!(modified, [[2, 2, 0], [2, 0, 0]].map(element));
    assert_eq!(procedure.positions(&sigma(&ring, modified)), [0]);
    assert_eq!(procedure.magnitudes(&[0, 2, 5], &syndromes), [2, 3, 2].map(|y| ring.integer(y)));
    assert_eq!(minimum_distance(&procedure.code), None);
    decodes(&procedure.code, &received, &[2, 5], &[0; 6]);
}

#[test]
fn example_3_1_and_proposition_3_1_on_lee_weights() {
    let codewords = all_codewords(&paper_code("alternant-3.1-z4"));
    let weights = |word: &[u8]| {
        let part = |positive| word.iter().copied().filter(move |&c| (c <= 2) == positive).collect();
        let parts: [Vec<u8>; 3] = [part(true), part(false), word.to_vec()];
        parts.map(|part| lee::weight(4, &part).unwrap())
    };
    let word = vec![3, 1, 0, 2, 1, 0, 1];
    assert!(codewords.contains(&word));
    assert_eq!(weights(&word), [5, 1, 6]);
    for [positive, negative, whole] in codewords.iter().map(|word| weights(word)) {
        assert!(positive == negative || whole >= 4);
    }
    assert_eq!(paper_code("alternant-3.1-z4").lee_radius(), 2);
}
