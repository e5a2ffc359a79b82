# 1 "queue.c"
typedef unsigned long size_t;
extern void *malloc(size_t __size) __attribute__((__nothrow__, __malloc__));

typedef struct node { struct node *next; int size_t; } node;

static node *push(node *rest, int value) {
    node *first = malloc(sizeof (node));
    *first = (node) { .next = rest, .size_t = value };
    return first;
}

int total(const node *list) {
    int sum = 0;
    for (const node *node = list; node; node = node->next)
        sum += node->size_t * 2;
    node *last = push(0, sum);
    return last->size_t;
}
