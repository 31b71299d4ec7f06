// Draws a tree with libkoch, and counts its twigs by walking its marks.
//
//     cc tree.c $(pkg-config --cflags --libs koch) -o tree && ./tree > tree.png
#include <koch.h>

#include <stdio.h>
#include <string.h>

enum { ORDER = 9 };

static const char SCRIPT[] = "let shrink = 0.6\n"
                             "axiom A(1); heading 90; angle 30\n"
                             "A(s) -> F(s) [+A(shrink*s)] [-A(shrink*s)]\n";

static void print_message(void *stream, const KochMessage *message) {
    fputs(message->formatted, stream);
}

// A twig is a line on the outermost branches.
static bool count_twig(void *context, const KochMark *mark) {
    size_t *twigs = context;
    if (mark->type == KOCH_LINE && mark->depth == ORDER - 1)
        ++*twigs;
    return true;
}

int main(void) {
    KochProgram *program = koch_new();
    KochBytes png = {0};
    size_t twigs = 0;
    koch_on_message(program, print_message, stderr);
    bool is_done = koch_compile(program, "tree", SCRIPT, strlen(SCRIPT)) == KOCH_OK &&
                   koch_set_order(program, ORDER) == KOCH_OK &&
                   koch_set_let(program, "shrink", 0.7) == KOCH_OK &&
                   koch_walk_marks(program, count_twig, &twigs) == KOCH_OK &&
                   koch_render(program, "png", &png) == KOCH_OK;
    if (is_done) {
        fprintf(stderr, "%zu twigs\n", twigs);
        is_done = fwrite(png.bytes, 1, png.length, stdout) == png.length;
    }
    koch_free_bytes(png.bytes);
    koch_free(program);
    return is_done ? 0 : 1;
}
