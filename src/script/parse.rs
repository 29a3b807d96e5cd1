//! Parses as much of a script as is asked for, in whichever dialect it turns out to be.

use std::cell::RefCell;

use swc_common::Spanned;
use swc_common::comments::{Comments, SingleThreadedComments};
use swc_ecma_ast::{EsVersion, ModuleDecl, ModuleItem, Program, Stmt};
use swc_ecma_parser::error::{Error, SyntaxError};
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::unstable::Token;
use swc_ecma_parser::{EsSyntax, FlowSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};

use super::guard::Guarded;
use super::limits::Meter;
use super::{offset_of, position_of, skip_header};
use crate::model::Diagnostic;
use crate::source::Source;

/// How often to pick up again after a syntax error.
const MAX_RESUMPTIONS: usize = 16;

/// What a script is written in, as far as its name or its tag tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// JavaScript, perhaps with JSX or Flow.
    JavaScript,
    /// TypeScript without JSX.
    TypeScript,
    /// TypeScript with JSX.
    Tsx,
    /// A TypeScript declaration file.
    Declarations,
    /// Any of them.
    Unknown,
}

impl Language {
    /// Whether it is one of TypeScript's kinds.
    pub fn is_typescript(self) -> bool {
        matches!(self, Self::TypeScript | Self::Tsx | Self::Declarations)
    }

    /// The dialects to try, likeliest first.
    fn dialects(self, text: &str) -> Vec<Syntax> {
        let typescript = |tsx, dts| Syntax::Typescript(TsSyntax { tsx, dts, decorators: true, ..Default::default() });
        let flow = Syntax::Flow(FlowSyntax {
            jsx: true,
            all: true,
            require_directive: false,
            enums: true,
            decorators: true,
            components: true,
            pattern_matching: true,
        });
        let javascript = Syntax::Es(EsSyntax {
            jsx: true,
            fn_bind: true,
            decorators: true,
            decorators_before_export: true,
            export_default_from: true,
            import_attributes: true,
            allow_super_outside_method: true,
            allow_return_outside_function: true,
            auto_accessors: true,
            explicit_resource_management: true,
        });
        let mut says_flow = false;
        match self {
            Self::JavaScript => {
                skip_header(text, |comment, _| says_flow |= comment.contains("@flow"));
                if says_flow { vec![flow, javascript] } else { vec![javascript, flow] }
            }
            Self::TypeScript => vec![typescript(false, false)],
            Self::Tsx => vec![typescript(true, false)],
            Self::Declarations => vec![typescript(false, true)],
            Self::Unknown => vec![javascript, typescript(false, false), typescript(true, false), flow],
        }
    }
}

/// Some code in a source file, and how much of it to parse.
#[derive(Clone, Copy)]
pub struct Snippet<'a> {
    /// The code. It may differ from the source, if every offset stays true.
    pub text: &'a str,
    /// Its offset in the source.
    pub start: usize,
    /// Its language.
    pub language: Language,
    /// An offset in `text` past which no top-level statement is begun; `None` for all of it.
    pub horizon: Option<usize>,
    /// Whether to keep the comments.
    pub comments: bool,
}

impl<'a> Snippet<'a> {
    /// A whole file, without its comments.
    pub fn whole(text: &'a str, language: Language) -> Self {
        Self { text, start: 0, language, horizon: None, comments: false }
    }
}

/// The top-level statements of a snippet.
#[derive(Default)]
pub struct Script {
    /// The statements; after a syntax error, those that could be saved.
    pub items: Vec<ModuleItem>,
    /// The comments, if they were asked for.
    pub comments: Option<SingleThreadedComments>,
    /// Syntax errors, or the limit that the code is past.
    pub problems: Vec<Diagnostic>,
}

impl Script {
    /// Whether any of the statements imports or exports.
    pub fn is_module(&self) -> bool {
        self.items.iter().any(ModuleItem::is_module_decl)
    }
}

/// One run of the parser.
struct Attempt {
    script: Script,
    errors: Vec<Error>,
    /// Whether the last of the errors stopped the parser.
    stopped: bool,
}

/// Parses a snippet. It must run on the walk's threads, whose stacks the limits are sized for.
pub fn parse(source: &Source, snippet: Snippet) -> Script {
    let dialects = snippet.language.dialects(snippet.text);
    let mut failures = Vec::new();
    for &syntax in &dialects {
        // Statement by statement is quickest, but only a whole parse tells scripts from modules, as `await` may need.
        for horizon in snippet.horizon.map(Some).into_iter().chain([None]) {
            let attempt = attempt(source, Snippet { horizon, ..snippet }, syntax);
            if attempt.errors.is_empty() || !attempt.script.problems.is_empty() {
                return attempt.script;
            }
            if horizon.is_none() {
                failures.push((syntax, attempt));
            }
        }
    }
    // The dialect that got furthest is the one meant. Ties go to the likelier.
    let best = failures.into_iter().rev().max_by_key(|(_, failure)| failure.errors[0].span_lo());
    let Some((syntax, Attempt { script, errors, stopped })) = best else { return Script::default() };
    let mut script = if stopped { salvage(source, snippet, syntax) } else { script };
    let shown = if source.thorough { errors.len() } else { 1 };
    let report = |error: &Error| source.error("syntax", offset_of(error.span_lo()), error.kind().msg());
    script.problems.extend(errors.iter().take(shown).map(report));
    script
}

fn attempt(source: &Source, snippet: Snippet, syntax: Syntax) -> Attempt {
    let comments = snippet.comments.then(SingleThreadedComments::default);
    let meter = RefCell::new(Meter::new(snippet.text));
    let (start, end) = (position_of(snippet.start), position_of(snippet.start + snippet.text.len()));
    let input = StringInput::new(snippet.text, start, end);
    let lexer = Lexer::new(syntax, EsVersion::latest(), input, comments.as_ref().map(|kept| kept as &dyn Comments));
    let mut parser = Parser::new_from(Guarded::new(lexer, &meter));
    let mut items = Vec::new();
    let outcome = match snippet.horizon {
        Some(horizon) => parse_until(&mut parser, snippet.start + horizon, &mut items),
        None => parser.parse_program().map(|program| match program {
            Program::Module(module) => items = module.body,
            Program::Script(script) => items.extend(script.body.into_iter().map(ModuleItem::Stmt)),
        }),
    };
    let mut errors = parser.take_errors();
    drop(parser);
    if source.thorough {
        errors.extend(items.windows(2).filter_map(|pair| missing_semicolon(snippet, &pair[0], &pair[1])));
    }
    errors.retain(|error| source.thorough || could_hide_code(error.kind()));
    // Astro's front matter is the body of a function.
    errors.retain(|error| !matches!(error.kind(), SyntaxError::ReturnNotAllowed) || source.extension() != "astro");
    let stopped = outcome.map_err(|error| errors.push(error)).is_err();
    errors.dedup_by_key(|error| error.span_lo());
    let refusal = meter.into_inner().refusal.map(|(at, limit)| source.error("too-deep", offset_of(at), limit));
    Attempt { script: Script { items, comments, problems: refusal.into_iter().collect() }, errors, stopped }
}

fn parse_until(parser: &mut Parser<Guarded>, horizon: usize, items: &mut Vec<ModuleItem>) -> Result<(), Error> {
    parser.allow_module_syntax();
    parser.parse_shebang()?;
    let mut outcome = Ok(());
    while outcome.is_ok() && parser.input().cur() != Token::Eof && offset_of(parser.input().cur_pos()) <= horizon {
        outcome = parser.parse_module_item().map(|item| items.push(item));
    }
    parser.input_mut().iter_mut().finalize_comments();
    outcome
}

/// The parser lets some statements that begin with `import` or `export` run into the next, which no engine does.
fn missing_semicolon(snippet: Snippet, item: &ModuleItem, next: &ModuleItem) -> Option<Error> {
    use ModuleDecl::{ExportAll, ExportNamed, Import};
    let needs_one = matches!(
        item,
        ModuleItem::ModuleDecl(Import(_) | ExportAll(_) | ExportNamed(_)) | ModuleItem::Stmt(Stmt::Expr(_))
    );
    let [end, start] = [item.span_hi(), next.span_lo()].map(|at| offset_of(at).checked_sub(snippet.start));
    let is_ended = snippet.text.get(..end?)?.ends_with(';')
        || snippet.text.get(end?..start?)?.contains(['\n', '\r', '\u{2028}', '\u{2029}']);
    (needs_one && !is_ended).then(|| Error::new(next.span(), SyntaxError::TS1005))
}

/// Of the errors that the parser recovers from, most break a rule without changing how the code is read.
fn could_hide_code(error: &SyntaxError) -> bool {
    use SyntaxError::*;
    matches!(
        error,
        Eof | Expected(..)
            | Unexpected { .. }
            | UnexpectedChar { .. }
            | TS1005
            | TS1109
            | UnterminatedBlockComment
            | UnterminatedRegExp
            | UnterminatedStrLit
            | UnterminatedTpl
    )
}

/// Saves the statements around syntax errors, so that a half-finished edit loses as little of the graph as it can.
fn salvage(source: &Source, snippet: Snippet, syntax: Syntax) -> Script {
    let rest_from = |from: usize| {
        let text = &snippet.text[from..];
        attempt(source, Snippet { text, start: snippet.start + from, horizon: Some(text.len()), ..snippet }, syntax)
    };
    let mut saved = Script::default();
    let mut from = 0;
    for _ in 0..MAX_RESUMPTIONS {
        let Attempt { script, stopped, .. } = rest_from(from);
        let parsed = script.items.last().map_or(from, |item| offset_of(item.span_hi()) - snippet.start);
        saved.items.extend(script.items);
        saved.comments = saved.comments.or(script.comments);
        let broken = snippet.text.len() - skip_header(&snippet.text[parsed..], |_, _| {}).len();
        match next_statement(&snippet.text[broken..]).filter(|_| stopped && script.problems.is_empty()) {
            Some(distance) => from = broken + distance,
            None => break,
        }
    }
    saved
}

/// The offset of the next line that looks like a top-level statement.
fn next_statement(text: &str) -> Option<usize> {
    const OPENINGS: [&str; 6] = ["import ", "export ", "const ", "let ", "var ", "require("];
    let mut line_starts = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).map(|at| at + 1);
    line_starts.find(|&at| OPENINGS.iter().any(|opening| text[at..].starts_with(opening)))
}
