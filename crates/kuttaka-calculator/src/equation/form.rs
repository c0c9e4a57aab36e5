//! One side of an equation, as a sum of terms.

use kuttaka::{Integer, Modulus};

use super::token::{Token, ends_value, is_implied_product, spell};
use super::unsupported;
use crate::failure::{Failure, Outcome};

/// Gives the value of an expression.
pub(super) type Evaluate<'a> = &'a dyn Fn(String) -> Outcome<Integer>;

/// What a coefficient multiplies.
#[derive(PartialEq)]
pub(super) enum Term {
    Constant,
    Linear(char),
    /// The unknown to this power.
    Power(Integer),
    /// This to the power of the unknown.
    Exponential(Integer),
}

/// Each term once, with its coefficient.
#[derive(Default)]
pub(super) struct Form(pub Vec<(Term, Integer)>);

impl Form {
    fn add(&mut self, term: Term, coefficient: Integer) {
        match self.0.iter_mut().find(|it| it.0 == term) {
            Some((_, sum)) => *sum += coefficient,
            None => self.0.push((term, coefficient)),
        }
    }

    /// Removes a term, and gives its coefficient.
    pub fn take(&mut self, term: &Term) -> Integer {
        let place = self.0.iter().position(|it| it.0 == *term);
        place.map_or(Integer::ZERO, |place| self.0.remove(place).1)
    }
}

pub(super) struct Reader<'a> {
    pub unknowns: &'a [char],
    pub modulus: Option<&'a Modulus>,
    pub evaluate: Evaluate<'a>,
}

impl Reader<'_> {
    pub fn has_unknown(&self, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| match token {
            Token::Letter(letter) => self.unknowns.contains(letter),
            Token::Call(_, inner) | Token::Group(inner) => self.has_unknown(inner),
            _ => false,
        })
    }

    /// Adds `scale` times the sum `tokens` to `form`.
    pub fn add_sum(&self, tokens: &[Token], scale: &Integer, form: &mut Form) -> Outcome {
        if tokens.is_empty() {
            return Err(Failure::invalid("expected a number or an unknown"));
        } else if !self.has_unknown(tokens) {
            form.add(Term::Constant, self.constant(tokens)? * scale);
            return Ok(());
        } else if tokens.contains(&Token::Mod) {
            return Err(unsupported());
        }
        let is_one_term = |left: &Token, right: &Token| {
            !(ends_value(left) && matches!(right, Token::Symbol('+' | '-')))
        };
        (tokens.chunk_by(is_one_term)).try_for_each(|term| self.add_product(term, scale, form))
    }

    fn add_product(&self, mut tokens: &[Token], scale: &Integer, form: &mut Form) -> Outcome {
        let mut scale = scale.clone();
        while let [Token::Symbol(sign @ ('+' | '-')), rest @ ..] = tokens {
            scale *= if *sign == '-' { -1 } else { 1 };
            tokens = rest;
        }
        if !self.has_unknown(tokens) {
            return self.add_sum(tokens, &scale, form);
        }
        // Each factor keeps the operator and the signs before it.
        let is_one_factor = |left: &Token, right: &Token| {
            !(is_implied_product(left, right) || matches!(right, Token::Symbol('*' | '/' | '%')))
        };
        let (mut coefficient, mut unknown) = (Vec::new(), None);
        for factor in tokens.chunk_by(is_one_factor) {
            if factor[0] == Token::Symbol('%') {
                return Err(unsupported());
            } else if !self.has_unknown(factor) {
                coefficient.extend_from_slice(factor);
                continue;
            }
            let signs =
                (factor.iter()).take_while(|it| matches!(it, Token::Symbol('*' | '+' | '-')));
            let (signs, rest) = factor.split_at(signs.count());
            // `2^3x` and `1/2x` may each mean two things.
            let is_ambiguous = signs.is_empty()
                && coefficient
                    .iter()
                    .any(|it| matches!(it, Token::Symbol('^' | '/')));
            if is_ambiguous || unknown.replace(rest).is_some() {
                return Err(unsupported());
            }
            coefficient.extend_from_slice(signs);
            coefficient.push(Token::Group(vec![Token::Word("1".to_owned())]));
        }
        scale *= self.constant(&coefficient)?;
        let term = match unknown.expect("a factor has the unknown") {
            [Token::Letter(letter)] => Term::Linear(*letter),
            [Token::Group(inner)] => return self.add_sum(inner, &scale, form),
            [base, Token::Symbol('^'), exponent @ ..] => {
                self.power(std::slice::from_ref(base), exponent)?
            }
            _ => return Err(unsupported()),
        };
        form.add(term, scale);
        Ok(())
    }

    fn power(&self, base: &[Token], exponent: &[Token]) -> Outcome<Term> {
        match (self.has_unknown(base), self.has_unknown(exponent)) {
            (true, false) if is_letter(base) => Ok(Term::Power((self.evaluate)(spell(exponent))?)),
            (false, true) if is_letter(exponent) => Ok(Term::Exponential(self.constant(base)?)),
            _ => Err(unsupported()),
        }
    }

    fn constant(&self, tokens: &[Token]) -> Outcome<Integer> {
        let is_ambiguous =
            |it: &[Token]| it[0] == Token::Symbol('/') && is_implied_product(&it[1], &it[2]);
        if tokens.windows(3).any(is_ambiguous) {
            return Err(unsupported());
        }
        let text = spell(tokens);
        match self.modulus {
            // A mere number stays as it was written, for the working and the messages.
            Some(m)
                if !text
                    .chars()
                    .all(|it| it.is_ascii_digit() || "-*()".contains(it)) =>
            {
                (self.evaluate)(format!("{text} mod {}", m.value()))
            }
            None if text.contains('/') => Err(Failure::invalid(
                "`/` would round down here: multiply the equation by the denominator",
            )),
            _ => (self.evaluate)(text),
        }
    }
}

fn is_letter(tokens: &[Token]) -> bool {
    match tokens {
        [Token::Group(inner)] => is_letter(inner),
        _ => matches!(tokens, [Token::Letter(_)]),
    }
}
