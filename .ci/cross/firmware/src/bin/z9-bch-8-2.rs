#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    ringfec_firmware::exercise(ringfec::catalogue::Z9Bch8_2::new())
}
