//! Mapping and demapping, against a search of all points.

use rand::RngExt;
use ringfec::InputError;
use ringfec::modulation::{Constellation, ModulationError, Sample};

use crate::words::seeded;

const NAMES: [&str; 13] = [
    "2psk", "3psk", "4psk", "8psk", "9psk", "16psk", "25psk", "2pam", "5pam", "8pam", "4qam",
    "25qam", "1024qam",
];

fn distance(a: Sample, b: Sample) -> f32 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

#[test]
fn points_have_unit_energy_and_lie_where_they_are_drawn() {
    for name in NAMES {
        let constellation: Constellation = name.parse().unwrap();
        assert_eq!(constellation.to_string(), name);
        let points = constellation.points();
        let energy: f32 = points.iter().map(|&point| distance(point, [0.0; 2])).sum();
        assert!((energy / points.len() as f32 - 1.0).abs() < 1e-4, "{name}");
    }
    let pam = 0.2f32.sqrt();
    let qam = 0.1f32.sqrt();
    for (name, symbol, expected) in [
        ("QPSK", 1, [0.0, 1.0]),
        ("4-PAM", 0, [-3.0 * pam, 0.0]),
        ("16qam", 7u8, [3.0 * qam, -qam]),
    ] {
        let mut sample = [[9.0; 2]];
        name.parse::<Constellation>().unwrap().map(&[symbol], &mut sample).unwrap();
        assert!(distance(sample[0], expected) < 1e-12, "{name}");
    }
}

#[test]
fn demapping_finds_the_two_nearest_points_and_their_margin() {
    let mut random = seeded(1);
    let mut samples: Vec<Sample> =
        (0..500).map(|_| [(); 2].map(|()| random.random_range(-2.0..2.0))).collect();
    samples.extend([[0.0, 0.0], [1.0, 1.0], [-1.0, 0.0], [-1.0, -0.0]]);
    for name in NAMES {
        let constellation: Constellation = name.parse().unwrap();
        let mut symbols = vec![0u16; samples.len()];
        let mut alternatives = vec![0; samples.len()];
        let mut values = vec![0.0; samples.len()];
        constellation.demap(&samples, &mut symbols, &mut alternatives, &mut values).unwrap();
        for (index, &sample) in samples.iter().enumerate() {
            let all = Vec::from_iter(constellation.points().iter().map(|&x| distance(x, sample)));
            let mut sorted = all.clone();
            sorted.sort_by(f32::total_cmp);
            let pairs = [
                (all[usize::from(symbols[index])], sorted[0]),
                (all[usize::from(alternatives[index])], sorted[1]),
                (values[index], sorted[1] - sorted[0]),
                (constellation.cost(sample, 1), all[1] - sorted[0]),
            ];
            assert!(pairs.iter().all(|(a, b)| (a - b).abs() < 1e-4), "{name} at {sample:?}");
            assert!(symbols[index] != alternatives[index] && values[index] >= 0.0);
        }
    }
}

#[test]
fn bad_input_is_named() {
    use ModulationError::{Input, Name, NotSquare, Order, SymbolType};
    let refusals = [
        ("1psk", Order { order: 1 }),
        ("0qam", Order { order: 0 }),
        ("65537pam", Order { order: 65537 }),
        ("8qam", NotSquare { order: 8 }),
        ("psk", Name),
        ("éé", Name),
        ("", Name),
    ];
    for (name, error) in refusals {
        assert_eq!(name.parse::<Constellation>(), Err(error));
    }

    let qpsk = Constellation::psk(4).unwrap();
    assert!(matches!(qpsk.map(&[0u8; 2], &mut [[0.0; 2]]), Err(Input(InputError::Length { .. }))));
    assert_eq!(
        qpsk.map(&[0, 4u8], &mut [[0.0; 2]; 2]),
        Err(Input(InputError::SymbolOutOfRange { word: 0, position: 1, value: 4, max: 3 }))
    );
    assert_eq!(qpsk.cost([0.0; 2], 4), f32::INFINITY);
    let demap = |constellation: &Constellation, part: f32| {
        constellation.demap(&[[0.0; 2], [0.0, part]], &mut [0u8; 2], &mut [0; 2], &mut [0.0; 2])
    };
    for part in [f32::NAN, f32::INFINITY, f32::MIN] {
        assert_eq!(demap(&qpsk, part), Err(ModulationError::Sample { position: 1 }));
    }
    let large = Constellation::qam(1024).unwrap();
    assert_eq!(demap(&large, 0.0), Err(SymbolType { bytes: 1, order: 1024 }));
}
