// The plain one-thread loops that koch is timed against. They write no file.
//     peers mandelbrot | fern POINTS | together | in-turn | nothing
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIDE = 2048, ITERATIONS = 256, FERN_WIDTH = 400, FERN_HEIGHT = 800 };

static uint64_t mandelbrot(void) {
    uint64_t total = 0;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            double cx = -2 + 3 * (column + 0.5) / SIDE, cy = 1.5 - 3 * (row + 0.5) / SIDE, x = 0,
                   y = 0;
            unsigned n = 0;
            for (; n < ITERATIONS && x * x + y * y <= 4; n++) {
                double next = x * x - y * y + cx;
                y = 2 * x * y + cy;
                x = next;
            }
            total += n;
        }
    }
    return total;
}

static uint64_t fern(long points) {
    static const double maps[][6] = {{0, 0, 0, 0.16, 0, 0},
                                     {0.85, 0.04, -0.04, 0.85, 0, 1.6},
                                     {0.2, -0.26, 0.23, 0.22, 0, 1.6},
                                     {-0.15, 0.28, 0.26, 0.24, 0, 0.44}};
    static uint32_t hits[FERN_HEIGHT][FERN_WIDTH];
    uint64_t state = 1, total = 0;
    double x = 0, y = 0;
    for (long i = 0; i < points; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint64_t percent = (state >> 32) * 100 >> 32;
        const double *m = maps[(percent >= 1) + (percent >= 86) + (percent >= 93)];
        double next = m[0] * x + m[1] * y + m[4];
        y = m[2] * x + m[3] * y + m[5];
        x = next;
        hits[(int)(y * 79)][(int)((x + 2.2) * 79)]++;
    }
    for (size_t row = 0; row < FERN_HEIGHT; row++)
        total += hits[row][FERN_WIDTH / 2];
    return total;
}

// Two processes that share nothing: what a second core is worth on this machine.
static uint64_t two_ferns(bool together) {
    pid_t child = fork();
    if (child && !together)
        waitpid(child, NULL, 0);
    uint64_t total = fern(100000000);
    if (child && together)
        waitpid(child, NULL, 0);
    return total;
}

int main(int count, char *arguments[]) {
    const char *work = count > 1 ? arguments[1] : "nothing";
    if (strcmp(work, "mandelbrot") == 0)
        printf("%llu\n", (unsigned long long)mandelbrot());
    else if (strcmp(work, "together") == 0 || strcmp(work, "in-turn") == 0)
        printf("%llu\n", (unsigned long long)two_ferns(strcmp(work, "together") == 0));
    else if (count > 2)
        printf("%llu\n", (unsigned long long)fern(strtol(arguments[2], NULL, 10)));
    return 0;
}
