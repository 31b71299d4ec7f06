// Criterion cannot start under TSan, which refuses the addresses at which it shares memory with its
// workers. So there, this header takes its place, and runs one file's tests in turn in one process.
#ifndef KOCH_TESTS_TOOLS_CRITERION_H
#define KOCH_TESTS_TOOLS_CRITERION_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    void (*init)(void);
    double timeout;
} SuiteOptions;

#define TestSuite(suite, ...)                                                                      \
    int main(void) {                                                                               \
        puts("All tests of " #suite " passed.");                                                   \
    }                                                                                              \
    static const SuiteOptions suite##_options = {__VA_ARGS__}

// A constructor runs before main(), and a failure aborts.
#define Test(suite, name)                                                                          \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void run_##name(void) {                                    \
        puts(#name);                                                                               \
        suite##_options.init();                                                                    \
        name();                                                                                    \
    }                                                                                              \
    static void name(void)

#define REQUIRE(holds, ...)                                                                        \
    ((holds) ? (void)0 : (fprintf(stderr, "%s:%d: failed\n", __FILE__, __LINE__), abort()))
#define REQUIRE_PAIR(relation, a, b, ...) REQUIRE((a)relation(b), 0)

#define cr_assert(...) REQUIRE(__VA_ARGS__, 0)
#define cr_assert_null(...) REQUIRE(!__VA_ARGS__, 0)
#define cr_assert_not_null(...) REQUIRE(__VA_ARGS__, 0)
#define cr_assert_eq(...) REQUIRE_PAIR(==, __VA_ARGS__, 0)
#define cr_assert_geq(...) REQUIRE_PAIR(>=, __VA_ARGS__, 0)
#define cr_assert_str_eq(a, b) cr_assert(strcmp(a, b) == 0)
#define cr_assert_arr_eq(a, b, size) cr_assert(memcmp(a, b, size) == 0)
#define cr_assert_float_eq(a, b, slack) cr_assert(fabs((a) - (b)) <= (slack))

#endif
