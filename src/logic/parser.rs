//! An operator-precedence parser for formulas and programs, with explicit stacks. Linear time.

use std::ops::Range;

use super::lexer::{self, Bracket, Symbol, Token};
use super::syntax::{Binary, Binder, Binding, Name, Node, NodeId, Span, Syntax, TIGHTEST, Unary};
use crate::support::{Budget, Error, HashMap, Result};

impl Syntax {
    /// Reads `text` as one formula.
    pub(crate) fn parse(text: &str, budget: &Budget) -> Result<Self> {
        Parser::new(text, &lexer::tokens(text)?).run(budget)
    }

    /// Reads `text` as one formula or, failing that, as one formula a line.
    pub(crate) fn parse_file(text: &str, budget: &Budget) -> Result<Vec<Self>> {
        let tokens = lexer::tokens(text)?;
        let mut parser = Parser::new(text, &tokens);
        let whole_error = match parser.run(budget) {
            Ok(syntax) => return Ok(vec![syntax]),
            Err(error) => error,
        };
        let mut formulas = Vec::new();
        for (origin, range) in lines(text, &tokens) {
            match Self::parse(&text[range.clone()], budget) {
                Ok(syntax) => formulas.push(Self { origin, ..syntax }),
                // The reading that gets further is the one that was meant.
                Err(_) if formulas.is_empty() || range.end < parser.last.start as usize => {
                    return Err(whole_error);
                }
                Err(error) => return Err(error.moved(origin)),
            }
        }
        if formulas.is_empty() { Err(whole_error) } else { Ok(formulas) }
    }
}

/// For each line that has tokens, the lines and columns before them and the bytes that they cover.
fn lines(text: &str, tokens: &[Token]) -> Vec<((usize, usize), Range<usize>)> {
    let mut lines: Vec<((usize, usize), Range<usize>)> = Vec::new();
    let (mut line, mut end) = (0, 0);
    for token in tokens.iter().filter(|token| token.symbol != Symbol::End) {
        let gap = &text[end..token.start as usize];
        end = token.end as usize;
        match lines.last_mut() {
            Some((_, range)) if !gap.contains('\n') => range.end = end,
            _ => {
                line += gap.matches('\n').count();
                let indent = gap.chars().rev().take_while(|&character| character != '\n').count();
                lines.push(((line, indent), token.start as usize..end));
            }
        }
    }
    lines
}

/// An operator that waits for its last operand.
#[derive(Clone, Copy)]
enum Pending {
    Unary(Unary),
    Binary(Binary, NodeId),
    Fixpoint(Binder),
}

/// What is read up to a closing token.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    Whole,
    Formula(Bracket),
    Test,
    Program,
    Modality(Bracket),
}

struct Frame {
    group: Group,
    start: u32,
    /// How many pending operators stand outside the group.
    floor: usize,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    last: Token,
    syntax: Syntax,
    /// Each with the offset of its token.
    pending: Vec<(Pending, u32)>,
    frame: Frame,
    outer_frames: Vec<Frame>,
    /// For each word, the open fixpoints that bind it, innermost last.
    bound: HashMap<&'a str, Vec<Binder>>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self {
            text,
            tokens,
            next: 0,
            last: tokens[0],
            syntax: Syntax::default(),
            pending: Vec::new(),
            frame: Frame { group: Group::Whole, start: 0, floor: 0 },
            outer_frames: Vec::new(),
            bound: HashMap::default(),
        }
    }

    fn run(&mut self, budget: &Budget) -> Result<Syntax> {
        let mut operand = None;
        loop {
            budget.check()?;
            operand = match operand {
                None if self.in_program() => self.program_operand(),
                None => self.formula_operand()?,
                Some(node) if self.frame.group == Group::Whole && self.peek(0).symbol == Symbol::End => {
                    self.reduce(node, 0);
                    return Ok(Syntax { text: self.text.into(), ..std::mem::take(&mut self.syntax) });
                }
                Some(node) => self.after_operand(node)?,
            };
        }
    }

    fn in_program(&self) -> bool {
        matches!(self.frame.group, Group::Program | Group::Modality(_))
    }

    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn take(&mut self) -> Token {
        self.last = self.peek(0);
        self.next += 1;
        self.last
    }

    fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start as usize..token.end as usize]
    }

    fn expected(&self, what: &str, token: Token) -> Error {
        let found = match token.symbol {
            Symbol::End => "the end of the formula".into(),
            _ => format!("`{:.40}`", self.spelling(token)),
        };
        Error::at(self.text, token.start as usize, format!("expected {what}, found {found}"))
    }

    fn push(&mut self, node: Node, span: Span) -> NodeId {
        self.syntax.spans.push(span);
        self.syntax.nodes.push(node)
    }

    fn leaf(&mut self, node: Node, token: Token) -> Option<NodeId> {
        Some(self.push(node, Span { start: token.start, operator: token.start, end: token.end }))
    }

    fn open(&mut self, group: Group, start: u32) {
        let frame = Frame { group, start, floor: self.pending.len() };
        self.outer_frames.push(std::mem::replace(&mut self.frame, frame));
    }

    fn name(&mut self, token: Token) -> Name {
        let spelling = self.spelling(token);
        match token.symbol {
            Symbol::Quoted => self.syntax.names.intern(&lexer::unquote(spelling)),
            _ => self.syntax.names.intern(spelling),
        }
    }

    /// Reads one token where a formula must start. Gives the formula if that token is all of it.
    fn formula_operand(&mut self) -> Result<Option<NodeId>> {
        let mut token = self.take();
        while token.symbol == Symbol::Word {
            let word = self.spelling(token);
            if let Some(&binder) = self.bound.get(word).and_then(|binders| binders.last()) {
                return Ok(self.leaf(Node::Variable(binder), token));
            }
            if let Some(symbol) = lexer::keyword(word) {
                token.symbol = symbol;
                break;
            }
            let operators = lexer::leading_operators(word);
            for operator in word.bytes().take(operators).filter_map(lexer::operator_letter) {
                self.pending.push((Pending::Unary(operator), token.start));
                token.start += 1;
            }
            match operators {
                0 => break,
                _ if operators == word.len() => return self.require_operand_of(word).map(|()| None),
                _ => {}
            }
        }
        match token.symbol {
            Symbol::Word if self.spelling(token).starts_with(|first: char| first.is_ascii_digit()) => {
                return Err(self.expected("a formula (an atom that starts with a digit needs quotes)", token));
            }
            Symbol::Word | Symbol::Quoted => {
                let name = self.name(token);
                return Ok(self.leaf(Node::Atom(name), token));
            }
            Symbol::Constant(value) => return Ok(self.leaf(Node::Constant(value), token)),
            Symbol::Prefix(operator) => self.pending.push((Pending::Unary(operator), token.start)),
            Symbol::Binder { least } => self.bind(least, token)?,
            Symbol::Open(bracket) if bracket == Bracket::Round || self.opens_path(token) => {
                self.open(Group::Formula(bracket), token.start);
            }
            Symbol::Open(bracket) => self.open(Group::Modality(bracket), token.start),
            _ => return Err(self.expected("a formula", token)),
        }
        Ok(None)
    }

    /// Operators with nothing after them were most likely meant as a name.
    fn require_operand_of(&self, word: &str) -> Result<()> {
        if self.starts_formula(self.peek(0)) {
            return Ok(());
        }
        let message = format!(
            "`{word:.40}` lacks its operand; as an atom it needs quotes, and as a variable a `mu` or `nu`"
        );
        Err(Error::at(self.text, self.last.start as usize, message))
    }

    fn starts_formula(&self, token: Token) -> bool {
        use Symbol::{Close, End, Infix, Question, Star};
        match token.symbol {
            Symbol::Word => {
                let word = self.spelling(token);
                !matches!(lexer::keyword(word), Some(Infix(_)))
                    || self.bound.get(word).is_some_and(|binders| !binders.is_empty())
            }
            symbol => !matches!(symbol, Infix(_) | Close(_) | Star | Question | End),
        }
    }

    /// Tells `A[p U q]` from `A [a]p`.
    fn opens_path(&self, token: Token) -> bool {
        token.symbol == Symbol::Open(Bracket::Square)
            && self.pending.len() > self.frame.floor
            && matches!(self.pending.last(), Some((Pending::Unary(Unary::All | Unary::Exists), _)))
            && (token.after_partner == 0 || !self.starts_formula(self.tokens[token.after_partner as usize]))
    }

    fn bind(&mut self, least: bool, keyword: Token) -> Result<()> {
        let variable = self.take();
        let word = self.spelling(variable);
        let reserved = matches!(lexer::keyword(word), Some(Symbol::Constant(_) | Symbol::Binder { .. }));
        if variable.symbol != Symbol::Word || reserved {
            return Err(self.expected("the name of a variable", variable));
        }
        let dot = self.take();
        if self.spelling(dot) != "." {
            return Err(self.expected("`.` after the variable", dot));
        }
        let name = self.name(variable);
        let binder = self.syntax.bindings.push(Binding { name, least, node: NodeId::default() });
        self.bound.entry(word).or_default().push(binder);
        self.pending.push((Pending::Fixpoint(binder), keyword.start));
        Ok(())
    }

    /// A name or a parenthesis is a program if what follows can follow a program. All else starts a test.
    fn program_operand(&mut self) -> Option<NodeId> {
        let token = self.peek(0);
        let follower = match token.symbol {
            Symbol::Word | Symbol::Quoted => self.peek(1).symbol,
            Symbol::Open(Bracket::Round) if token.after_partner == 0 => Symbol::End,
            Symbol::Open(Bracket::Round) => self.tokens[token.after_partner as usize].symbol,
            _ => Symbol::Question,
        };
        let continues = matches!(follower, Symbol::Infix(Binary::Sequence | Binary::Choice | Binary::Or));
        if !continues && !matches!(follower, Symbol::Star | Symbol::Close(_) | Symbol::End) {
            self.open(Group::Test, token.start);
            return None;
        }
        self.take();
        let node = match self.spelling(token) {
            "(" => {
                self.open(Group::Program, token.start);
                return None;
            }
            "true" | "True" | "tt" => Node::Action(None),
            "false" | "False" | "ff" => Node::Unary(Unary::Test, self.leaf(Node::Constant(false), token)?),
            _ => Node::Action(Some(self.name(token))),
        };
        self.leaf(node, token)
    }

    /// Reads one token after `operand`. Gives the new operand, unless one must follow.
    fn after_operand(&mut self, operand: NodeId) -> Result<Option<NodeId>> {
        let token = self.take();
        let symbol = match (token.symbol, self.spelling(token)) {
            (Symbol::Word, "V") => Symbol::Infix(Binary::Release),
            (Symbol::Word, word) => lexer::keyword(word).unwrap_or(Symbol::Word),
            (Symbol::Infix(Binary::Or), _) if self.in_program() => Symbol::Infix(Binary::Choice),
            (symbol, _) => symbol,
        };
        match (symbol, self.frame.group) {
            (Symbol::Infix(operator), _)
                if matches!(operator, Binary::Sequence | Binary::Choice) == self.in_program() =>
            {
                let left = self.reduce(operand, operator.precedence() + u8::from(operator.groups_right()));
                self.pending.push((Pending::Binary(operator, left), token.start));
                Ok(None)
            }
            (Symbol::Star, _) if self.in_program() => Ok(Some(self.postfix(Unary::Star, operand, token))),
            (Symbol::Question, Group::Test) => {
                let (formula, _) = self.close(operand);
                Ok(Some(self.postfix(Unary::Test, formula, token)))
            }
            (Symbol::Close(bracket), Group::Modality(opened)) if bracket == opened => {
                let (program, start) = self.close(operand);
                let operator = if bracket == Bracket::Angle { Binary::Diamond } else { Binary::Box };
                self.pending.push((Pending::Binary(operator, program), start));
                Ok(None)
            }
            (Symbol::Close(bracket), group)
                if group == Group::Formula(bracket)
                    || (group, bracket) == (Group::Program, Bracket::Round) =>
            {
                let (inner, start) = self.close(operand);
                self.syntax.spans[inner] = Span { start, end: token.end, ..self.syntax.spans[inner] };
                Ok(Some(inner))
            }
            _ => Err(self.misplaced(token)),
        }
    }

    fn misplaced(&self, token: Token) -> Error {
        let closer = match self.frame.group {
            Group::Whole if matches!(token.symbol, Symbol::Close(_)) => {
                return Error::at(self.text, token.start as usize, "this bracket closes nothing");
            }
            Group::Whole => return self.expected("an operator", token),
            Group::Test => return self.expected("`?`, since a formula in a program is a test", token),
            Group::Program => ')',
            Group::Formula(bracket) | Group::Modality(bracket) => bracket.closer(),
        };
        if token.symbol == Symbol::End {
            let message = format!("this bracket is never closed: `{closer}` is missing");
            return Error::at(self.text, self.frame.start as usize, message);
        }
        self.expected(&format!("an operator or `{closer}`"), token)
    }

    fn postfix(&mut self, operator: Unary, operand: NodeId, token: Token) -> NodeId {
        let span = Span { start: self.syntax.spans[operand].start, operator: token.start, end: token.end };
        self.push(Node::Unary(operator, operand), span)
    }

    /// Ends the innermost group. Gives its content, and where it started.
    fn close(&mut self, operand: NodeId) -> (NodeId, u32) {
        let content = self.reduce(operand, 0);
        let outer = self.outer_frames.pop().expect("the whole formula is not closed by a token");
        (content, std::mem::replace(&mut self.frame, outer).start)
    }

    /// Applies the group's pending operators that bind at least as tightly as `precedence`.
    fn reduce(&mut self, mut operand: NodeId, precedence: u8) -> NodeId {
        while let Some(&(pending, offset)) = self.pending[self.frame.floor..].last() {
            let (node, binds, start) = match pending {
                Pending::Unary(operator) => (Node::Unary(operator, operand), TIGHTEST, offset),
                Pending::Binary(operator, left) => {
                    let start = offset.min(self.syntax.spans[left].start);
                    (Node::Binary(operator, left, operand), operator.precedence(), start)
                }
                Pending::Fixpoint(binder) => (Node::Fixpoint(binder, operand), 0, offset),
            };
            if binds < precedence {
                break;
            }
            self.pending.pop();
            operand = self.push(node, Span { start, operator: offset, end: self.syntax.spans[operand].end });
            if let Pending::Fixpoint(binder) = pending {
                let Syntax { bindings, names, .. } = &mut self.syntax;
                bindings[binder].node = operand;
                self.bound.get_mut(&names[bindings[binder].name]).and_then(Vec::pop);
            }
        }
        operand
    }
}
