//! Encodes a word, damages it and decodes it, and measures the stack that each call takes.
#![no_std]

use core::hint::black_box;
use core::panic::PanicInfo;

use cortex_m_semihosting::{debug, hio};
use ringfec::algorithms::StaticAlgorithm;
use ringfec::spec::Definition;
use ringfec::{Code, StaticCode};

/// The part of the stack that is watched.
const WATCHED_WORDS: usize = 32 << 10;
const PAINT: u32 = 0xC0DE_FEC5;

/// Prints the bytes of the stack to encode and of the stack to decode. Each includes the encoder or the
/// decoder itself.
pub fn exercise<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm>(
    code: StaticCode<D, N, CHECKS, A>,
) -> ! {
    let size = code.radices().product::<u128>() as usize;
    let message: [u8; N] =
        black_box(core::array::from_fn(|index| ((index * index % 3 + 1) % size) as u8));
    let mut sent = [0; N];
    let encoding = stack_of(|| {
        assert!(code.encoder().encode(&message[..code.dimension()], &mut sent).is_ok());
    });

    let mut word = sent;
    for (index, symbol) in word.iter_mut().step_by(3).take(CHECKS / 2).enumerate() {
        // The errors are 2, 3 and 1 in turn, so Z4 and Z9 get a zero divisor.
        *symbol = ((usize::from(*symbol) + ((index + 1) % 3 % (size - 1) + 1)) % size) as u8;
    }
    assert!(word != sent);
    let decoding = stack_of(|| assert!(code.decoder().decode(black_box(&mut word)).is_ok()));
    assert!(word == sent);

    print(encoding);
    print(decoding);
    exit(debug::EXIT_SUCCESS)
}

/// Prints a number and a space. The formatting of `core` would add 1.5 KB to the flash that is measured.
fn print(mut number: usize) {
    let mut text = [b' '; 7];
    for digit in text[..6].iter_mut().rev() {
        *digit = if number == 0 { b' ' } else { b'0' + (number % 10) as u8 };
        number /= 10;
    }
    assert!(hio::hstdout().and_then(|mut output| output.write_all(&text)).is_ok());
}

/// Paints the free stack, makes a call, and finds the deepest word that it changed.
#[inline(never)]
fn stack_of(call: impl FnOnce()) -> usize {
    #[inline(never)]
    fn apart(call: impl FnOnce()) {
        call();
    }
    let top: *mut u32;
    // SAFETY: this only reads a register.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=WATCHED_WORDS {
        // SAFETY: the RAM below the stack pointer is unused, and no interrupt is enabled.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    apart(black_box(call));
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
