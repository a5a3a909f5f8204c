//! The names of rings.
//!
//! ```text
//! ring   = factor { "x" factor }
//! factor = atom { "[" letter { "," letter } "]" [ "/" "(" expression { "," expression } ")" ] }
//! atom   = "Z" number | ("GF" | "F") (number | "(" number ")") | "GR" "(" number "," number ")"
//! number = power { ("+" | "-") power }
//! power  = integer [ "^" integer ]
//! ```

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use super::error::RingError;
use super::evaluate::{Budget, Scope};
use super::expression::{Cursor, Expression};
use super::factors::local_factors;
use super::notation::Notation;
use super::presentation::{check_width, checked_modulus};
use super::primes::prime_factors;

/// The variable of GF(q) and GR(q, m).
pub const GALOIS_VARIABLE: &str = "y";

/// The most relations that may follow one list of variables.
const MAX_RELATIONS: usize = 64;

/// The factors of the explicit product that a name stands for. Most names have one.
pub fn parse_name(name: &str, budget: &Budget) -> Result<Vec<Notation>, RingError> {
    let mut parser = Parser { cursor: Cursor::new(name), budget };
    let mut factors = vec![parser.factor()?];
    while parser.cursor.eat("x") || parser.cursor.eat("×") {
        factors.push(parser.factor()?);
        check_width(factors.iter().map(|factor| factor.ring.width()).sum())?;
    }
    match parser.cursor.peek() {
        None => Ok(factors),
        Some(_) => Err(RingError::Name { expected: "`[`, `x` or the end" }),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    budget: &'a Budget,
}

impl Parser<'_> {
    /// Takes a token, which is given in the backticks that an error shows it in.
    fn expect(&mut self, expected: &'static str) -> Result<(), RingError> {
        let found = self.cursor.eat(expected.trim_matches('`'));
        if found { Ok(()) } else { Err(RingError::Name { expected }) }
    }

    fn integer(&mut self) -> Result<u128, RingError> {
        let digits = self.cursor.integer().map_err(|_| RingError::Modulus)?;
        digits.ok_or(RingError::Name { expected: "a number" })
    }

    fn number(&mut self) -> Result<u128, RingError> {
        let mut sum = self.power()?;
        loop {
            let operation = if self.cursor.eat("+") {
                u128::checked_add
            } else if self.cursor.eat("-") {
                u128::checked_sub
            } else {
                return Ok(sum);
            };
            sum = operation(sum, self.power()?).ok_or(RingError::Modulus)?;
        }
    }

    fn power(&mut self) -> Result<u128, RingError> {
        let base = self.integer()?;
        let exponent = if self.cursor.eat("^") { self.integer()? } else { 1 };
        let power = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
        power.ok_or(RingError::Modulus)
    }

    fn factor(&mut self) -> Result<Notation, RingError> {
        let mut ring = self.atom()?;
        while self.cursor.eat("[") {
            let variables = self.list("`]`", |cursor| {
                cursor.letter().ok_or(RingError::Name { expected: "a letter" })
            })?;
            let mut relations = Vec::new();
            if self.cursor.eat("/") {
                self.expect("`(`")?;
                relations = self.list("`)`", |cursor| Ok(cursor.expression()?))?;
            }
            ring = self.extend(ring, &variables, relations)?;
        }
        Ok(ring)
    }

    fn list<T>(
        &mut self,
        close: &'static str,
        item: impl Fn(&mut Cursor) -> Result<T, RingError>,
    ) -> Result<Vec<T>, RingError> {
        let mut items = vec![item(&mut self.cursor)?];
        while self.cursor.eat(",") {
            if items.len() == MAX_RELATIONS {
                return Err(RingError::Name { expected: "at most 64 entries in a list" });
            }
            items.push(item(&mut self.cursor)?);
        }
        self.expect(close).map(|()| items)
    }

    fn atom(&mut self) -> Result<Notation, RingError> {
        if self.cursor.eat("z_") || self.cursor.eat("z") {
            return Notation::integers(self.number()?);
        }
        let is_field = ["gf", "f_", "f"].iter().any(|name| self.cursor.eat(name));
        if !is_field && !self.cursor.eat("gr") {
            return Err(RingError::Name { expected: "`Z`, `GF` or `GR`" });
        }
        let parenthesized = !is_field || self.cursor.peek() == Some('(');
        if parenthesized {
            self.expect("`(`")?;
        }
        let q = checked_modulus(self.number()?)?.get();
        let [prime] = prime_factors(q)?[..] else { return Err(RingError::NotPrimePower { q }) };
        let (characteristic, degree) = if is_field {
            (prime.into(), q.ilog(prime.into()).into())
        } else {
            self.expect("`,`")?;
            (q, self.number()?)
        };
        if parenthesized {
            self.expect("`)`")?;
        }
        galois_ring(characteristic, degree)
    }

    /// Adjoins each variable by the first relation that is monic in it and lacks the later ones,
    /// and then imposes the other relations.
    fn extend(
        &self,
        mut ring: Notation,
        variables: &[char],
        mut relations: Vec<Expression>,
    ) -> Result<Notation, RingError> {
        for (index, &variable) in variables.iter().enumerate() {
            let name = variable.to_string();
            let later = &variables[index + 1..];
            if "aexz".contains(variable)
                || ring.variable(&name).is_some()
                || later.contains(&variable)
            {
                return Err(RingError::VariableTaken { variable });
            }
            let polynomial = self.take_monic(&ring, &name, later, &mut relations)?;
            let square_root_of_minus_one =
                || vec![ring.ring.one.clone(), ring.ring.zero(), ring.ring.one.clone()];
            let polynomial = polynomial.or((variable == 'i').then(square_root_of_minus_one));
            ring =
                ring.adjoin(&name, &polynomial.ok_or(RingError::NoMonicRelation { variable })?)?;
        }
        let scope = Scope::new(&ring, self.budget);
        let others = relations.iter().map(|relation| scope.element(relation));
        ring.modulo(&others.collect::<Result<Vec<_>, _>>()?)
    }

    fn take_monic(
        &self,
        ring: &Notation,
        variable: &str,
        later: &[char],
        relations: &mut Vec<Expression>,
    ) -> Result<Option<Vec<Digits>>, RingError> {
        let scope = Scope::new(ring, self.budget);
        for (index, relation) in relations.iter().enumerate() {
            if later.iter().any(|other| relation.mentions(&other.to_string())) {
                continue;
            }
            let polynomial = scope.polynomial(relation, variable)?;
            if polynomial.len() > 1 && polynomial.last() == Some(&ring.ring.one) {
                relations.remove(index);
                return Ok(Some(polynomial));
            }
        }
        Ok(None)
    }
}

fn galois_ring(characteristic: u128, degree: u128) -> Result<Notation, RingError> {
    let integers = Notation::integers(characteristic)?;
    match usize::try_from(degree).unwrap_or(usize::MAX) {
        0 => Err(RingError::Name { expected: "a degree of at least 1" }),
        1 => Ok(integers),
        degree => {
            let polynomial = local_factors(&integers.ring)?[0].primitive_polynomial(degree)?;
            integers.adjoin(GALOIS_VARIABLE, &polynomial)
        }
    }
}
