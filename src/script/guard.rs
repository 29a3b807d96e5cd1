//! Keeps absurd code from overflowing a stack or stalling the parser.
//!
//! swc checks almost none of its recursion. The guard sits between its lexer and its parser, where it sees every
//! token, and ends the input early when a limit is passed.

use std::cell::RefCell;

use swc_common::{BytePos, Span};
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::error::Error;
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::unstable::{Token, TokenAndSpan, TokenFlags, TokenValue};
use swc_ecma_parser::{Context, Lexer, SyntaxFlags};

use super::limits::Meter;
use super::skip_header;

/// swc's lexer, under the meter's eye.
#[derive(Clone)]
pub(super) struct Guarded<'a> {
    lexer: Lexer<'a>,
    meter: &'a RefCell<Meter>,
    /// Where the last name in a JSX tag ends, and whether it followed a namespace.
    last_jsx_name: Option<(BytePos, bool)>,
}

impl<'a> Guarded<'a> {
    pub fn new(lexer: Lexer<'a>, meter: &'a RefCell<Meter>) -> Self {
        Self { lexer, meter, last_jsx_name: None }
    }

    #[inline]
    fn checked(&mut self, read: impl FnOnce(&mut Lexer) -> TokenAndSpan) -> TokenAndSpan {
        let token = read(&mut self.lexer);
        if self.meter.borrow_mut().admits(token) { token } else { TokenAndSpan { token: Token::Eof, ..token } }
    }
}

macro_rules! pass_on {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        $(#[inline] fn $name(&self $(, $argument: $type)*) $(-> $result)? { Tokens::$name(&self.lexer $(, $argument)*) })*
    };
    ($(fn $name:ident(&mut self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        $(#[inline] fn $name(&mut self $(, $argument: $type)*) $(-> $result)? { Tokens::$name(&mut self.lexer $(, $argument)*) })*
    };
}

macro_rules! check {
    ($(fn $name:ident($($argument:ident: $type:ty),*);)*) => {
        $(fn $name(&mut self $(, $argument: $type)*) -> TokenAndSpan { self.checked(|lexer| Tokens::$name(lexer $(, $argument)*)) })*
    };
}

impl<'a> Tokens for Guarded<'a> {
    type Checkpoint = <Lexer<'a> as Tokens>::Checkpoint;

    check! {
        fn first_token();
        fn next_token();
        fn scan_jsx_token();
        fn scan_jsx_open_el_terminal_token();
        fn scan_jsx_attribute_value();
        fn rescan_jsx_token(reset: BytePos);
    }

    fn rescan_template_token(&mut self, start: BytePos, start_with_back_tick: bool) -> TokenAndSpan {
        let token = self.lexer.rescan_template_token(start, start_with_back_tick);
        self.meter.borrow_mut().reopen_template(token);
        token
    }

    /// swc panics at `<a:b.c>`, so there the input ends.
    fn scan_jsx_identifier(&mut self, start: BytePos) -> TokenAndSpan {
        let token = self.lexer.scan_jsx_identifier(start);
        let (end, had_namespace) = self.last_jsx_name.filter(|&(end, _)| end <= start).unwrap_or((start, false));
        let between = skip_header(self.lexer.read_string(Span::new(end, start)), |_, _| {}).trim_start();
        self.last_jsx_name = Some((token.span.hi, between.starts_with(':')));
        if had_namespace && between.starts_with('.') { TokenAndSpan { token: Token::Eof, ..token } } else { token }
    }

    fn add_error(&mut self, error: Error) {
        self.meter.borrow_mut().count_error();
        self.lexer.add_error(error);
    }

    pass_on! {
        fn ctx(&self) -> Context;
        fn syntax(&self) -> SyntaxFlags;
        fn target(&self) -> EsVersion;
        fn checkpoint_save(&self) -> Self::Checkpoint;
        fn read_string(&self, span: Span) -> &str;
        fn read_atom(&self, span: Span) -> swc_atoms::Atom;
        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn has_errors(&self) -> bool;
        fn diagnostic_checkpoint_save(&self) -> (usize, usize);
        fn token_flags(&self) -> TokenFlags;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn get_token_value(&self) -> Option<&TokenValue>;
    }

    pass_on! {
        fn set_ctx(&mut self, ctx: Context);
        fn ctx_mut(&mut self) -> &mut Context;
        fn checkpoint_load(&mut self, checkpoint: Self::Checkpoint);
        fn try_load_lookahead(&mut self, checkpoint: Self::Checkpoint) -> bool;
        fn set_expr_allowed(&mut self, allow: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn add_module_mode_error(&mut self, error: Error);
        fn take_errors(&mut self) -> Vec<Error>;
        fn diagnostic_checkpoint_load(&mut self, checkpoint: (usize, usize));
        fn take_script_module_errors(&mut self) -> Vec<Error>;
        fn set_defer_comments(&mut self, defer: bool);
        fn swap_defer_comments(&mut self, defer: bool) -> Option<bool>;
        fn finalize_comments(&mut self);
        fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags));
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
        fn rescan_jsx_open_el_terminal_token(&mut self, reset: BytePos) -> TokenAndSpan;
        fn rescan_type_gt(&mut self, span: Span) -> TokenAndSpan;
    }
}
