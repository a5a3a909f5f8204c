#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    ringfec_firmware::exercise(ringfec::catalogue::Rs255_223::new())
}
