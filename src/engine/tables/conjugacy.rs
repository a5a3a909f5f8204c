//! Which syndromes follow from others, and the columns of the check matrix without those.
//!
//! Over a base ring with residue field GF(q), the Frobenius automorphism fixes a word's symbols and
//! raises alpha to the power q. So it takes the syndrome c(alpha^e) to c(alpha^(q e)), its *conjugate*.

use bytemuck::{Pod, Zeroable};

use crate::ring::local::AnyDigits;
use crate::ring::table::{read_packed, write_packed};
use crate::spec::Point;
use crate::spec::resolve::Resolver;

/// How the checks of a code are related.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conjugacy {
    /// q.
    base: usize,
    /// The first root, in a code whose syndromes have conjugates among them.
    pub first_root: Option<i64>,
    /// How often the ring's own Frobenius automorphism is applied for one conjugation.
    pub frobenius_steps: usize,
}

/// Where the syndrome of one check comes from.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Lineage {
    /// Its leader, counted among the leaders, and the number k of conjugations from there.
    pub leader: u16,
    pub steps: u16,
    /// The check whose conjugate it is, or for a leader its own.
    pub source: u16,
}

impl Conjugacy {
    pub const fn new(resolver: &Resolver, has_conjugates: bool) -> Self {
        let local = resolver.local;
        let steps =
            if local.is_galois() { local.base_field_size.ilog(local.field.prime) } else { 1 };
        Self {
            base: local.base_field_size as usize,
            first_root: if has_conjugates { resolver.first_root() } else { None },
            frobenius_steps: steps as usize,
        }
    }

    /// How the rows of the check matrix are related by squaring, in a code over a binary field.
    pub const fn of_squares(resolver: &Resolver, cyclic: bool) -> Self {
        Self { base: 2, frobenius_steps: 1, ..Self::new(resolver, cyclic) }
    }

    /// See [`Lineage::source`].
    pub const fn source(&self, check: usize) -> usize {
        let Some(first) = self.first_root else { return check };
        let root = first as i128 + check as i128;
        let source = root / self.base as i128 - first as i128;
        if root > 0 && root % self.base as i128 == 0 && source >= 0 {
            source as usize
        } else {
            check
        }
    }

    /// The number of leaders before a check, which may be r.
    pub const fn leaders(&self, before: usize) -> usize {
        let mut leaders = 0;
        each!(check, 0..before, { leaders += (self.source(check) == check) as usize });
        leaders
    }

    /// Fills a table with the [`Lineage`] of as many checks as it has room for.
    pub const fn build(&self, table: &mut [u8]) {
        let mut leaders = 0;
        each!(check, 0..table.len() / size_of::<Lineage>(), {
            let source = self.source(check);
            if source == check {
                write_packed(table, 2, 3 * check, leaders);
                leaders += 1;
            } else {
                write_packed(table, 2, 3 * check, read_packed(table, 2, 3 * source));
                write_packed(table, 2, 3 * check + 1, read_packed(table, 2, 3 * source + 1) + 1);
            }
            write_packed(table, 2, 3 * check + 2, source as u64);
        });
    }
}

/// Walks down one column of the check matrix times a value, stopping at the leaders.
pub(crate) struct Column<'a> {
    resolver: &'a Resolver<'a>,
    conjugacy: Conjugacy,
    /// `None` for 1.
    value: Option<&'a AnyDigits>,
    position: usize,
    /// The next check.
    check: usize,
    /// X_j and w_j X_j^check, unless entries are looked up.
    running: Option<(AnyDigits, AnyDigits)>,
}

impl<'a> Column<'a> {
    pub const fn new(resolver: &'a Resolver, conjugacy: Conjugacy, value: &'a AnyDigits) -> Self {
        let is_one = resolver.local.equal(value, &resolver.local.integer(1));
        let value = if is_one { None } else { Some(value) };
        Self { resolver, conjugacy, value, position: 0, check: 0, running: None }
    }

    /// Moves to the top of a position's column.
    pub const fn start(&mut self, position: usize) {
        let resolver = self.resolver;
        self.position = position;
        self.check = 0;
        if !resolver.has_tabulated_entries() {
            self.running = Some((resolver.locator(position), resolver.multiplier(position)));
        }
    }

    /// The entry of the next leader.
    pub const fn next(&mut self) -> AnyDigits {
        let local = self.resolver.local;
        loop {
            let check = self.check;
            self.check += 1;
            let is_leader = self.conjugacy.source(check) == check;
            let entry = match (&mut self.running, self.resolver.spec.listed()) {
                (_, Some(listed)) => self.resolver.element(Point::Symbol(
                    listed.matrix[check * self.resolver.spec.length() + self.position] as u64,
                )),
                (Some((locator, entry)), _) => core::mem::replace(entry, local.mul(entry, locator)),
                _ if is_leader => self.resolver.tabulated_entry(self.position, check),
                _ => continue,
            };
            if is_leader {
                return if let Some(value) = self.value { local.mul(value, &entry) } else { entry };
            }
        }
    }
}
