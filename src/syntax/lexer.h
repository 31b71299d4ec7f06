// What the lexer, the parser and their helpers share while one source is read.
//
// A minus is a turn in a word and an operator in an expression, so the lexer has modes. It picks
// one at the start of each statement, after looking ahead for the arrow that would make it a rule.
#ifndef KOCH_SYNTAX_LEXER_H
#define KOCH_SYNTAX_LEXER_H

#include "syntax/ast.h"

typedef enum { MODE_START, MODE_WORD, MODE_EXPRESSION, MODE_NAMES } Mode;

// What was found by looking ahead through the statement.
typedef struct {
    const char *arrow, *after_arrow; // Both are NULL if the statement has no arrow.
    const char *end;                 // The comma that ends a rule in a list of rules, or NULL.
    bool by_equals;                  // The arrow is written as '='.
    bool has_context;
} Survey;

typedef struct {
    Job *job;
    Arena arena;
    Script script;
    const char *cursor, *token;
    Mode mode;      // This holds outside parentheses. Inside them there is always an expression.
    unsigned depth; // The number of open parentheses.
    Keyword keyword;
    const char *statement;
    Survey survey;
    int previous_token;
    bool in_rule_list;    // This follows "rules :", so commas separate the rules.
    bool labels_declared; // A name such as p1 is a symbol, so it cannot label a rule.
    // This may explain a syntax error as a known slip. It is NULL while mended text is being
    // parsed.
    bool (*report_slip)(Job *job, Span fault);
} Lexer;

union KOCH_STYPE;
int koch_lex(union KOCH_STYPE *value, Span *place, Lexer *lexer);

// Reads the first token of a statement, and picks the mode. It is in grammar/statement.re.
int lex_statement_start(Lexer *lexer, union KOCH_STYPE *value);

// The parser's actions are in build.c.
Expr *expr_new(Lexer *lexer, ExprKind kind, Span span);
Expr *expr_call(Lexer *lexer, Slice name, Span span, ExprList arguments);
Expr *expr_operator(Lexer *lexer, const char *name, Span span, Expr *a, Expr *b, Expr *c);
ExprList expr_append(ExprList list, Expr *expr);
Phrase phrase_append(Lexer *lexer, Phrase phrase, Span symbols, ExprList arguments, Span whole);
Statement *statement_new(Lexer *lexer, Keyword keyword);
Statement *rule_new(Lexer *lexer, Keyword keyword, RuleHead head, Phrase successor, Expr *weight);

// The kinds of token that the parser would have accepted where it met an error.
typedef struct {
    bool value, name, word, arrow, closing, equals, colon, end;
} Expected;

// These are in syntax_errors.c. Those that return an int return bison's error token.
Span lexer_token_span(const Lexer *lexer);
void complain_of_token(Lexer *lexer, Span found, Expected expected);
int complain_of_statement(Lexer *lexer);
int complain(Lexer *lexer, const char *message);
_Noreturn void complain_of_nesting(Lexer *lexer, Span place);

#endif
