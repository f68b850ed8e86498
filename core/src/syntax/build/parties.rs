//! Builds party lists.

use super::{Build, Built, Children, Node, Output, within_nesting};
use crate::syntax::lexer::Lexer;
use crate::syntax::piece::Rule;
use crate::syntax::token::{MINUS, Token, TokenKind, Word};
use crate::syntax::tree::{Name, PartyExpr, PartyKind, PartyList};
use crate::text::Span;

/// A set of parties, and its height.
type Measured = (PartyExpr, usize);

impl Build<'_> {
    /// For a `party_list`, `party_items` or `party`. One with no children is plain names.
    pub(super) fn party_list(&mut self, node: Node) -> Built<PartyList> {
        let (span, range) = (self.span(&node), node.as_span());
        let tokens = &self.tokens[range.start()..range.end()];
        let names = tokens.iter().filter(|token| token.kind.is_name());
        if node.clone().into_inner().peek().is_some() {
            return Ok(PartyList { items: self.party_sets(node)?.0, span });
        }
        let mut items = Vec::with_capacity((tokens.len() / 2).max(1));
        items.extend(names.map(|&Token { span, .. }| PartyExpr {
            kind: PartyKind::Name(self.output.name(self.text, span)),
            span,
        }));
        Ok(PartyList { items, span })
    }

    /// For `owners` or a `part`.
    pub(super) fn inner_party_list(&mut self, node: Node) -> Built<PartyList> {
        self.party_list(Children::of(node).sure()?)
    }

    fn party_sets(&mut self, node: Node) -> Built<(Vec<PartyExpr>, usize)> {
        let mut children = Children::of(node);
        let (mut sets, mut tallest) = (Vec::with_capacity(1), 0);
        while children.peek().is_some() {
            let (mut set, mut height) = self.party_term(&mut children)?;
            while children.next_if(Rule::without).is_some() {
                let (left_out, other) = self.party_term(&mut children)?;
                let span = set.span.to(left_out.span);
                height = within_nesting(height.max(other) + 1, span)?;
                set = PartyExpr { kind: PartyKind::Without(Box::new([set, left_out])), span };
            }
            sets.push(set);
            tallest = tallest.max(height);
        }
        Ok((sets, tallest))
    }

    fn party_term(&mut self, children: &mut Children) -> Built<Measured> {
        let pickers = std::iter::from_fn(|| children.next_if(Rule::picker));
        let pickers: Vec<_> = pickers.map(|picker| self.span(&picker)).collect();
        let node = children.sure()?;
        let span = self.span(&node);
        let (kind, mut height) = match node.as_rule() {
            Rule::party => (PartyKind::Name(self.name(&node)), 0),
            _ => self.party_sets(node).map(|(sets, height)| (PartyKind::Union(sets), height + 1))?,
        };
        let mut set = PartyExpr { kind, span };
        for picker in pickers.into_iter().rev() {
            let pick = match picker.of(self.text) {
                "first" => PartyKind::First,
                "next" => PartyKind::Next,
                _ => PartyKind::Previous,
            };
            height = within_nesting(height + 1, picker)?;
            set = PartyExpr { kind: pick(Box::new(set)), span: picker.to(span) };
        }
        Ok((set, height))
    }
}

impl Output {
    /// The names that stand where parties do in text that cannot be read, less those that its `for`s bind.
    pub(super) fn parties_within(&mut self, text: &str, span: Span) -> Vec<Name> {
        let tokens: Vec<_> = Lexer::within(text, span).collect();
        let (mut members, mut names, mut in_list) = (rustc_hash::FxHashSet::default(), Vec::new(), false);
        for (at, token) in tokens.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| tokens[before]);
            let kind_before = before.map(|before| before.kind);
            let picks =
                tokens.get(at + 1).is_some_and(|next| next.kind.is_name() || next.kind.is_parenthesis());
            match token.kind {
                TokenKind::Name(_) if before.is_some_and(|before| before.span.of(text) == "for") => {
                    members.insert(token.span.of(text));
                }
                TokenKind::Name(Word::Picker) if in_list && picks => {}
                TokenKind::Name(_) if in_list || kind_before == Some(TokenKind::At) => {
                    if !members.contains(token.span.of(text)) {
                        names.push(self.name(text, token.span));
                    }
                }
                TokenKind::OpenBracket => in_list = true,
                TokenKind::OpenBrace => in_list = kind_before == Some(TokenKind::At),
                TokenKind::Comma | TokenKind::Arrow | TokenKind::Open | MINUS => {}
                _ => in_list = false,
            }
        }
        names
    }
}
