//! `solve`: an equation as a student writes it, turned into the problem of another command.
//!
//! The text becomes tokens, and each equation a sum of terms that must be 0. These choose the
//! command. Whatever has no unknown in it is an expression, and is left to the evaluator.

mod form;
mod token;

use std::ffi::OsString;

use kuttaka::table::options::ANY;
use kuttaka::table::{self, Arity, Operand, Problem, Row};
use kuttaka::{Integer, Modulus};

use self::form::{Evaluate, Form, Reader, Term};
use self::token::Token;
use crate::answer::Answer;
use crate::command::{Command, Request};
use crate::failure::{Failure, Outcome};
use crate::{solve, words};

pub const SOLVE: Command = Command::reporting(
    answer,
    Row::new("solve", &[Operand::any("TEXT")])
        .about("Solve congruences, x^k = a or b^x = a (mod m), or ax + by = c")
        .arity(Arity::WholeLine)
        .options(&[ANY])
        .example("'3x = 4 mod 7'", "6 7"),
);

/// The name of a command, and its operands.
type Question = (&'static str, Vec<Integer>);

/// Whether `text` is meant for `solve`, and is no expression, assignment or slip.
pub fn is_equation(text: &str) -> bool {
    let is_assignment = |(name, value): (&str, &str)| {
        words::is_name(name.trim_end_matches(':').trim()) && !value.contains('=')
    };
    let mut letters = text.chars().filter(|it| it.is_alphabetic());
    let first = letters.next();
    text.contains('≡')
        || (text.split_once('=').is_some_and(|it| !is_assignment(it))
            && letters.any(|it| Some(it) != first))
}

fn answer(request: &Request, answer: &mut Answer) -> Outcome {
    let (name, operands) = &question(request, request.words)?;
    let row = table::find(name.as_bytes()).expect("the table has every such command");
    let problem = Problem {
        operands,
        ..request.problem
    };
    solve::line(row, &problem, answer).map_err(of_no_operand)
}

/// The problem that `words` state.
pub(crate) fn question(request: &Request, words: &[OsString]) -> Outcome<Question> {
    let evaluate: Evaluate = &|text| {
        let mut values = (request.evaluate)(&[text.into()]).map_err(of_no_operand)?;
        Ok(values.remove(0))
    };
    let text = words.join(" ".as_ref());
    let tokens = token::read(
        text.to_string_lossy()
            .trim_end()
            .trim_end_matches(['.', ';']),
    )?;
    let mut letters = Vec::new();
    gather_letters(&tokens, &mut letters);
    let mut equations = Vec::new();
    for tokens in tokens
        .split(|it| *it == Token::Symbol(','))
        .filter(|it| !it.is_empty())
    {
        equations.push(Equation::read(tokens)?);
    }

    // At the prompt a letter may be a variable. It gives way only if an unknown is missing.
    let is_modular = equations.iter().any(|it| it.modulus.is_some());
    let mut unknowns = letters.clone();
    unknowns.retain(|letter| evaluate(letter.to_string()).is_err());
    for letter in ['x', 'y'] {
        if unknowns.len() < 2 - usize::from(is_modular)
            && letters.contains(&letter)
            && !unknowns.contains(&letter)
        {
            unknowns.push(letter);
        }
    }
    unknowns.sort_unstable();
    match (&equations[..], &unknowns[..]) {
        ([only], &[x, y]) if !is_modular => {
            let mut form = only.form(&unknowns, None, evaluate)?;
            let [a, b, c] =
                [Term::Linear(x), Term::Linear(y), Term::Constant].map(|it| form.take(&it));
            form.0
                .is_empty()
                .then(|| ("diophantine", vec![a, b, -c]))
                .ok_or_else(unsupported)
        }
        ([only], &[x]) => only.congruence(x, evaluate),
        (_, &[x]) => {
            let mut operands = Vec::new();
            for equation in &equations {
                operands.extend(class_of(equation.congruence(x, evaluate)?)?);
            }
            Ok(("crt", operands))
        }
        _ => Err(unsupported()),
    }
}

struct Equation<'t> {
    sides: [&'t [Token]; 2],
    modulus: Option<&'t [Token]>,
    /// Whether it is written `x mod m = a`, which holds only if `a` is reduced.
    is_remainder: bool,
}

impl<'t> Equation<'t> {
    fn read(tokens: &'t [Token]) -> Outcome<Self> {
        let sides = Vec::from_iter(
            tokens
                .split(|it| *it == Token::Symbol('='))
                .map(part_modulus),
        );
        let (sides, modulus, is_remainder) = match sides[..] {
            [(left, None), (right, modulus)] => ([left, right], modulus, false),
            [(left, modulus), (right, None)] => ([left, right], modulus, true),
            [(left, first), (right, second)] if first == second => ([left, right], first, false),
            _ => return Err(unsupported()),
        };
        Ok(Self {
            sides,
            modulus,
            is_remainder,
        })
    }

    /// The side with the unknown, minus the other.
    fn form(
        &self,
        unknowns: &[char],
        modulus: Option<&Modulus>,
        evaluate: Evaluate,
    ) -> Outcome<Form> {
        let reader = Reader {
            unknowns,
            modulus,
            evaluate,
        };
        let ([left, right], mut form) = (self.sides, Form::default());
        let sign = Integer::from(if reader.has_unknown(left) { 1 } else { -1 });
        reader.add_sum(left, &sign, &mut form)?;
        reader.add_sum(right, &-sign, &mut form)?;
        if let Some(m) = modulus.filter(|_| self.is_remainder && reader.has_unknown(left)) {
            let is_reduced = |a: Integer| m.reduce(&a) == a;
            if reader.has_unknown(right) || !is_reduced(evaluate(token::spell(right))?) {
                let cause =
                    "a remainder is a number from 0 to m - 1: for a congruence, put `mod m` last";
                return Err(Failure::invalid(cause));
            }
        }
        Ok(form)
    }

    fn congruence(&self, x: char, evaluate: Evaluate) -> Outcome<Question> {
        let modulus = self
            .modulus
            .filter(|it| !it.contains(&Token::Letter(x)) && !it.contains(&Token::Mod));
        let m = evaluate(token::spell(modulus.ok_or_else(unsupported)?))?;
        let modulus = Modulus::new(&m).map_err(Failure::invalid)?;
        let mut form = self.form(&[x], Some(&modulus), evaluate)?;
        let a = -form.take(&Term::Constant);
        let [(term, coefficient)] = <[_; 1]>::try_from(form.0).map_err(|_| unsupported())?;
        let divided = || match modulus.inverse(&coefficient) {
            _ if coefficient.is_one() => Ok(a.clone()),
            Ok(inverse) => Ok(modulus.reduce(&(inverse * &a))),
            Err(_) => Err(Failure::invalid(
                "the coefficient of a power must be coprime to the modulus",
            )),
        };
        Ok(match term {
            Term::Power(k) => ("rootmod", vec![divided()?, k, m]),
            Term::Exponential(b) => ("dlog", vec![b, divided()?, m]),
            _ => ("congruence", vec![coefficient, a, m]),
        })
    }
}

/// Parts `a mod m` or `a (mod m)` into `a` and `m`.
fn part_modulus(side: &[Token]) -> (&[Token], Option<&[Token]>) {
    if let [value @ .., Token::Group(last)] = side
        && let [Token::Mod, modulus @ ..] = &last[..]
    {
        return (value, Some(modulus));
    }
    match side.iter().position(|it| *it == Token::Mod) {
        Some(place) => (&side[..place], Some(&side[place + 1..])),
        None => (side, None),
    }
}

/// The residue and the period that solve one congruence of a system.
fn class_of((name, operands): Question) -> Outcome<[Integer; 2]> {
    let ("congruence", [b, a, m]) = (name, &operands[..]) else {
        return Err(Failure::invalid(
            "the congruences of a system must be linear",
        ));
    };
    let class = kuttaka::solve_congruence(b, a, &Modulus::new(m).map_err(Failure::invalid)?)
        .map_err(table::Error::from)?;
    Ok([class.residue().clone(), class.period().clone()])
}

fn gather_letters(tokens: &[Token], letters: &mut Vec<char>) {
    for token in tokens {
        match token {
            Token::Letter(letter) if !letters.contains(letter) => letters.push(*letter),
            Token::Call(_, inner) | Token::Group(inner) => gather_letters(inner, letters),
            _ => {}
        }
    }
}

fn unsupported() -> Failure {
    Failure::invalid(
        "expected an equation like one of these, with a letter for each unknown:\n  \
         3x = 4 mod 7\n  x = 2 mod 3, x = 3 mod 5\n  x^3 = 8 mod 63\n  2^x = 9 mod 11\n  162x + 60y = 6",
    )
}

/// The operands are not those that the user wrote.
fn of_no_operand(failure: Failure) -> Failure {
    Failure {
        operand: None,
        ..failure
    }
}
