//! The checks of a code that is given by its generators, over a ring whose ideals are principal.
//!
//! Start with all linear forms, and take the generators in turn. Combine the forms until the value of one, the
//! pivot, divides the values of all others. Then those can be made to vanish on the generator, and the pivot
//! does once it is multiplied by the annihilator of its value.

use alloc::vec;
use alloc::vec::Vec;

use super::small_ring::SmallRing;

/// Rows of this length whose kernel is the span of some others. `None` if an ideal is not principal.
pub fn dual(ring: &SmallRing, length: usize, generators: &[Vec<u8>]) -> Option<Vec<Vec<u8>>> {
    // An ideal is the larger, the fewer elements annihilate its generator.
    let killers = |value| ring.symbols().filter(move |&other| ring.mul(other, value) == 0);
    let annihilators = Vec::from_iter(ring.symbols().map(|value| killers(value).count()));
    let smallness = |value: u8| annihilators[usize::from(value)];
    let unit = |index| Vec::from_iter((0..length).map(|at| if at == index { ring.one } else { 0 }));
    let mut forms = Vec::from_iter((0..length).map(unit));
    for generator in generators {
        let value = |form: &[u8]| {
            form.iter().zip(generator).fold(0, |sum, (&a, &b)| ring.add(sum, ring.mul(a, b)))
        };
        let Some(index) = (0..forms.len()).min_by_key(|&index| smallness(value(&forms[index])))
        else {
            break;
        };
        let mut pivot = forms.remove(index);
        let mut lead = value(&pivot);
        for form in &mut forms {
            let own = value(form);
            let cancels = |lead| ring.symbols().find(|&by| ring.add(own, ring.mul(by, lead)) == 0);
            if cancels(lead).is_none() {
                let sum = |by| ring.add(lead, ring.mul(by, own));
                let by = ring.symbols().min_by_key(|&by| smallness(sum(by)))?;
                ring.add_multiple(&mut pivot, by, form);
                lead = sum(by);
            }
            ring.add_multiple(form, cancels(lead)?, &pivot);
        }
        let killer = killers(lead).min_by_key(|&own| smallness(own))?;
        (ring.size / smallness(killer) == smallness(lead)).then_some(())?;
        let mut rest = vec![0; length];
        ring.add_multiple(&mut rest, killer, &pivot);
        forms.push(rest);
        forms.retain(|form| form.iter().any(|&entry| entry != 0));
    }
    Some(forms)
}
