//! The readable notation of a term in mid-run. Each change to the paper's term is one that keeps its meaning:
//!
//! | the paper's | shown as |
//! | --- | --- |
//! | `recv[p] M` | `M; recv[p]` |
//! | `recv[p]`, not applied | `fn _ . recv[p]` |
//! | `⊥ M`, and a case on `M` with ⊥ in every arm | `M; ⊥` |
//! | `let x = M; N`, where `M` can only come to ⊥ | `M; N`, with ⊥ for `x` |
//! | `V; N` | `N` |

use super::Reader;
use super::shown::{Binding, Form, Shown};
use super::statements::Statements;
use crate::term::{BinderId, Keyword, NodeId, Term};

/// `M; N`
pub(super) fn after(effects: impl IntoIterator<Item = Shown>, result: Shown) -> Shown {
    let mut statements = Statements::default();
    effects.into_iter().for_each(|effect| statements.perform(effect));
    statements.then(result)
}

impl Reader<'_> {
    /// Whether this is a party's term without every ⊥.
    pub(super) fn drops_bottoms(&self) -> bool {
        !self.view.exact && self.local.is_some()
    }

    /// `node` is the function as it was written.
    pub(super) fn distil_application(
        &self,
        node: NodeId,
        [function, argument]: [Shown; 2],
        lit: bool,
    ) -> Shown {
        match function.form {
            Form::Lambda { body, .. } if matches!(body.form, Form::Receive(_)) => {
                after([argument], Shown { origin: function.origin, lit, ..*body })
            }
            _ if function.is_void => after([function, argument], Form::Bottom.into()),
            _ => {
                let is_void = matches!(self.code()[node], Term::Keyword(Keyword::Send { keep: false, .. }));
                Shown { is_void, ..function.applied_to(argument) }
            }
        }
    }

    pub(super) fn distil_let(&mut self, binder: BinderId, binding: Binding, statements: &mut Statements) {
        if binding.lit || !(binding.bound.is_void || binding.is_statement()) {
            return statements.bind(binding);
        }
        self.absent.insert(binder);
        statements.perform(binding.bound);
    }
}
