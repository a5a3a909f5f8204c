//! Encodes a word, damages it and decodes it, and measures the stack that each call takes.
#![no_std]

use core::hint::black_box;
use core::panic::PanicInfo;

use cortex_m_semihosting::{debug, hprintln};
use ringfec::spec::Definition;
use ringfec::{Code, StaticCode};

/// The part of the stack that is watched.
const WATCHED_WORDS: usize = 32 << 10;
const PAINT: u32 = 0xC0DE_FEC5;

/// Prints the bytes of a code's tables, of the stack to encode and of the stack to decode.
pub fn exercise<D: Definition, const N: usize, const CHECKS: usize>(
    code: StaticCode<D, N, CHECKS>,
) -> ! {
    let message: [u8; N] = black_box(core::array::from_fn(|index| (index * index % 3 + 1) as u8));
    let mut sent = [0; N];
    let encoding = stack_of(&mut || {
        assert!(code.encoder().encode(&message[..code.dimension()], &mut sent).is_ok());
    });

    let mut word = sent;
    word.iter_mut()
        .step_by(3)
        .take(CHECKS / 2)
        .zip([2, 1, 3].iter().cycle())
        .for_each(|(symbol, error)| *symbol ^= error);
    let decoding = stack_of(&mut || assert!(code.decoder().decode(black_box(&mut word)).is_ok()));
    assert!(word == sent);

    let tables = code.decoding_table_bytes() + code.encoding_table_bytes();
    hprintln!("{} {} {}", tables, encoding, decoding);
    exit(debug::EXIT_SUCCESS)
}

/// Paints the free stack, makes a call, and finds the deepest word that it changed.
#[inline(never)]
fn stack_of(call: &mut dyn FnMut()) -> usize {
    let top: *mut u32;
    // SAFETY: this only reads a register.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=WATCHED_WORDS {
        // SAFETY: the RAM below the stack pointer is unused, and no interrupt is enabled.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    black_box(call)();
    let mut depth = WATCHED_WORDS;
    // SAFETY: these are the words that were painted.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    assert!(depth < WATCHED_WORDS);
    4 * depth
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
