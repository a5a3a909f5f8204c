//! The syntax of expressions.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = [ "+" | "-" ] power { [ "*" ] power }     an integer needs the "*" before it
//! power   = atom [ "^" exponent ]
//! atom    = integer | letter | "e" integer | "(" sum ")"
//! ```
//!
//! `**` is another `^`, `alpha` and `α` are `a`, and the minus and the dot of typeset text pass too.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::str::FromStr;

use super::error::ExpressionError;
use super::limits::{MAX_ATOMS, MAX_NESTING};
use super::number::{number_length, whole_number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Integer(i128),
    Variable(String),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Power(Box<Expression>, i64),
}

impl Expression {
    pub fn mentions(&self, variable: &str) -> bool {
        match self {
            Self::Integer(_) => false,
            Self::Variable(name) => name == variable,
            Self::Sum(parts) | Self::Product(parts) => {
                parts.iter().any(|part| part.mentions(variable))
            }
            Self::Power(base, _) => base.mentions(variable),
        }
    }

    /// The first result of a function on the integers, apart from exponents.
    pub fn find_integer<T>(&self, f: &impl Fn(i128) -> Option<T>) -> Option<T> {
        match self {
            Self::Integer(value) => f(*value),
            Self::Variable(_) => None,
            Self::Sum(parts) | Self::Product(parts) => {
                parts.iter().find_map(|part| part.find_integer(f))
            }
            Self::Power(base, _) => base.find_integer(f),
        }
    }

    /// The k of an expression that is literally variable^k.
    pub fn exponent_of(&self, variable: &str) -> Option<i64> {
        match self {
            Self::Variable(name) if name == variable => Some(1),
            Self::Power(base, exponent) if base.exponent_of(variable) == Some(1) => Some(*exponent),
            _ => None,
        }
    }
}

impl FromStr for Expression {
    type Err = ExpressionError;

    fn from_str(text: &str) -> Result<Self, ExpressionError> {
        let mut cursor = Cursor::new(text);
        let expression = cursor.expression()?;
        if cursor.peek().is_none() { Ok(expression) } else { Err(cursor.expected("an operator")) }
    }
}

/// Reads text without regard to letter case or to white space between tokens.
pub struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
    atoms: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_start(), depth: 0, atoms: 0 }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next().map(|next| next.to_ascii_lowercase())
    }

    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    /// Takes a token if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        let found =
            self.rest.get(..token.len()).is_some_and(|next| next.eq_ignore_ascii_case(token));
        if found {
            self.advance(token.len());
        }
        found
    }

    /// Takes a letter if one comes next.
    pub fn letter(&mut self) -> Option<char> {
        self.peek().filter(char::is_ascii_alphabetic).inspect(|_| self.advance(1))
    }

    /// Takes a whole number without a sign if one comes next.
    pub fn integer<T: TryFrom<i128>>(&mut self) -> Result<Option<T>, ExpressionError> {
        let length = number_length(self.rest);
        if length == 0 {
            return Ok(None);
        }
        let text = &self.rest[..length];
        let value =
            whole_number(text).and_then(|value| value.try_into().ok()).ok_or_else(|| {
                if text.contains('.') {
                    self.expected("a whole number (below 2^53, if it has a point)")
                } else {
                    ExpressionError::NumberTooLarge { column: self.column() }
                }
            })?;
        self.advance(length);
        Ok(Some(value))
    }

    fn column(&self) -> usize {
        self.text[..self.text.len() - self.rest.len()].chars().count() + 1
    }

    fn expected(&self, expected: &'static str) -> ExpressionError {
        ExpressionError::Syntax { expected, column: self.column() }
    }

    fn close_parenthesis(&mut self) -> Result<(), ExpressionError> {
        if self.eat(")") { Ok(()) } else { Err(self.expected("`)`")) }
    }

    /// Takes a sign if one comes next, and returns whether it is a minus.
    fn minus(&mut self) -> bool {
        !self.eat("+") && (self.eat("-") || self.eat("−"))
    }

    /// Takes the longest expression that comes next.
    pub fn expression(&mut self) -> Result<Expression, ExpressionError> {
        let mut terms = vec![self.product()?];
        while self.eat("+") || matches!(self.peek(), Some('-' | '−')) {
            terms.push(self.product()?);
        }
        Ok(join(terms, Expression::Sum))
    }

    fn product(&mut self) -> Result<Expression, ExpressionError> {
        let mut factors = Vec::from_iter(self.minus().then_some(Expression::Integer(-1)));
        factors.push(self.power()?);
        let starts_factor = |next: char| next == '(' || next.is_alphabetic();
        while self.eat("*") || self.eat("·") || self.peek().is_some_and(starts_factor) {
            factors.push(self.power()?);
        }
        Ok(join(factors, Expression::Product))
    }

    fn power(&mut self) -> Result<Expression, ExpressionError> {
        let base = self.atom()?;
        if !self.eat("^") && !self.eat("**") {
            return Ok(base);
        }
        let parenthesized = self.eat("(");
        let negative = self.minus();
        let size: i64 = self.integer()?.ok_or_else(|| self.expected("an integer exponent"))?;
        if parenthesized {
            self.close_parenthesis()?;
        }
        Ok(Expression::Power(Box::new(base), if negative { -size } else { size }))
    }

    fn atom(&mut self) -> Result<Expression, ExpressionError> {
        self.atoms += 1;
        if self.atoms > MAX_ATOMS {
            return Err(ExpressionError::TooLong);
        }
        if let Some(value) = self.integer()? {
            return Ok(Expression::Integer(value));
        }
        if self.eat("alpha") || self.eat("α") {
            return Ok(Expression::Variable("a".into()));
        }
        if let Some(letter) = self.letter() {
            let index: Option<usize> = if letter == 'e' { self.integer()? } else { None };
            let name = index.map_or_else(|| letter.to_string(), |index| format!("e{index}"));
            return Ok(Expression::Variable(name));
        }
        if !self.eat("(") {
            return Err(self.expected("an integer, a variable or `(`"));
        }
        if self.depth == MAX_NESTING {
            return Err(ExpressionError::TooDeep);
        }
        self.depth += 1;
        let inner = self.expression()?;
        self.depth -= 1;
        self.close_parenthesis().map(|()| inner)
    }
}

/// Several parts under one operator, or a single one as it is.
fn join(mut parts: Vec<Expression>, operator: fn(Vec<Expression>) -> Expression) -> Expression {
    parts.shrink_to_fit();
    if parts.len() == 1 { parts.remove(0) } else { operator(parts) }
}
