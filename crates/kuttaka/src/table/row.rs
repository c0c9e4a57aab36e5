//! All that is known of one function.

use super::error::{Error, Outcome};
use super::operands::{Arity, Operand};
use super::options::{CommandOption, MOD, OptionKind, OptionValue, OptionValues};
use super::problem::Problem;
use super::shape::{Batch, Compute};
use super::size::{Limit, Size};
use crate::expr::ErrorKind;
use crate::{Control, Integer, InvalidArgument, Modulus};

/// A row with an [`example`](Self::example) is a command, and expressions can call one with a
/// `size`. Most have both.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub about: &'static str,
    pub operands: &'static [Operand],
    pub arity: Arity,
    pub options: &'static [CommandOption],
    pub example: Option<Example>,
    pub cost: Cost,
    pub compute: Compute,
    pub batch: Option<Batch>,
    /// The name and the words under which expressions list it.
    pub(crate) listing: (&'static str, Option<&'static str>),
    size: Option<fn(&[Size]) -> Size>,
    grows: bool,
    modular: Option<(usize, Modular)>,
    variant: Option<(&'static CommandOption, Compute)>,
    unfinished: Option<fn(&Problem) -> String>,
}

type Modular = fn(&Problem, &Modulus) -> Outcome<Integer>;

/// Shown in the help, from which a test runs it.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub arguments: &'static str,
    pub output: &'static str,
}

/// How the time grows with the length of the operands and of the result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cost {
    Quasilinear,
    /// Or by another small power.
    Cubic,
    /// Words are answered at once, and a few words may take for ever.
    Factoring,
    /// Even a word may take long.
    Unbounded,
}

/// Declaring a row.
impl Row {
    /// A row that takes exactly these operands, and whose cost is not known to be bounded.
    pub const fn new(name: &'static str, operands: &'static [Operand]) -> Self {
        Self {
            name,
            aliases: &[],
            about: "",
            operands,
            arity: Arity::Exactly(operands.len()),
            options: &[],
            example: None,
            cost: Cost::Unbounded,
            compute: Compute::Report,
            batch: None,
            listing: (name, None),
            size: None,
            grows: false,
            modular: None,
            variant: None,
            unfinished: None,
        }
    }

    pub const fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    pub(super) const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn arity(self, arity: Arity) -> Self {
        Self { arity, ..self }
    }

    pub const fn options(self, options: &'static [CommandOption]) -> Self {
        Self { options, ..self }
    }

    pub const fn example(mut self, arguments: &'static str, output: &'static str) -> Self {
        self.example = Some(Example { arguments, output });
        self
    }

    pub const fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Its words in the list of functions, where `about` in lower case will not do.
    pub(super) const fn summary(mut self, summary: &'static str) -> Self {
        self.listing.1 = Some(summary);
        self
    }

    /// The alias under which that list has it.
    pub(super) const fn listed_as(mut self, alias: &'static str) -> Self {
        self.listing.0 = alias;
        self
    }

    /// Bounds the value, supposing that there is one and that [`MOD`] is not given. Where the
    /// lower bound can be far too low, the computation must check the limit itself.
    pub(crate) const fn size(mut self, size: fn(&[Size]) -> Size) -> Self {
        self.size = Some(size);
        self
    }

    /// The same for a value that may be far longer than its operands, which a command too must
    /// then hold to the limit.
    pub(super) const fn growing_size(mut self, size: fn(&[Size]) -> Size) -> Self {
        self.grows = true;
        self.size(size)
    }

    pub(crate) const fn integer(self, compute: fn(&Problem) -> Outcome<Integer>) -> Self {
        self.compute(Compute::Integer(compute))
    }

    pub(super) const fn compute(self, compute: Compute) -> Self {
        Self { compute, ..self }
    }

    /// How it is computed under `mod`, where of its first `residues` operands only the class matters.
    /// A row with the option [`MOD`] needs none.
    pub(crate) const fn modular(mut self, residues: usize, compute: Modular) -> Self {
        self.modular = Some((residues, compute));
        self
    }

    /// How it is computed under a flag that changes the shape of the result.
    pub(super) const fn variant(mut self, flag: &'static CommandOption, compute: Compute) -> Self {
        self.variant = Some((flag, compute));
        self
    }

    pub(super) const fn batch(mut self, batch: Batch) -> Self {
        self.batch = Some(batch);
        self
    }

    /// What a command says is left to do when it is stopped.
    pub(super) const fn unfinished(mut self, left: fn(&Problem) -> String) -> Self {
        self.unfinished = Some(left);
        self
    }
}

/// A row as a command.
impl Row {
    pub fn is_named(&self, name: &[u8]) -> bool {
        self.name.as_bytes() == name || self.aliases.iter().any(|it| it.as_bytes() == name)
    }

    /// The row that does the work under `options`.
    pub fn given(self, options: &OptionValues) -> Self {
        match self.variant {
            Some((flag, compute)) if options.has(flag) => self.compute(compute),
            _ => self,
        }
    }

    /// Whether operands that fit in a word are answered at once.
    #[inline]
    pub fn is_instant_on_words(&self) -> bool {
        self.cost != Cost::Unbounded && !self.grows
    }

    /// Computes a result of any shape that has a value in an expression.
    #[inline]
    pub fn value(&self, problem: &Problem) -> Outcome<Integer> {
        match self.compute {
            Compute::Integer(compute) if self.grows && !problem.options.has(&MOD) => {
                self.check_size(problem.operands, problem.limit())?;
                Ok(problem.limit().check(compute(problem)?)?)
            }
            Compute::Integer(compute) => compute(problem),
            Compute::Primality(test) => Ok(u8::from(test(problem)?.is_prime()).into()),
            Compute::Record(_, compute) => {
                let mut first = Integer::ZERO;
                compute(problem, &mut |fields| first = fields[0].clone())?;
                Ok(first)
            }
            _ => unreachable!("a result of this shape is no integer"),
        }
    }

    /// Adds what the row knows to an error of its computation: the operand at fault, or what is
    /// left to do.
    #[cold]
    pub fn describe(&self, error: Error, problem: &Problem) -> Error {
        let below = |bound: Option<u64>| {
            (problem.operands.iter().zip(self.operands.iter().cycle())).position(|(value, it)| {
                it.admit(value).is_err() && (bound.is_none() || bound == it.least)
            })
        };
        let at_fault = match error.kind() {
            ErrorKind::Invalid(InvalidArgument::TooSmall { limit, .. }) => below(Some(*limit)),
            ErrorKind::Undefined(_) => below(None),
            ErrorKind::TooLarge { .. } if self.grows && self.operands.len() == 1 => Some(0),
            _ => None,
        };
        match (at_fault, self.unfinished) {
            (Some(index), _) => error.of_operand(index),
            (None, Some(left)) => error.leaving(|| left(problem)),
            (None, None) => error,
        }
    }
}

/// A row in an expression, where options follow the operands as optional arguments.
impl Row {
    pub fn is_function(&self) -> bool {
        self.size.is_some()
    }

    fn parameters(&self) -> impl Iterator<Item = &CommandOption> {
        self.options.iter().filter(|it| it.parameter.is_some())
    }

    pub(crate) fn accepts_arguments(&self, count: usize) -> bool {
        match self.arity {
            Arity::Exactly(least) => (least..=least + self.parameters().count()).contains(&count),
            // The function says what an odd number of them lacks.
            Arity::Pairs => count >= 2,
            arity => arity.accepts(count),
        }
    }

    /// Splits `arguments` into the operands, and the options with their values.
    fn split<'a, T>(
        &self,
        arguments: &'a [T],
    ) -> (&'a [T], impl Iterator<Item = (&CommandOption, &'a T)>) {
        let (operands, optional) = arguments.split_at(match self.arity {
            Arity::Exactly(count) => count,
            _ => arguments.len(),
        });
        (operands, self.parameters().zip(optional))
    }

    pub(crate) fn size_of(&self, arguments: &[Size]) -> Size {
        let (_, mut options) = self.split(arguments);
        match options.find(|(option, _)| option.kind == OptionKind::Modulus) {
            Some((_, modulus)) => modulus.residue(),
            None => self.size.expect("the row is a function")(arguments),
        }
    }

    pub(crate) fn check_size(&self, arguments: &[Integer], limit: Limit) -> Result<(), ErrorKind> {
        let size = match arguments {
            [a] => self.size_of(&[Size::of(a)]),
            [a, b] => self.size_of(&[Size::of(a), Size::of(b)]),
            _ => self.size_of(&arguments.iter().map(Size::of).collect::<Vec<_>>()),
        };
        limit.check_log2(size.low)
    }

    /// The value for `arguments`, whose number and size have been checked.
    pub(crate) fn apply(
        &self,
        arguments: &[Integer],
        control: &Control,
        limit: Limit,
    ) -> Result<Integer, ErrorKind> {
        let (operands, options) = self.read(arguments);
        let problem = Problem {
            operands,
            options: &options,
            control,
            max_bits: limit.max_bits,
        };
        limit.check(self.value(&problem).map_err(Error::into_kind)?)
    }

    /// If it can be computed under `mod` from `count` arguments, how many of them, from the first,
    /// may be reduced.
    pub(crate) fn residue_operands(&self, count: usize) -> Option<usize> {
        if let Some((residues, _)) = self.modular {
            return Some(residues);
        }
        let place = self.parameters().position(|it| it.name == MOD.name)?;
        (count <= self.operands.len() + place).then_some(0)
    }

    /// The value modulo `m`, for a row that has [`Self::residue_operands`].
    pub(crate) fn apply_modulo(
        &self,
        arguments: &[Integer],
        m: &Modulus,
        control: &Control,
        limit: Limit,
    ) -> Result<Integer, ErrorKind> {
        let (operands, mut options) = self.read(arguments);
        if self.modular.is_none() {
            options.set(&MOD, OptionValue::Modulus(Ok(Box::new(m.clone()))));
        }
        let problem = Problem {
            operands,
            options: &options,
            control,
            max_bits: limit.max_bits,
        };
        let value = match self.modular {
            Some((_, compute)) => compute(&problem, m),
            None => self.value(&problem),
        };
        value.map_err(Error::into_kind)
    }

    #[inline]
    fn read<'a>(&self, arguments: &'a [Integer]) -> (&'a [Integer], OptionValues) {
        let ((operands, given), mut options) = (self.split(arguments), OptionValues::default());
        for (option, value) in given {
            let value = match option.kind {
                OptionKind::Modulus => OptionValue::Modulus(Modulus::new(value).map(Box::new)),
                _ => OptionValue::Integer(value.clone()),
            };
            options.set(option, value);
        }
        (operands, options)
    }
}
