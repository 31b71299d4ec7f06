// The start of a statement: which one is it, and where is its arrow?
#include "syntax/lexer.h"

#include "parser.h"

#include <string.h>

/*!include:re2c "common.re" */

static Survey survey_statement(const char *start, bool in_list, bool in_parentheses) {
    const uint8_t *at = (const uint8_t *)start, *marker = NULL;
    Survey survey = {0}, by_equals = {.by_equals = true};
    const char *comma = NULL;
    bool after_colon = false;
    for (size_t depth = 0;;) {
        const char *token = (const char *)at;
        /*!re2c
        nul | "\n" | ";" | directive { break; }
        quoted | continued | c_comment | "#" { 
            at += *token == '#' ? strcspn((const char *)at, "\n") : 0;
            continue;
        }
        "(" { depth++; continue; }
        ")" {
            if (depth == 0 && in_parentheses) {
                survey.end = token;
                break;
            }
            depth -= depth > 0;
            continue;
        }
        "," { comma = depth == 0 && survey.arrow ? token : comma; continue; }
        ":" | blank 'where' (blank | continued)+ name (blank | continued)* "=" { after_colon = true; continue; }
        "<" { survey.has_context |= !survey.arrow; continue; }
        "=" | "=>" {
            if (depth == 0 && !after_colon && !by_equals.arrow) {
                by_equals.arrow = token;
                by_equals.after_arrow = (const char *)at;
            }
            continue;
        }
        arrow {
            if (survey.arrow && in_list && comma) {
                survey.end = comma;
                break;
            }
            // With nothing before it, "-->" is a rule for minus.
            if (!survey.arrow) {
                survey.arrow = token + (token == start && token[0] == '-' && token[1] == '-');
                survey.after_arrow = (const char *)at;
            }
            continue;
        }
        * { continue; }
        */
    }
    by_equals.end = survey.end;
    return survey.arrow || !by_equals.arrow ? survey : by_equals;
}

static int open_statement(Lexer *lexer, KOCH_STYPE *value, Keyword keyword, const char *body) {
    lexer->cursor = body;
    lexer->keyword = value->keyword = keyword;
    Form form = keyword_facts[keyword].form;
    if (keyword_is_rule(keyword)) {
        lexer->mode = MODE_WORD;
        return keyword == KEYWORD_GENERATOR ? TOKEN_GENERATOR : TOKEN_RULE;
    }
    lexer->survey = (Survey){0};
    lexer->mode = form == FORM_WORD ? MODE_WORD : form == FORM_NAMES ? MODE_NAMES : MODE_EXPRESSION;
    if (form == FORM_OWN)
        return keyword == KEYWORD_LET ? TOKEN_LET : TOKEN_MAP;
    if (form == FORM_TABLE)
        return TOKEN_TAKES_TABLE;
    if (form == FORM_WORD)
        return TOKEN_TAKES_WORD;
    return form == FORM_NAMES ? TOKEN_TAKES_NAMES : TOKEN_TAKES_NUMBERS;
}

static int open_rule(Lexer *lexer, KOCH_STYPE *value, const char *start) {
    start += strspn(start, " \t");
    bool in_parentheses = *start == '(';
    lexer->survey = survey_statement(start + in_parentheses, lexer->in_rule_list, in_parentheses);
    int token = open_statement(lexer, value, KEYWORD_RULE, start + in_parentheses);
    if (!lexer->survey.arrow)
        return complain_of_statement(lexer);
    return token;
}

// No word is reserved: "step -> F" is a rule for a symbol called step.
static bool has_true_arrow(const Lexer *lexer) {
    Survey survey = survey_statement(lexer->token, false, false);
    for (const char *at = lexer->token; survey.arrow && at < survey.arrow; at++)
        if (at[0] == '/' && at[1] == '/')
            return false;
    return survey.arrow && !survey.by_equals;
}

// Whether a keyword that takes a rule is itself the symbol being rewritten.
static bool is_predecessor(const char *after_word) {
    const uint8_t *at = (const uint8_t *)after_word, *marker = NULL;
    /*!re2c
    "(" | blank* (arrow | "<" | ">") { return true; }
    * { return false; }
    */
}

static const char *after_depth(const char *after_word) {
    const uint8_t *at = (const uint8_t *)after_word, *marker = NULL;
    /*!re2c
    blank+ 'depth' [ \t:] { return (const char *)at - 1; }
    * { return NULL; }
    */
}

// Scripts older than some keywords may have rules such as "light = F", for a declared symbol.
static bool is_declared(const Lexer *lexer, const char *after_word) {
    Slice word = slice_between(lexer->token, after_word);
    const char *at = after_word + strspn(after_word, " \t");
    if (*at != '=' && !(*at == '(' && survey_statement(lexer->token, false, false).arrow))
        return false;
    for (at = lexer->script.source->text; *at; at += *at != '\0') {
        Slice statement = slice_trim((Slice){at, strcspn(at, ";\n")});
        bool declares = statement.length > 6 && slice_is_caseless((Slice){statement.bytes, 6}, "symbol");
        for (const char *name = statement.bytes; declares && name < slice_end(statement); name++) {
            Slice own = {name, strcspn(name, " \t,;\n")};
            if (slice_equals(own, word))
                return true;
            name += own.length;
        }
        at += strcspn(at, ";\n");
    }
    return false;
}

enum { NO_TOKEN = -1 };

static int open_by_word(Lexer *lexer, KOCH_STYPE *value, const char *after_word) {
    Keyword keyword;
    if (!keyword_find((Slice){lexer->token, (size_t)(after_word - lexer->token)}, &keyword))
        return open_rule(lexer, value, lexer->token);
    if (keyword >= KEYWORD_STYLE && keyword < KEYWORD_VARIABLES && is_declared(lexer, after_word))
        return open_rule(lexer, value, lexer->token);
    if (keyword_is_rule(keyword) ? is_predecessor(after_word) : has_true_arrow(lexer))
        return open_rule(lexer, value, lexer->token);
    const char *depth = after_depth(after_word);
    if (depth && (keyword == KEYWORD_SHOW || keyword == KEYWORD_DECOMPOSE) && !has_true_arrow(lexer)) {
        keyword = keyword == KEYWORD_SHOW ? KEYWORD_SHOW_DEPTH : KEYWORD_DECOMPOSE_DEPTH;
        after_word = depth;
    }
    const char *body = after_word + strspn(after_word, " \t");
    lexer->script.textbook |= *body == ':' || *body == '=';
    body += *body == ':' || *body == '=';
    body += strspn(body, " \t");
    if (keyword == KEYWORD_RULE || keyword == KEYWORD_VARIABLES) {
        lexer->in_rule_list = keyword == KEYWORD_RULE;
        lexer->cursor = body + (lexer->in_rule_list ? 0 : strcspn(body, ";#\n"));
        return NO_TOKEN;
    }
    lexer->survey = keyword_is_rule(keyword) ? survey_statement(body, false, false) : (Survey){0};
    return open_statement(lexer, value, keyword, body);
}

static int open_axiom(Lexer *lexer, KOCH_STYPE *value, const char *body) {
    lexer->script.textbook = true;
    return has_true_arrow(lexer) ? open_rule(lexer, value, lexer->token)
                                 : open_statement(lexer, value, KEYWORD_AXIOM, body);
}

// At the start of a line, two rolls can only be a left context.
static int skip_slashes(Lexer *lexer, KOCH_STYPE *value) {
    Survey survey = survey_statement(lexer->token, false, false);
    if (!survey.arrow || !survey.has_context) {
        lexer->cursor += strcspn(lexer->cursor, "\n");
        return NO_TOKEN;
    }
    int token = open_rule(lexer, value, lexer->token);
    const char *after = lexer->token + strspn(lexer->token, "/");
    if (after[strspn(after, " \t")] == '<')
        return token;
    return complain(lexer, "this '//' could be a comment, or two rolls in a left context\n"
                           "start a comment with '#'; write two rolls here as '/ /'");
}

static int try_statement_start(Lexer *lexer, KOCH_STYPE *value) {
    const uint8_t *at = (const uint8_t *)lexer->cursor, *marker = NULL, *context = NULL;
    lexer->statement = lexer->token = lexer->cursor;
#define HERE ((const char *)at)
    /*!re2c
    angle_unit = degree | 'degrees' | 'deg';
    lone_number = [+-]? decimal (blank* "/" blank* decimal)? blank* angle_unit? blank*
                  (nul | [\n;,#] | "//" | "/*" | delta);
    label = [pP] (digit | subscript)+ blank* ":";

    nul { return 0; }
    "\n" | ";" { lexer->in_rule_list = false; lexer->cursor = HERE; return NO_TOKEN; }
    blank+ | "," | c_comment { lexer->cursor = HERE; return NO_TOKEN; }
    "#" { lexer->cursor += strcspn(lexer->cursor, "\n"); return NO_TOKEN; }
    "//" { return skip_slashes(lexer, value); }
    "#" 'define' blank { open_statement(lexer, value, KEYWORD_LET, HERE); return TOKEN_DEFINE; }
    "#" 'ignore' blank* [: \t] { return open_statement(lexer, value, KEYWORD_IGNORE, HERE); }
    "#" 'consider' blank* [: \t] { return open_statement(lexer, value, KEYWORD_CONSIDER, HERE); }
    "#include" blank* ["<] {
        open_statement(lexer, value, KEYWORD_USE, HERE);
        return complain(lexer, "koch has no #include\nwrite: use \"file.koch\"");
    }
    "n" blank* "=" blank* / lone_number {
        lexer->script.textbook = true;
        return open_statement(lexer, value, KEYWORD_ORDER, HERE);
    }
    (delta | "delta") blank* [=:] blank* / lone_number {
        return open_statement(lexer, value, KEYWORD_ANGLE, HERE);
    }
    omega blank* [:=] | "w" blank* ":" { return open_axiom(lexer, value, HERE); }
    label { return open_rule(lexer, value, lexer->labels_declared ? lexer->token : HERE); }
    [A-Za-z]+ { return open_by_word(lexer, value, HERE); }
    * { return open_rule(lexer, value, lexer->token); }
    */
}

int lex_statement_start(Lexer *lexer, KOCH_STYPE *value) {
    int token;
    lexer->depth = 0;
    do
        token = try_statement_start(lexer, value);
    while (token == NO_TOKEN);
    return token;
}
