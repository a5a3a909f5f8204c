//! One suite of laws, run on every kind of ring, static and chosen at run time.

use rand::RngExt;
use ringfec::RuntimeRing;
use ringfec::ring::{LocalRing, Ring};
use ringfec::rings::*;

use crate::words::{Random, seeded};

const TRIALS: usize = 40;

pub fn random_element<R: Ring>(ring: &R, random: &mut Random) -> R::Element {
    let digit = |index| random.random_range(0..ring.radix(index)) as u64;
    ring.compose(&Vec::from_iter((0..ring.digit_count()).map(digit)))
}

/// A unit half of the time, and otherwise an element from some deeper layer on.
pub fn layered_element<R: LocalRing>(ring: &R, random: &mut Random) -> R::Element {
    let layer = if random.random() { 0 } else { random.random_range(0..=ring.depth()) };
    ring.mul(random_element(ring, random), ring.lift(1, layer))
}

fn digits_of<R: Ring>(ring: &R, a: R::Element) -> Vec<u64> {
    let mut digits = vec![0; ring.digit_count()];
    ring.digits(a, &mut digits);
    digits
}

fn ring_laws<R: Ring>(ring: &R, name: &str) {
    let random = &mut seeded(1);
    assert_ne!(ring.one(), ring.zero(), "{name}");
    for _ in 0..TRIALS {
        let [a, b, c] = [(); 3].map(|()| random_element(ring, random));
        let add = |a, b| ring.add(a, b);
        let mul = |a, b| ring.mul(a, b);
        assert_eq!(mul(a, b), mul(b, a), "{name}");
        assert_eq!(mul(mul(a, b), c), mul(a, mul(b, c)), "{name}");
        assert_eq!(mul(a, add(b, c)), add(mul(a, b), mul(a, c)), "{name}");
        assert_eq!(
            [mul(a, ring.one()), add(a, ring.zero()), add(ring.sub(a, b), b)],
            [a; 3],
            "{name}"
        );
        assert_eq!(add(a, ring.neg(a)), ring.zero(), "{name}");
        assert_eq!(ring.pow(a, 5), mul(mul(mul(a, a), mul(a, a)), a), "{name}");
        assert_eq!(mul(ring.integer(3), a), add(a, add(a, a)), "{name}");

        let pairs = digits_of(ring, a).into_iter().zip(digits_of(ring, b)).enumerate();
        let sum = pairs.map(|(i, (a, b))| ((u128::from(a) + u128::from(b)) % ring.radix(i)) as u64);
        assert_eq!(digits_of(ring, add(a, b)), Vec::from_iter(sum), "{name}");
        assert_eq!(ring.compose(&digits_of(ring, a)), a, "{name}");
        assert!(ring.symbol(a).is_none_or(|symbol| ring.element(symbol) == Some(a)), "{name}");
    }
}

/// The characteristic of the residue field.
fn prime<R: LocalRing>(ring: &R) -> u64 {
    (2..).find(|&p| ring.residue(ring.integer(p)) == 0).unwrap()
}

fn layer_laws<R: LocalRing>(ring: &R, name: &str) {
    let random = &mut seeded(2);
    let p = ring.integer(prime(ring));
    assert_eq!(ring.valuation(ring.zero()), ring.depth(), "{name}");
    for _ in 0..TRIALS {
        let [a, b] = [(); 2].map(|()| layered_element(ring, random));
        let v = ring.valuation(a);
        let w = ring.valuation(b);
        let product = ring.mul(a, b);

        // Units are what has a residue, and the rest is nilpotent.
        assert_eq!([ring.inverse(a).is_some(), ring.residue(a) != 0], [v == 0; 2], "{name}");
        match ring.inverse(a) {
            Some(inverse) => assert_eq!(ring.mul(a, inverse), ring.one(), "{name}"),
            None => assert_eq!(ring.pow(a, ring.depth() as u64), ring.zero(), "{name}"),
        }

        // The layers are ideals, and each step is a line over the residue field.
        assert!(ring.valuation(ring.add(a, b)) >= v.min(w), "{name}");
        assert!(ring.valuation(product) >= v.max(w), "{name}");
        let lifted = |a, layer| ring.lift(ring.coordinate(a, layer), 0);
        let in_residue_field = ring.residue(ring.mul(lifted(a, 0), lifted(b, w)));
        assert_eq!(ring.coordinate(product, w), in_residue_field, "{name}");
        assert_eq!(
            ring.residue(ring.add(a, b)),
            ring.residue(ring.add(lifted(a, 0), lifted(b, 0)))
        );
        let peel = |rest, layer| ring.sub(rest, ring.lift(ring.coordinate(rest, layer), layer));
        assert_eq!((v..ring.depth()).fold(a, peel), ring.zero(), "{name}");

        assert_eq!(ring.decompose(a).is_some(), ring.is_galois(), "{name}");
        if let Some((unit, exponent)) = ring.decompose(a) {
            assert_eq!((ring.valuation(unit), exponent), (0, v), "{name}");
            assert_eq!(ring.mul(unit, ring.pow(p, v as u64)), a, "{name}");
            assert_eq!(ring.valuation(product), ring.depth().min(v + w), "{name}");
        }
    }
}

/// `q` is the size of the residue field of the subring that the Frobenius automorphism fixes.
fn frobenius_laws<R: LocalRing>(ring: &R, q: u64, name: &str) {
    let random = &mut seeded(3);
    let generator = ring.teichmuller_generator();
    let units = q.pow(ring.degree() as u32) - 1;
    assert_eq!(ring.pow(generator, units), ring.one(), "{name}");
    for divisor in (1..=units.isqrt()).filter(|divisor| units.is_multiple_of(*divisor)) {
        let mut proper = [divisor, units / divisor].into_iter().filter(|&order| order < units);
        assert!(proper.all(|order| ring.residue(ring.pow(generator, order)) != 1), "{name}");
    }
    assert_eq!(ring.frobenius(generator), ring.pow(generator, q), "{name}");
    assert_eq!(ring.trace(ring.one()), ring.integer(ring.degree() as u64), "{name}");

    let conjugate = |a| ring.frobenius(a);
    let trace = |a| ring.trace(a);
    for _ in 0..TRIALS {
        let [a, b] = [(); 2].map(|()| layered_element(ring, random));
        assert_eq!(conjugate(ring.add(a, b)), ring.add(conjugate(a), conjugate(b)), "{name}");
        assert_eq!(conjugate(ring.mul(a, b)), ring.mul(conjugate(a), conjugate(b)), "{name}");
        let step = |(sum, image), _| (ring.add(sum, image), conjugate(image));
        assert_eq!((0..ring.degree()).fold((ring.zero(), a), step), (trace(a), a), "{name}");
        assert_eq!(conjugate(trace(a)), trace(a), "{name}");
        assert_eq!(trace(ring.mul(trace(b), a)), ring.mul(trace(b), trace(a)), "{name}");
    }
}

/// All laws of a local ring, whose Frobenius automorphism raises roots of unity to the power `q`.
pub fn local_laws<R: LocalRing>(ring: &R, q: u64, name: &str) {
    ring_laws(ring, name);
    layer_laws(ring, name);
    frobenius_laws(ring, q, name);
}

/// A static ring obeys the laws, and multiplies as the ring of this name and extension does.
fn static_ring<R: LocalRing>(ring: R, name: &str, extension: Option<&str>) {
    local_laws(&ring, prime(&ring), name);
    let twin = RuntimeRing::new(name, extension).unwrap();
    let random = &mut seeded(4);
    for _ in 0..TRIALS {
        let [a, b] = [(); 2].map(|()| layered_element(&ring, random));
        let [twin_a, twin_b] = [a, b].map(|it| twin.compose(&digits_of(&ring, it)));
        assert_eq!(digits_of(&twin, twin.mul(twin_a, twin_b)), digits_of(&ring, ring.mul(a, b)));
    }
}

#[test]
fn static_rings() {
    static_ring(Gr4_3, "Z4", Some("x^3 + x + 1"));
    static_ring(Gr9_2, "Z9", Some("x^2 + x + 2"));
    static_ring(Gr8_8, "GR(8, 8)", None);
    static_ring(Gr9_4, "GR(9, 4)", None);
    static_ring(Gr2p64_3, "Z2^64", Some("x^3 + x + 1"));
    static_ring(Gf2_8, "GF(256)", None);
    static_ring(Gf2_8Ccsds, "Z2", Some("0x187"));
    static_ring(Z929, "Z929", None);
    static_ring(Z2i3, "Z2[i]", Some("x^3 + x + 1"));
    static_ring(Z2i8, "Z2[i]", Some("x^8 + x^4 + x^3 + x^2 + 1"));
}

#[test]
fn local_rings_chosen_at_run_time() {
    // The name, the extension, q, and the number of layers.
    for (name, extension, q, depth) in [
        ("Z2", None, 2, 1),
        ("GF(3^5)", None, 3, 1),
        ("GF(2^20)", None, 2, 1),
        ("GF(7^7)", None, 7, 1),
        ("GF(3^16)", None, 3, 1),
        ("GF(3^17)", None, 3, 1),
        ("GF(3^20)", None, 3, 1),
        ("GF(5^13)", None, 5, 1),
        ("GF(65521^2)", None, 65521, 1),
        ("GF(2^31)", None, 2, 1),
        ("Z65537", None, 65537, 1),
        ("Z49", None, 7, 2),
        ("Z121", None, 11, 2),
        ("Z128", None, 2, 7),
        ("Z2[u]/(u^7)", None, 2, 7),
        ("Z2^64", None, 2, 64),
        ("Z3^40", Some("x^2 + 1"), 3, 40),
        ("GR(4, 2)", Some("x^2 + x + y"), 2, 2),
        ("Z2[i]", None, 2, 2),
        ("Z4[i]", Some("x^3 + x + 1"), 2, 4),
        ("Z9[i]", None, 3, 2),
        ("Z3[u]/(u^3)", Some("x^2 + 1 + u"), 3, 3),
        ("GF(4)[u]/(u^2)", Some("x^2 + x + y"), 4, 2),
        ("Z4[u]/(u^2 + 2, 2u)", Some("x^2 + x + 1"), 2, 3),
        ("Z4[u]/(u^2)", Some("x^2 + x + 1"), 2, 4),
        ("Z2[u,v]/(u^2, v^2)", Some("x^3 + u x^2 + x + 1"), 2, 4),
        ("Z2[u,v]/(u^2, v^2, u v)", None, 2, 3),
    ] {
        let ring = RuntimeRing::new(name, extension).unwrap();
        let local = ring.local().unwrap();
        assert_eq!(local.depth(), depth, "{name}");
        ring_laws(&ring, name);
        local_laws(&local, q, name);
    }
}

#[test]
fn rings_that_split() {
    for (name, extension, primes) in [
        ("Z15", Some("x^2 + x + 2"), &[3, 5][..]),
        ("Z360", None, &[2, 3, 5]),
        ("Z5[i]", Some("x^2 + i"), &[5, 5]),
        ("Z25[i]", None, &[5, 5]),
        ("Z10[i]", None, &[2, 5, 5]),
        ("Z4 x Z2 x Z2", Some("x^3 + x + 1"), &[2, 2, 2]),
        ("Z4[u]/(u^3 - 1)", None, &[2, 2]),
    ] {
        let ring = RuntimeRing::new(name, extension).unwrap();
        let random = &mut seeded(5);
        assert!(ring.components().map(|it| prime(&it)).eq(primes.iter().copied()), "{name}");
        ring_laws(&ring, name);
        for component in ring.components() {
            ring_laws(&component, name);
            layer_laws(&component, name);
            frobenius_laws(&component, prime(&component), name);
        }
        for _ in 0..TRIALS {
            let [a, b] = [(); 2].map(|()| random_element(&ring, random));
            let pairs = ring.components().zip(ring.project(a).zip(ring.project(b)));
            assert_eq!(
                ring.combine(pairs.map(|(it, (a, b))| it.mul(a, b))),
                ring.mul(a, b),
                "{name}"
            );
            assert_eq!(ring.combine(ring.project(a)), a, "{name}");
        }
    }
}

/// The laws would hold in any ring. This shows that it is the one that was named.
#[test]
fn products_are_those_of_polynomials_over_the_integers() {
    let random = &mut seeded(6);
    for m in [4, 5, 15, 81, 360, 3u128.pow(39), 1 << 63] {
        let ring: RuntimeRing = format!("Z{m}[i]").parse().unwrap();
        for _ in 0..TRIALS {
            let [a, b, c, d] = [(); 4].map(|()| random.random_range(0..m));
            let element =
                |real, imaginary| ring.compose(&[(real % m) as u64, (imaginary % m) as u64]);
            let expected = element(a * c + (m - b) * d, a * d + b * c);
            assert_eq!(ring.mul(element(a, b), element(c, d)), expected, "Z{m}[i]");
        }
    }
}
