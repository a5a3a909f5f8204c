//! Small codes of every family, on rings of every kind.

/// A ring, an extension of it, and the order of alpha there.
const RINGS: &[(&str, &str, usize)] = &[
    ("Z2", "x^5+x^2+1", 31),
    ("Z2", "x^9+x^4+1", 511),
    ("Z3", "x^3+2x+1", 26),
    ("Z4", "x^3+x+1", 7),
    ("Z4", "x^7+x+1", 127),
    ("Z4", "x^8+x^4+x^3+x^2+1", 255),
    ("Z5", "x^3+3x+2", 124),
    ("Z8", "x^4+x+1", 15),
    ("Z8", "x^7+x+1", 127),
    ("Z9", "x^2+x+2", 8),
    ("Z16", "x^7+x+1", 127),
    ("Z25", "x^2+x+2", 24),
    ("Z27", "x^4+x+2", 80),
    ("Z32", "x^5+x^2+1", 31),
    ("Z121", "x^2+x+7", 120),
    ("Z256", "x^4+x+1", 15),
    ("Z343", "x^2+x+3", 48),
    ("Z1024", "x^3+x+1", 7),
    ("Z2^64", "x^3+x+1", 7),
    ("Z15", "x^2+x+2", 8),
    ("Z45", "x^2+x+2", 8),
    ("Z2[i]", "x^7+x+1", 127),
    ("Z4[i]", "x^3+x+1", 7),
    ("Z5[i]", "x^2+x+2", 24),
    ("Z2[u]/(u^3)", "x^4+x+1", 15),
    ("Z3[u]/(u^2)", "x^2+x+2", 8),
    ("Z2[u,v]/(u^2,v^2)", "x^3+x+1", 7),
    ("Z4[y]/(y^2+y+1)", "x^2+x+y", 15),
    ("GF(4)", "x^3+x+1", 63),
    ("GF(16)", "", 15),
    ("GF(25)", "", 24),
    ("GF(4)[u]/(u^2)", "x^2+x+y", 15),
    ("GR(8,3)", "", 7),
    ("Z131", "", 130),
    ("Z257", "", 256),
    ("Z289", "", 16),
    ("Z128", "x^4+x+1", 15),
    ("Z135", "x^2+x+2", 8),
    ("Z255", "x^2+x+2", 8),
    ("Z8[i]", "x^4+x+1", 15),
    ("Z9[i]", "", 8),
    ("Z4[u]/(u^2+2)", "x^4+x+1", 15),
    ("Z4[u]/(u^2,2u)", "x^4+x+1", 15),
    ("Z9[u]/(u^2,3u)", "x^2+x+2", 8),
    ("Z2[u,v]/(u^2,v^2,u*v)", "x^5+x^2+1", 31),
    ("Z3[u]/(u^2-1)", "x^3+2x+1", 26),
    ("Z4 x Z2 x Z2", "x^4+x+1", 15),
    ("Z8 x Z2[i]", "x^3+x+1", 7),
    ("Z512", "x^6+x+1", 63),
    ("Z2^16", "x^9+x^4+1", 511),
    ("Z2^32", "x^5+x^2+1", 31),
    ("Z2^64", "x^6+x+1", 63),
    ("Z9", "x^6+x+2", 728),
    ("Z25", "x^4+x^2+2x+2", 624),
    ("Z49", "x^3+3x+2", 342),
    ("Z729", "x^3+2x+1", 26),
    ("Z3^30", "x^2+x+2", 8),
    ("Z257^2", "", 256),
    ("GR(4,8)", "", 255),
    ("GR(256,4)", "", 15),
    ("GR(27,3)", "", 26),
    ("GR(2^64,4)", "", 15),
    ("GF(1024)", "", 1023),
    ("GF(8192)", "", 8191),
    ("GF(729)", "", 728),
    ("GF(65537)", "", 1024),
    ("GF(2147483647)", "", 331),
    ("Z512[u]/(u^2,4u)", "x^4+x+1", 15),
    ("Z1024[i]", "x^4+x+1", 15),
    ("Z4608", "x^2+x+1", 3),
    ("Z512 x Z4", "x^5+x^2+1", 31),
];

/// The lines of a code file, joined by `;`. It may describe no code. `below` chooses a number.
pub fn any_code(below: &mut impl FnMut(usize) -> usize) -> String {
    let (ring, extension, order) = RINGS[below(RINGS.len())];
    let longest = if below(4) == 3 { 420 } else { 140 };
    let length = 2 + below(order.min(longest) - 1);
    let checks = 1 + below(length.min(14));
    let exponent = below(order);
    let family = below(8);
    let mut keys = vec![format!("ring='{ring}'")];
    keys.extend((!extension.is_empty()).then(|| format!("extension='{extension}'")));
    keys.extend((below(3) == 2).then(|| "alphabet='extension'".into()));
    keys.extend((below(3) == 2).then(|| "order='descending'".into()));
    keys.push(match family {
        0..4 => format!("checks={checks};first_root={}", [1, 0, 2, -1][family]),
        4 => format!("family='goppa';polynomial='z^{checks}+a^{exponent}*z+1'"),
        5 => format!("family='alternant';checks={checks}"),
        6 => format!("family='srivastava';poles=[0];multiplicity={checks};power={exponent}"),
        _ => format!("family='grs';k={}", length - checks),
    });
    if family > 4 && below(2) == 1 {
        keys.push(format!("multipliers=[{}]", distinct_powers(below, order, length)));
    }
    keys.push(match below(6) {
        4 => format!("locators=[{}]", distinct_powers(below, order, length)),
        5 => format!("locators=[0,{}]", distinct_powers(below, order, length - 1)),
        _ => format!("n={length}"),
    });
    keys.join(";")
}

/// The same for a graded code, over a Galois ring.
pub fn any_graded_code(below: &mut impl FnMut(usize) -> usize) -> String {
    const LAYERS: [(&str, usize); 15] = [
        ("Z4", 2),
        ("Z8", 3),
        ("Z9", 2),
        ("Z16", 4),
        ("Z25", 2),
        ("Z27", 3),
        ("Z121", 2),
        ("Z256", 8),
        ("Z1024", 10),
        ("Z2^64", 64),
        ("Z729", 6),
        ("GR(8,3)", 3),
        ("GR(4,8)", 2),
        ("GR(27,3)", 3),
        ("GR(2^64,4)", 64),
    ];
    let (ring, layers) = LAYERS[below(LAYERS.len())];
    let choices: Vec<_> = RINGS.iter().filter(|own| own.0 == ring).collect();
    let &(_, extension, order) = choices[below(choices.len())];
    let length = 3 + below(order.min(140) - 2);
    let mut checks = vec![1 + below(length.min(16))];
    while checks.len() < layers {
        let last = checks[checks.len() - 1];
        checks.push(
            [last, last.div_ceil(2), last / 2, below(last + 1)]
                [below(if checks.len() < 4 { 4 } else { 2 })],
        );
    }
    let mut keys = vec![format!("ring='{ring}';checks={checks:?}")];
    keys.extend((!extension.is_empty()).then(|| format!("extension='{extension}'")));
    keys.extend((below(5) == 4).then(|| "alphabet='extension'".into()));
    keys.extend((below(3) == 2).then(|| "order='descending'".into()));
    keys.push(match below(6) {
        4 => format!("family='alternant';locators=[{}]", distinct_powers(below, order, length)),
        5 => format!("n={length};extended=true;first_root=0"),
        own => format!("n={length};first_root={}", [1, 0, 2, -1][own]),
    });
    keys.join(";")
}

fn distinct_powers(below: &mut impl FnMut(usize) -> usize, order: usize, count: usize) -> String {
    let mut left: Vec<usize> = (0..order).collect();
    let powers = (0..count).map(|_| format!("'a^{}'", left.swap_remove(below(left.len()))));
    powers.collect::<Vec<_>>().join(",")
}
