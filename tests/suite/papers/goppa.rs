//! Andrade and Palazzo, *On Goppa and Srivastava codes over finite rings*.

use ringfec::kernels::extend;
use ringfec::ring::LocalRing;
use ringfec::rings::{Z2i3, Z2i4};
use ringfec::spec::CodeError;
use ringfec::structure::Structure;
use ringfec::{Code, CodeFile, CodeFileError};

use super::{Procedure, decodes, gaussian, minimum_distance, paper_code, sigma};
use crate::words::{all_codewords, code};

/// The second row of the printed matrix is wrong.
#[test]
fn example_i_1_alternant_matrix() {
    let list = "['a^5', 'a', '1', 'a^4', 'a^2', 'a^6', 'a^3']";
    let text = format!(
        "ring='Z2[i]';extension='x^3+x+1';alpha='x';family='alternant';checks=2;\
         locators={list};multipliers={list}"
    );
    let (a, _) = gaussian(Z2i3);
    let procedure = Procedure::new(Z2i3, code(&text));
    let rows = [[5, 1, 0, 4, 2, 6, 3], [3, 2, 0, 1, 4, 5, 6]];
    assert_eq!(procedure.check_matrix(), rows.map(|row| row.map(&a)));
}

/// A BCH code is an alternant code, and the Goppa code of z^r on the inverse locators.
#[test]
fn example_i_2_and_remark_ii_1_bch_codes_are_special_cases() {
    let list = |sign: i32| Vec::from_iter((0..7).map(|j| format!("a^{}", sign * j)));
    let [bch, alternant, goppa] = [
        "n=7;checks=2".to_string(),
        format!("family='alternant';n=7;checks=2;multipliers={:?}", list(1)),
        format!("family='goppa';polynomial='z^2';locators={:?}", list(-1)),
    ]
    .map(|keys| all_codewords(&code(&format!("ring='Z2[i]';extension='x^3+x+1';{keys}"))));
    assert!(bch.len() == 256 && bch == alternant && bch == goppa);
}

#[test]
fn examples_ii_1_and_iv_1_correct_an_error() {
    let (a, i) = gaussian(Z2i3);
    let procedure = Procedure::new(Z2i3, paper_code("goppa-IV.1-z2i"));
    let rows = [[3, 5, 0, 6], [4, 2, 0, 1], [5, 6, 0, 3]];
    assert_eq!(procedure.check_matrix(), rows.map(|row| row.map(&a)));
    assert_eq!(minimum_distance(&procedure.code), None);

    let syndromes = procedure.syndromes(&[0, 2, 0, 0]);
    assert_eq!(syndromes, [5, 2, 6].map(|exponent| i * a(exponent)));
    let table = [1, 2, 3].map(|terms| sigma(&Z2i3, &syndromes[..terms]));
    assert_eq!(table, [[a(0), i * a(5)], [a(0), a(4)], [a(0), a(4)]]);
    assert_eq!(procedure.positions(&table[2]), [1]);
    assert_eq!(procedure.magnitudes(&[1], &syndromes), [i]);
    decodes(&procedure.code, &[0, 2, 0, 0], &[], &[0; 4]);
}

#[test]
fn example_ii_2_as_printed_has_a_root_of_g_among_its_locators() {
    let text = "ring='Z2[i]'\nextension='x^4+x+1'\nalpha='x'\nfamily='goppa'\npolynomial='z^4+z^3+1'\nn=10";
    let error = CodeFileError::Code(CodeError::GoppaNotUnit { position: 7 });
    assert_eq!(text.parse::<CodeFile>().unwrap_err(), error);
}

/// With the locators that the printed matrix belongs to, and the word that the syndromes belong to.
#[test]
fn examples_ii_2_and_iv_2_correct_two_errors() {
    let (a, i) = gaussian(Z2i4);
    let procedure = Procedure::new(Z2i4, paper_code("goppa-IV.2-z2i"));
    let rows = [
        [0, 12, 10, 7, 3, 11, 6, 9, 5, 14],
        [0, 14, 0, 4, 11, 2, 7, 13, 0, 8],
        [0, 1, 5, 1, 4, 8, 8, 2, 10, 2],
        [0, 3, 10, 13, 12, 14, 9, 6, 5, 11],
    ];
    assert_eq!(procedure.check_matrix(), rows.map(|row| row.map(&a)));
    assert_eq!(minimum_distance(&procedure.code), None);

    let received = [0, 1, 0, 0, 0, 0, 0, 0, 0, 2];
    let pair = |(u, v)| a(u) + i * a(v);
    let syndromes = procedure.syndromes(&received);
    assert_eq!(syndromes, [(12, 14), (14, 8), (1, 2), (3, 11)].map(pair));
    let table = [1, 2, 3, 4].map(|terms| sigma(&Z2i4, &syndromes[..terms]));
    assert_eq!(table[0], [a(0), pair((12, 14))]);
    assert_eq!(table[1], [a(0), pair((13, 12))]);
    // Three terms leave a choice among the registers of length 2, and the paper makes another.
    for register in [&table[2], &vec![a(0), pair((10, 14)), pair((12, 0))]] {
        let mut sequence = [syndromes[0], syndromes[1], a(0)];
        extend(&Z2i4, register, &mut sequence, 2).unwrap();
        assert_eq!((register.len(), &sequence[..]), (3, &syndromes[..3]));
    }
    assert_eq!(table[3], [0, 11, 11].map(&a));
    assert_eq!(procedure.positions(&table[3]), [1, 9]);
    assert_eq!(procedure.magnitudes(&[1, 9], &syndromes), [a(0), i]);
    decodes(&procedure.code, &received, &[], &[0; 10]);
}

/// The designed distance is 5, not 7, and the multipliers are the listed ones, not the matrix's.
#[test]
fn example_iii_1_generalized_srivastava_code() {
    let (a, _) = gaussian(Z2i4);
    let procedure = Procedure::new(Z2i4, paper_code("srivastava-III.1-z2i"));
    let multipliers = [(4, 1), (3, 1), (5, 2), (1, 4), (7, 7)].map(|(locator, listed)| {
        let poles = (a(locator) - a(9)) * (a(locator) - a(6));
        a(listed) * Z2i4.inverse(poles * poles).unwrap()
    });
    assert_eq!(procedure.multipliers, multipliers);
    assert_eq!(procedure.code.checks() + 1, 5);
    assert_eq!(Structure::of(&procedure.code).size().get(), Some(1));
    decodes(&procedure.code, &[3, 0, 0, 2, 0], &[], &[0; 5]);
}
