//! Builds types, with application and `List` tightest, then `*`, `+`, `@` and `->`.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Build, Built, Children, Halt, Node, within_nesting};
use crate::syntax::piece::Rule;
use crate::syntax::tree::{TypeExpr, TypeKind};
use crate::text::Span;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::ty_arrow, Assoc::Right))
        .op(Op::postfix(Rule::owners))
        .op(Op::infix(Rule::ty_sum, Assoc::Right))
        .op(Op::infix(Rule::ty_product, Assoc::Right))
        .op(Op::prefix(Rule::ty_list))
});

impl Build<'_> {
    pub(super) fn type_expr(&mut self, node: Node) -> Built<TypeExpr> {
        // Operands come first, so that the Pratt parser's recursion does not pile on top of ours.
        let mut operands = Vec::new();
        for child in node.clone().into_inner() {
            if matches!(child.as_rule(), Rule::ty_applied | Rule::ty_group | Rule::ty_family | Rule::ty_hole)
            {
                operands.push(self.type_operand(child)?);
            }
        }
        self.join_types(node, operands)
    }

    pub(super) fn annotation(&mut self, children: &mut Children) -> Built<Option<TypeExpr>> {
        children.next_if(Rule::ty).map(|node| self.type_expr(node)).transpose()
    }

    #[inline(never)]
    fn join_types(&mut self, node: Node, operands: Vec<TypeExpr>) -> Built<TypeExpr> {
        let (tokens, span) = (self.tokens, self.span(&node));
        let children = node.into_inner();
        within_nesting(children.len() - operands.len(), span)?;
        let mut operands = operands.into_iter();
        PRECEDENCE
            .map_primary(|_| operands.next().ok_or(Halt::Misshapen))
            .map_prefix(|list, element| {
                let element = element?;
                let span = tokens[list.as_span().start()].span.to(element.span);
                measured(TypeKind::List(Box::new(element)), span)
            })
            .map_postfix(|inner, owners| {
                let (inner, owners) = (inner?, self.inner_party_list(owners)?);
                let span = inner.span.to(owners.span);
                measured(TypeKind::At(Box::new(inner), owners), span)
            })
            .map_infix(|left, operator, right| {
                let parts = Box::new([left?, right?]);
                let span = parts[0].span.to(parts[1].span);
                match operator.as_rule() {
                    Rule::ty_arrow => measured(TypeKind::Arrow(parts), span),
                    Rule::ty_sum => measured(TypeKind::Sum(parts), span),
                    _ => measured(TypeKind::Product(parts), span),
                }
            })
            .parse(children)
    }

    pub(super) fn type_operand(&mut self, node: Node) -> Built<TypeExpr> {
        let (rule, span, first) = (node.as_rule(), self.span(&node), self.first_token(&node));
        let mut children = Children::of(node);
        let kind = match rule {
            Rule::ty_hole => TypeKind::Hole,
            Rule::ty_family => {
                let (member, set) = (self.name(&children.sure()?), self.party_list(children.sure()?)?);
                TypeKind::Family(member, set, Box::new(self.type_expr(children.sure()?)?))
            }
            Rule::ty_group => {
                let mut parts = Vec::new();
                for part in children {
                    parts.push(self.type_expr(part)?);
                }
                match <[TypeExpr; 1]>::try_from(parts) {
                    Ok([only]) => return Ok(TypeExpr { span, ..only }),
                    Err(parts) if parts.is_empty() => TypeKind::Unit,
                    Err(parts) => TypeKind::Tuple(parts),
                }
            }
            _ => TypeKind::Name(self.output.name(self.text, first.span), self.type_operands(children)?),
        };
        measured(kind, span)
    }

    pub(super) fn type_operands(&mut self, children: Children) -> Built<Vec<TypeExpr>> {
        children.map(|child| self.type_operand(child)).collect()
    }
}

fn measured(kind: TypeKind, span: Span) -> Built<TypeExpr> {
    let height = kind.parts().iter().map(|part| part.height + 1).max().unwrap_or(0);
    Ok(TypeExpr { kind, span, height: within_nesting(height, span)? })
}
