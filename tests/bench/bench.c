// Times koch beside its peers, whole process, and prints a Markdown table.
//     bench [WORD]    only the rows whose name holds WORD
// It runs in a folder that has koch, peers, node_modules and the workloads.
#define _DEFAULT_SOURCE // NOLINT: for wait4
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { FEWEST_RUNS = 3, MOST_RUNS = 101, MOST_WORDS = 24 };

static const double SECONDS_PER_COMMAND = 1.5;

#define CFDG "cfdg -q -x 0.00001 -s 2048 "
#define NODE                                                                                       \
    "node -e "                                                                                     \
    "L=require('lindenmayer');L=new(L.default||L)({axiom:'FX',productions:{X:'X+YF+',Y:'-FX-Y'}})" \
    ";console.log(L.iterate(22))"
#define DRAGON "./koch dragon.koch -o out.png"
#define ZOOM " --window 0.3333333328,-0.0000000005,0.3333333338,0.0000000005"
#define SQUARE " -s 2048x2048 -o out.png"
#define SHORE " --window 0.5050838,-0.0586562,0.5050848,-0.0586552"
#define RIDGE " --window 0.4258152,0.1822864,0.4258162,0.1822874"
#define CROWN " --window -1.6472746,1.3424387,-1.6472700,1.3424433"
#define POSTER "./koch dragon.koch -n 26 -s 20000x20000 -o out.png"
#define THREADS(name, command)                                                                     \
    { name ", two threads", command " -j 2", "one thread", command " -j 1" }

typedef struct {
    const char *name, *koch, *peer_name, *peer;
} Row;

static const Row rows[] = {
    {"dragon, PNG", DRAGON, "Context Free", CFDG "dragon.cfdg out.png"},
    {"snowflake, PNG", "./koch snowflake.koch -o out.png", "Context Free",
     CFDG "snowflake.cfdg out.png"},
    {"tree, PNG", "./koch tree.koch -o out.png", "Context Free", CFDG "tree.cfdg out.png"},
    {"dragon, SVG", "./koch dragon.koch -o out.svg", "Context Free, SVG",
     CFDG "-V dragon.cfdg out.svg"},
    {"dragon, PostScript", "./koch dragon.koch -o out.ps", "Context Free, SVG",
     CFDG "-V dragon.cfdg out.svg"},
    {"expand dragon, order 22", "./koch expand dragon.koch -n 22", "lindenmayer.js", NODE},
    {"expand signal, order 60", "./koch expand signal-plant -n 60", "lindenmayer.js, that dragon",
     NODE},
    {"Mandelbrot, PNG", "./koch mandelbrot.koch --samples 1 -o out.png", "C loop",
     "./peers mandelbrot"},
    {"fern, 10^8 points, PNG", "./koch fern -D points=1e8 -o out.png", "C loop",
     "./peers fern 100000000"},
    {"dragon, order 40, PNG", DRAGON " -n 40", "koch, order 20", DRAGON},
    {"snowflake, order 30, PNG", "./koch snowflake.koch -n 30 -o out.png", "koch, dragon", DRAGON},
    {"plant, order 20, PNG", "./koch plant.koch -o out.png", "koch, dragon", DRAGON},
    {"snowflake, zoomed 10^9 times", "./koch -q snowflake -n 30 -s 2048 -o out.png" ZOOM,
     "koch, dragon", DRAGON},
    {"random coastline, order 30", "./koch coastline -n 30" SQUARE, "koch, dragon", DRAGON},
    {"random coastline, zoomed 10^6 times", "./koch coastline -n 30" SQUARE SHORE, "koch, dragon",
     DRAGON},
    {"random midpoints, order 40", "./koch midpoint -n 40" SQUARE, "koch, dragon", DRAGON},
    {"random midpoints, zoomed 10^6 times", "./koch midpoint -n 40" SQUARE RIDGE, "koch, dragon",
     DRAGON},
    {"Sierpinski curve, order 20, filled", "./koch sierpinski-curve -n 20" SQUARE, "koch, dragon",
     DRAGON},
    {"Penrose tiles, order 30, in a window",
     "./koch penrose -n 30 --window 0.3,0.2,0.3001,0.2001" SQUARE, "koch, dragon", DRAGON},
    {"weed, order 12 (10^7 random segments, coloured)", "./koch weed -n 12" SQUARE, "koch, dragon",
     DRAGON},
    {"signal plant, order 60", "./koch signal-plant -n 60" SQUARE, "koch, dragon", DRAGON},
    {"tree, order 60", "./koch tree.koch -n 60 -o out.png", "koch, dragon", DRAGON},
    {"tree, order 60, zoomed 10^6 times", "./koch tree.koch -n 60 -o out.png" CROWN, "koch, dragon",
     DRAGON},
    {"random tree, order 50", "./koch random-tree.koch -o out.png", "koch, dragon", DRAGON},
    {"Moore curve, order 30, HP-GL", "./koch -q moore -n 30 -o out.hpgl", "koch, dragon", DRAGON},
    {"measure dragon, order 100", "./koch measure --json dragon.koch -n 100", "koch, order 10",
     "./koch measure --json dragon.koch -n 10"},
    {"estimate, 10^6 segments", "./koch measure --estimate koch-curve -n 10", "koch, 1/16 of them",
     "./koch measure --estimate koch-curve -n 8"},
    {"estimate, 2 * 10^6 random segments", "./koch measure --estimate coastline -n 9",
     "koch, 1/25 of them", "./koch measure --estimate coastline -n 7"},
    {"measure a 4,000^2 PNG", "./koch measure scan.png", "koch, dragon", DRAGON},
    {"C loop, two processes (the best two threads can do)", "./peers together", "one at a time",
     "./peers in-turn"},
    THREADS("stochastic, PNG", "./koch stochastic.koch -o out.png"),
    THREADS("stochastic, expand", "./koch expand stochastic.koch -n 14"),
    THREADS("parametric, PNG", "./koch parametric.koch -o out.png"),
    THREADS("parametric, measure", "./koch measure --json parametric.koch"),
    THREADS("context-sensitive, expand", "./koch expand signal-plant -n 66"),
    THREADS("context-sensitive, PNG", "./koch signal-plant -n 64 -s 2048 -o out.png"),
    {"dragon poster, 20,000^2 PNG", POSTER, "koch, dragon", DRAGON},
    {"fern poster, 20,000^2 PNG", "./koch fern -s 20000x20000 -o out.png", "koch, dragon poster",
     POSTER},
    {"solid Hilbert curve, order 6", "./koch hilbert-3d -n 6 -s 2048x2048 -o out.png", "POV-Ray",
     "povray -D -V -GA +Ihilbert.pov +Oout.png +W2048 +H2048 +A0.3"},
    {"solid Hilbert curve, order 6", "./koch hilbert-3d -n 6 --solid" SQUARE, "koch, dragon",
     DRAGON},
    {"solid Hilbert curve, order 8 (17 million segments)",
     "./koch hilbert-3d -n 8 -s 2048x2048 -o out.png", "koch, dragon", DRAGON},
    {"dragon, G-code on A0", "./koch -q dragon.koch --paper a0 -o out.gcode", "koch, PNG", DRAGON},
    {"start-up: snowflake, order 4, SVG", "./koch -q snowflake -n 4", "empty process",
     "./peers nothing"},
};

typedef struct {
    double seconds, megabytes;
} Cost;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static _Noreturn void execute(const char *command, int output) {
    char *words[MOST_WORDS] = {strtok(strdup(command), " ")};
    for (size_t i = 1; i + 1 < MOST_WORDS; i++)
        words[i] = strtok(NULL, " ");
    dup2(output, STDOUT_FILENO);
    if (strcmp(words[0], "povray") == 0) // it cannot be told to say nothing
        dup2(output, STDERR_FILENO);
    execvp(words[0], words);
    _exit(127);
}

// Old results are removed first, so that no command pays for another's.
static Cost run_once(const char *command) {
    static const char *const results[] = {"out.png",   "out.svg",  "out.ps",
                                          "out.gcode", "out.hpgl", "out.txt"};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        unlink(results[i]);
    int output = open("out.txt", O_WRONLY | O_CREAT, 0666), status = 1;
    struct rusage usage;
    double start = now();
    pid_t child = fork();
    if (child == 0)
        execute(command, output);
    if (wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "bench: this failed: %s\n", command);
        exit(1);
    }
    Cost cost = {now() - start, (double)usage.ru_maxrss / 1024};
    close(output);
    return cost;
}

static int compare_costs(const void *first, const void *second) {
    const Cost *a = first, *b = second;
    return (a->seconds > b->seconds) - (a->seconds < b->seconds);
}

typedef struct {
    const char *command;
    Cost costs[MOST_RUNS];
    size_t count;
    double spent;
} Timing;

static Cost median_and_peak(Timing *timing) {
    qsort(timing->costs, timing->count, sizeof(Cost), compare_costs);
    Cost cost = timing->costs[timing->count / 2];
    for (size_t i = 0; i < timing->count; i++)
        cost.megabytes = timing->costs[i].megabytes > cost.megabytes ? timing->costs[i].megabytes
                                                                     : cost.megabytes;
    return cost;
}

static void run_for(Timing *timing, size_t round) {
    do {
        timing->costs[timing->count] = run_once(timing->command);
        timing->spent += timing->costs[timing->count++].seconds;
    } while (timing->count < MOST_RUNS * round / FEWEST_RUNS &&
             timing->spent < SECONDS_PER_COMMAND * (double)round / FEWEST_RUNS);
}

// The two take turns, so that a machine that speeds up or slows down does so for both.
static void run_row(const Row *row) {
    Timing koch = {.command = row->koch}, peer = {.command = row->peer};
    for (size_t round = 1; round <= FEWEST_RUNS; round++) {
        run_for(&koch, round);
        run_for(&peer, round);
    }
    Cost own = median_and_peak(&koch), theirs = median_and_peak(&peer);
    double ratio = theirs.seconds / own.seconds;
    printf("| %s | %.1f | %.0f | %s | %.1f | %.0f | %.*f |\n", row->name, 1000 * own.seconds,
           own.megabytes, row->peer_name, 1000 * theirs.seconds, theirs.megabytes,
           ratio < 10 ? 2 : 0, ratio);
    fflush(stdout);
}

int main(int count, char *arguments[]) {
    puts("| work | ms | MB | against | ms | MB | ratio |\n| --- | ---: | ---: | --- | "
         "---: | ---: | ---: |");
    fflush(stdout);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        if (count < 2 || strstr(rows[i].name, arguments[1]))
            run_row(&rows[i]);
    return 0;
}
