//! A whole postfix program, for a text that has `mod` in it.
//!
//! In `X mod M`, the modulus comes last and changes what the operators of `X` mean. So the steps are
//! kept, and given to the machine with `M` first.

use std::ops::Range;

use super::ErrorKind;
use super::machine::Machine;
use crate::Integer;
use crate::control::checkpoint_before_push;
use crate::table::Row;

pub(super) enum Action {
    Push(Result<Integer, ErrorKind>),
    /// To this many values.
    Apply(&'static Row, usize),
    Modulo,
}

struct Step {
    action: Action,
    span: Range<usize>,
    /// The index of the first step that goes into its value.
    first: usize,
}

#[derive(Default)]
pub(super) struct Program(Vec<Step>);

/// What is left to give to the machine. Each names a step by its index.
enum Task {
    /// All the steps of a value. Where it `is_residue`, only its class matters.
    Visit {
        index: usize,
        is_residue: bool,
    },
    /// The step itself, after its operands.
    Apply {
        index: usize,
        is_modular: bool,
    },
    EnterModulus(usize),
    LeaveModulus,
}

impl Program {
    pub(super) fn record(&mut self, action: Action, span: Range<usize>) {
        let count = match action {
            Action::Push(_) => 0,
            Action::Apply(_, count) => count,
            Action::Modulo => 2,
        };
        let first = (0..count).fold(self.0.len(), |end, _| self.0[end - 1].first);
        checkpoint_before_push(&self.0, 6 * size_of::<Step>());
        self.0.push(Step {
            action,
            span,
            first,
        });
    }

    pub(super) fn feed(&self, machine: &mut Machine) {
        let visit = |index, is_residue| Task::Visit { index, is_residue };
        let mut tasks = vec![visit(self.0.len() - 1, false)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit { index, is_residue } => match &self.0[index].action {
                    Action::Push(value) => machine.push(|| value.clone(), self.span(index)),
                    &Action::Apply(operation, count) => {
                        let residues = operation.residue_operands(count).filter(|_| is_residue);
                        let is_modular = residues.is_some();
                        tasks.push(Task::Apply { index, is_modular });
                        let mut end = index;
                        for place in (0..count).rev() {
                            tasks.push(visit(end - 1, place < residues.unwrap_or(0)));
                            end = self.0[end - 1].first;
                        }
                    }
                    Action::Modulo => {
                        let modulus = index - 1;
                        tasks.extend([
                            Task::LeaveModulus,
                            visit(self.0[modulus].first - 1, true),
                            Task::EnterModulus(modulus),
                            visit(modulus, false),
                        ]);
                    }
                },
                Task::Apply { index, is_modular } => {
                    let Action::Apply(operation, count) = self.0[index].action else {
                        unreachable!("only an operation is applied");
                    };
                    if is_modular {
                        machine.apply_modular(operation, count, self.span(index));
                    } else {
                        machine.apply(operation, count, self.span(index));
                    }
                }
                Task::EnterModulus(index) => machine.enter_modulus(self.span(index)),
                Task::LeaveModulus => machine.leave_modulus(),
            }
        }
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.0[index].span.clone()
    }
}
