//! Measures, token by token, how much stack and time some code will cost. docs/limits.md states the limits.

use swc_common::BytePos;
use swc_ecma_parser::unstable::{Token, TokenAndSpan};

use super::room::{self, FULL_STACK};

/// How many brackets may be open at once.
const MAX_NESTING: usize = 2_000;
/// How tall an expression or a run of `else if` may be. Chains are parsed in a loop, but visited and dropped by recursion.
const MAX_CHAIN: u32 = 50_000;
/// An `else if` counts for more, since the time to parse a run of them grows with its square.
const BRANCH_WEIGHT: u32 = 5;
/// How much stack the parser may use, which bounds whatever nests without brackets.
const MAX_STACK_BYTES: usize = 64 << 20;
/// How often, on average, a token may be read again as the parser backtracks; and an allowance for short files.
const MAX_REREADS: u64 = 30;
const FREE_REREADS: u64 = 2_000_000;
/// How many labels may be open at once. A repeated one gets an error for each of its name around it.
const MAX_LABELS: usize = 1_000;
/// An error counts as this many readings, so that errors cannot fill the memory.
const ERROR_WEIGHT: u64 = 5;
/// How much code is parsed between two looks at the memory that is left, where there is little.
/// Once a thread's arena cannot grow, glibc maps a whole page for each node.
const BYTES_UNCHECKED: u32 = 1 << 10;

/// The operators in the expression being read inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    chain: u32,
    /// The height of the tallest closed bracket in that expression.
    inner: u32,
    /// The height of the tallest finished expression.
    tallest: u32,
    /// The arms of the `if` statement being read.
    branches: u32,
}

impl Level {
    fn height(self) -> u32 {
        self.tallest.max(self.chain + self.inner + self.branches * BRANCH_WEIGHT)
    }

    fn end_expression(&mut self) {
        *self = Self { chain: 0, inner: 0, tallest: self.height(), ..*self };
    }
}

/// What the guard has measured. Backtracking does not rewind it: each place in the source counts once.
pub(super) struct Meter {
    stack_start: usize,
    /// The two limits that shrink with the stack.
    max_chain: u32,
    max_stack_bytes: usize,
    /// From where on the memory has not been looked at.
    checked_until: BytePos,
    /// Whether the text has enough brackets, operators or labels to pass a limit on them. Most have not.
    is_counted: bool,
    furthest: BytePos,
    /// The last two tokens, the later first.
    recent: [Token; 2],
    /// How much stack was in use at each label that may still be open.
    labels: Vec<usize>,
    level: Level,
    outer: Vec<Level>,
    rereads_left: u64,
    /// Where a limit was passed, and which.
    pub refusal: Option<(BytePos, String)>,
}

fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl Meter {
    pub fn new(text: &str) -> Self {
        let shortfall = FULL_STACK / room::stack_size();
        let max_chain = MAX_CHAIN / shortfall as u32;
        let count = |byte| memchr::memchr_iter(byte, text.as_bytes()).count();
        Self {
            stack_start: stack_address(),
            max_chain,
            // No byte adds more than two to the height of an expression.
            is_counted: text.len() > max_chain as usize / 2
                || count(b'(') + count(b'[') + count(b'{') > MAX_NESTING
                || count(b':') > MAX_LABELS,
            max_stack_bytes: MAX_STACK_BYTES / shortfall,
            checked_until: BytePos(if room::is_scarce() { BYTES_UNCHECKED } else { u32::MAX }),
            furthest: BytePos(0),
            recent: [Token::Semi; 2],
            labels: Vec::new(),
            level: Level::default(),
            outer: Vec::new(),
            rereads_left: FREE_REREADS,
            refusal: None,
        }
    }

    #[inline]
    pub fn admits(&mut self, token: TokenAndSpan) -> bool {
        if token.span.lo > self.furthest {
            self.furthest = token.span.lo;
            self.rereads_left += if self.rereads_left > 0 { MAX_REREADS } else { 0 };
            if self.is_counted {
                self.count(token.token);
            }
        } else {
            self.rereads_left = self.rereads_left.saturating_sub(1);
        }
        let within = (!self.is_counted || self.is_low_enough())
            && self.rereads_left > 0
            && self.stack_start.abs_diff(stack_address()) <= self.max_stack_bytes
            && (self.furthest <= self.checked_until || self.has_memory_left());
        if !within && self.refusal.is_none() {
            self.refusal = Some((token.span.lo, self.limit_passed()));
        }
        self.refusal.is_none()
    }

    fn is_low_enough(&self) -> bool {
        self.outer.len() <= MAX_NESTING && self.level.height() <= self.max_chain && self.labels.len() <= MAX_LABELS
    }

    pub fn count_error(&mut self) {
        self.rereads_left = self.rereads_left.saturating_sub(ERROR_WEIGHT);
    }

    #[cold]
    fn has_memory_left(&mut self) -> bool {
        let has_some = self.refusal.is_none() && room::has_room_for(0);
        if has_some {
            self.checked_until = self.furthest + BytePos(BYTES_UNCHECKED);
        }
        has_some
    }

    #[cold]
    fn limit_passed(&self) -> String {
        if self.outer.len() > MAX_NESTING {
            format!("Brackets are nested more than {MAX_NESTING} deep")
        } else if self.level.height() > MAX_CHAIN {
            format!("More than {MAX_CHAIN} operators or {} branches are chained", MAX_CHAIN / BRANCH_WEIGHT)
        } else if self.labels.len() > MAX_LABELS {
            format!("Labels are nested more than {MAX_LABELS} deep")
        } else if self.rereads_left == 0 {
            "The code is too ambiguous to parse in reasonable time".to_owned()
        } else if self.max_chain < MAX_CHAIN || room::is_scarce() && !room::has_room_for(0) {
            room::ask_for_more_stack();
            "The code needs more memory to parse than this process may reserve (see ulimit -v)".to_owned()
        } else {
            "The code is nested too deeply to parse".to_owned()
        }
    }

    fn count(&mut self, token: Token) {
        use Token::*;
        let [previous, earlier] = self.recent;
        self.recent = [token, previous];
        if token == Colon && previous.is_word() && matches!(earlier, Colon | RParen | Else | Do) {
            self.count_label();
        }
        let continues = matches!(token, Else | In | InstanceOf | As | Satisfies);
        // Of two operands in a row, the second begins a new statement, member or attribute.
        let after_operand = matches!(previous, RBrace | RBracket | RParen | Ident | Str | Num | True | False | Null);
        if !continues && (previous == Semi || token.is_word() && after_operand) {
            self.level.end_expression();
        }
        match token {
            LParen | LBracket | LBrace | TemplateHead => {
                self.level.chain += u32::from(token != LBrace);
                self.outer.push(std::mem::take(&mut self.level));
            }
            RParen | RBracket | RBrace => {
                let height = self.level.height() + 1;
                self.level = self.outer.pop().unwrap_or(self.level);
                self.level.inner = self.level.inner.max(height);
            }
            Comma | JSXText | LessSlash => self.level.end_expression(),
            Else => self.level.branches += 1,
            Semi | Str | Num => {}
            _ => self.level.chain += u32::from(continues || !token.is_word()),
        }
        if token == If && previous != Else {
            self.level.branches = 0;
        }
    }

    /// No token closes a label, but the parser's stack shrinks.
    #[cold]
    fn count_label(&mut self) {
        let depth = self.stack_start.abs_diff(stack_address());
        self.labels.truncate(self.labels.partition_point(|&outer| outer < depth));
        self.labels.push(depth);
    }

    /// The lexer takes the `}` in a template for a closing brace at first; a middle part opens the level again.
    pub fn reopen_template(&mut self, token: TokenAndSpan) {
        if token.token == Token::TemplateMiddle && token.span.lo == self.furthest && self.recent[0] == Token::RBrace {
            self.recent[0] = token.token;
            self.outer.push(std::mem::take(&mut self.level));
        }
    }
}
