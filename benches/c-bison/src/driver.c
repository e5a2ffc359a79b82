/* Runs Bison's parser on files that are already in memory: `driver check FILE…` or `driver time FILE…`.
   The parser and the scanner are one unit, so that the compiler may inline the one in the other. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define YY_DECL static int yylex(void)
YY_DECL;
static void yyerror(const char *message) { (void)message; }

#include "parser.c"
#include "scanner.c"

/* The first pass warms the caches. */
enum { PASSES = 3 };

/* Flex scans a text in place if two zero bytes follow it. The size counts them. */
struct text {
    char *bytes;
    size_t size;
};

static struct text load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (file && fseek(file, 0, SEEK_END) == 0) {
        size_t size = ftell(file);
        char *bytes = calloc(size + 2, 1);
        rewind(file);
        if (bytes && fread(bytes, 1, size, file) == size && fclose(file) == 0) return (struct text){bytes, size + 2};
    }
    perror(path);
    exit(1);
}

static int accepts(struct text text) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text.bytes, text.size);
    int status = yyparse();
    yy_delete_buffer(buffer);
    return status == 0;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

/* Prints for each text `valid`, or the offset of the token at which it stops being so. */
static void check(const struct text *texts, int count) {
    for (int i = 0; i < count; i++) {
        if (accepts(texts[i])) puts("valid");
        else printf("%td\n", yytext - texts[i].bytes);
    }
}

/* Prints the seconds of the best pass over all the texts. */
static void measure(const struct text *texts, int count) {
    double best = 1e9;
    for (int pass = 0; pass < PASSES; pass++) {
        double start = seconds();
        for (int i = 0; i < count; i++)
            if (!accepts(texts[i])) exit(1);
        double took = seconds() - start;
        if (took < best) best = took;
    }
    printf("%.9f\n", best);
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    int count = argc - 2;
    struct text texts[count];
    for (int i = 0; i < count; i++) texts[i] = load(argv[i + 2]);
    (strcmp(argv[1], "check") == 0 ? check : measure)(texts, count);
    return 0;
}
