// What the lexer, the parser and their helpers share while one source is read.
//
// A minus is a turn in a word and an operator in an expression, so the lexer has modes. It picks
// one at the start of each statement, after a survey that looks ahead for the statement's arrow.
#ifndef KOCH_SYNTAX_LEXER_H
#define KOCH_SYNTAX_LEXER_H

#include "syntax/ast.h"

typedef enum { MODE_START, MODE_WORD, MODE_EXPRESSION, MODE_NAMES } Mode;

typedef struct {
    const char *arrow, *after_arrow; // NULL if there is none
    const char *end; // where a rule in a list stops short of the end of its line, or NULL
    bool by_equals;  // the arrow is '='
    bool has_context;
} Survey;

typedef struct {
    Job *job;
    Arena arena;
    Script script;
    const char *cursor, *token;
    Mode mode; // outside parentheses; inside, it is always an expression
    unsigned depth;
    Keyword keyword;
    const char *statement;
    Survey survey;
    int previous_token;
    bool in_rule_list;    // after "rules :", where commas part the rules
    bool labels_declared; // a name such as p1 is a symbol, so it cannot be a label
} Lexer;

union KOCH_STYPE;
int koch_lex(union KOCH_STYPE *value, Span *place, Lexer *lexer);

// In grammar/statement.re.
int lex_statement_start(Lexer *lexer, union KOCH_STYPE *value);

// In build.c: the parser's actions.
Span lexer_token_span(const Lexer *lexer);
Expr *expr_new(Lexer *lexer, ExprKind kind, Span span);
Expr *expr_call(Lexer *lexer, Slice name, Span span, ExprList arguments);
Expr *expr_operator(Lexer *lexer, const char *name, Span span, Expr *a, Expr *b, Expr *c);
ExprList expr_append(ExprList list, Expr *expr);
Phrase phrase_append(Lexer *lexer, Phrase phrase, Span symbols, ExprList arguments, Span whole);
Statement *statement_new(Lexer *lexer, Keyword keyword);
Statement *rule_new(Lexer *lexer, Keyword keyword, RuleHead head, Phrase successor, Expr *weight);

// In complaints.c: errors in a student's words. Those that return a token return the error token.
typedef struct {
    bool value, name, word, arrow, closing, equals, colon, end;
} Expected;

void complain_of_token(Lexer *lexer, Span found, Expected expected);
int complain_of_statement(Lexer *lexer);
int complain(Lexer *lexer, const char *message);
_Noreturn void complain_of_nesting(Lexer *lexer, Span place);

#endif
