#![no_std]
#![no_main]

use ringfec::algorithms::Transform;
use ringfec::catalogue::Z4Bch7_4;

#[cortex_m_rt::entry]
fn main() -> ! {
    ringfec_firmware::exercise(Z4Bch7_4::new().using::<Transform>())
}
