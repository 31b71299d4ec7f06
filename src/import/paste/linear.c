// Evaluates arithmetic from any language, as long as it is linear in x and y.
#include "import/paste/parts.h"

#include "base/geometry.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { DEEPEST_BRACKETS = 8 };

static bool take_sum(Slice *text, Linear *value, size_t depth);

static bool take_sign(Slice *text, char sign) {
    Slice rest = slice_trim(*text);
    if (!rest.length || *rest.bytes != sign)
        return false;
    *text = slice_between(rest.bytes + 1, slice_end(rest));
    return true;
}

static bool is_constant(Linear value) {
    return value.x == 0 && value.y == 0;
}

static Linear scaled(Linear value, double factor) {
    return (Linear){value.x * factor, value.y * factor, value.constant * factor};
}

// Takes a name such as "Math.PI", "p.x" or "x_n", and returns its last part.
static Slice take_name(Slice *text) {
    Slice name = {text->bytes, 0};
    const char *at = text->bytes;
    for (; at < slice_end(*text); at++) {
        bool separates = (*at == '.' && isalpha((uint8_t)at[1])) || (*at == ':' && at[1] == ':');
        if (separates && name.length) {
            at += *at == ':';
            name = (Slice){at + 1, 0};
        } else if (isalnum((uint8_t)*at) || is_one_of(*at, "_$") || (uint8_t)*at >= ASCII)
            name = slice_between(name.bytes, at + 1);
        else
            break;
    }
    *text = slice_between(at, slice_end(*text));
    return name;
}

static bool take_function(Slice name, Slice *text, Linear *value, size_t depth) {
    if (!take_sum(text, value, depth + 1) || !take_sign(text, ')'))
        return false;
    double argument = value->constant;
    if (is_among(name, "sqrt*"))
        value->constant = sqrt(argument);
    else if (is_among(name, "cos cosf cosl cosine"))
        value->constant = cos(argument);
    else if (is_among(name, "sin sinf sinl sine"))
        value->constant = sin(argument);
    else if (is_among(name, "cosd cosdeg"))
        value->constant = direction_of(argument).x;
    else if (is_among(name, "sind sindeg"))
        value->constant = direction_of(argument).y;
    else if (is_among(name, "*rad*"))
        value->constant = argument * M_PI / 180;
    else
        return name.length == 0;
    return is_constant(*value);
}

// A point may be an array, as in p[0], and a coordinate may have an index, as in x[i - 1] or x(i).
static bool take_coordinate(Slice name, Slice *text, Linear *value) {
    const char *close = NULL;
    if (starts_with_text(*text, "("))
        close = slice_find(*text, ")");
    else if (starts_with_text(*text, "["))
        close = slice_find(*text, "]");
    value->x = is_among(name, "x x_* xn x0 xi $x xold xprev *_x oldx prevx px x₀ xₙ");
    value->y = is_among(name, "y y_* yn y0 yi $y yold yprev *_y oldy prevy py y₀ yₙ");
    if (close && is_constant(*value) && name.length) {
        value->x = starts_with_text(*text, "[0]");
        value->y = starts_with_text(*text, "[1]");
    }
    if (close)
        *text = slice_between(close + 1, slice_end(*text));
    return !is_constant(*value);
}

static bool take_factor(Slice *text, Linear *value, size_t depth) {
    *value = (Linear){0};
    *text = slice_trim(*text);
    if (!text->length || depth > DEEPEST_BRACKETS)
        return false;
    if (isdigit((uint8_t)*text->bytes) ||
        (*text->bytes == '.' && isdigit((uint8_t)text->bytes[1]))) {
        const char *end;
        value->constant = number_read(text->bytes, &end);
        if (end < slice_end(*text) && *end == 'f' && !isalpha((uint8_t)end[1]))
            end++;
        *text = slice_between(MIN(end, slice_end(*text)), slice_end(*text));
        return true;
    }
    Slice name = take_name(text);
    if (is_among(name, "pi *_pi π tau")) {
        value->constant = is_among(name, "tau") ? 2 * M_PI : M_PI;
        if (starts_with_text(*text, "()"))
            *text = slice_between(text->bytes + 2, slice_end(*text));
        return true;
    }
    if (!is_among(name, "x y") && starts_with_text(*text, "(") && take_sign(text, '('))
        return take_function(name, text, value, depth);
    return take_coordinate(name, text, value);
}

// The sign of a product may be left out after a number, as in "0.5x" and "2 pi".
static bool take_product(Slice *text, Linear *value, size_t depth) {
    bool is_negative = take_sign(text, '-');
    if (!take_factor(text, value, depth))
        return false;
    *value = scaled(*value, is_negative ? -1 : 1);
    for (;;) {
        Slice rest = slice_trim(*text);
        bool divides = take_sign(&rest, '/');
        bool has_sign = divides || take_sign(&rest, '*');
        bool negates = has_sign && take_sign(&rest, '-');
        bool may_follow = has_sign || (is_constant(*value) && rest.length &&
                                       !is_one_of(*rest.bytes, "0123456789."));
        Linear factor;
        if (!may_follow || !take_factor(&rest, &factor, depth))
            return true;
        if (!is_constant(factor) && (divides || !is_constant(*value)))
            return false;
        factor = scaled(factor, negates ? -1 : 1);
        if (is_constant(factor))
            *value = scaled(*value, divides ? 1 / factor.constant : factor.constant);
        else
            *value = scaled(factor, value->constant);
        *text = rest;
    }
}

static bool take_sum(Slice *text, Linear *value, size_t depth) {
    take_sign(text, '+');
    if (!take_product(text, value, depth))
        return false;
    for (;;) {
        Slice rest = slice_trim(*text);
        // In a row of a matrix such as [0.2 -0.26], the sign starts another number.
        bool starts_number =
            rest.length > 1 && rest.bytes > text->bytes && isgraph((uint8_t)rest.bytes[1]);
        if (!rest.length || !is_one_of(*rest.bytes, "+-") || (starts_number && is_constant(*value)))
            return isfinite(value->x + value->y + value->constant);
        take_sign(&rest, '+');
        Linear term;
        if (!take_product(&rest, &term, depth))
            return false;
        *value = (Linear){value->x + term.x, value->y + term.y, value->constant + term.constant};
        *text = rest;
    }
}

bool take_linear(Slice *text, Linear *value) {
    return take_sum(text, value, 0);
}

// Returns whether the amount is a call such as radians(25), whose argument is in degrees.
static bool is_conversion(Slice amount) {
    return isalpha((uint8_t)*amount.bytes) && is_among(amount, "*rad*(*");
}

// "pi / 3" and "2 pi" are plausible as radians, but "100 * pi" is not.
bool amount_is_in_radians(Slice amount) {
    bool has_pi = is_among(amount, "*pi* *π* *tau* *3.14*");
    bool is_small = slice_has_any(amount, "/") || fabs(number_read(amount.bytes, NULL)) <= 2;
    return !is_conversion(amount) && ((has_pi && is_small) || is_among(amount, "*rad*"));
}

double amount_value(Slice amount) {
    Linear value;
    Slice rest = amount;
    if (!take_linear(&rest, &value))
        return 0;
    if (starts_with_text(rest, ",")) { // This is a decimal comma.
        const char *digits = rest.bytes + 1;
        double fraction = number_read(digits, NULL) / pow(10, (double)strspn(digits, "0123456789"));
        value.constant += *amount.bytes == '-' ? -fraction : fraction;
    }
    bool gives_radians = is_conversion(amount) || amount_is_in_radians(amount);
    return gives_radians ? value.constant * 180 / M_PI : value.constant;
}
