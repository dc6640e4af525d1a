/* The parts of the code generator, which turns a program unit without errors into a module. */
#pragma once

#include "tools/fortran/block.h"

/* One word, or the two of a DOUBLE PRECISION or COMPLEX value. */
struct words_of_value {
    value_id word[MAX_VALUE_WORDS];
};

/* A reference whose address a tight loop keeps in a B register. */
struct pointer {
    const struct node *reference;
    enum {
        POINTER_FIXED,
        POINTER_INDEXED, /* the loop's variable is to be added */
        POINTER_STEPPED,
    } kind;
    int64_t stride; /* of a stepped one, unless it is kept at `stride_place` */
    struct place stride_place;
};

struct generator {
    struct program_unit *unit;
    struct block block;
    struct place entry;      /* the word that a call leaves its jump back in */
    struct pool temporaries; /* for the arguments of one statement */

    /* A tight loop is an innermost one that makes no call. Its variable stays in LOOP_REGISTER. */
    const struct loop *tight;
    value_id stand_in; /* for that variable, while the pointers are being set */
    struct pointer pointers[LAST_FREE_B];
    unsigned pointer_count;
};

/* generator.c */
void fortran_generate(struct program_unit *unit);

/* values.c */
struct words_of_value generate_value(struct generator *generator, const struct node *node);
value_id generate_word(struct generator *generator, const struct node *node);
/* Jumps if the LOGICAL expression is `sense`. */
void generate_branch(struct generator *generator, const struct node *node, bool sense,
                     struct place target);

/* arithmetic.c */
/* For a node of NODE_CONVERT or a later kind, whose operands have been worked out. */
struct words_of_value generate_operation(struct generator *generator, const struct node *node,
                                         const struct words_of_value *operands);
/* Negative exactly if NODE_LESS holds, or zero exactly if NODE_EQUAL does. */
value_id generate_comparison(struct block *block, const struct node *node,
                             const struct words_of_value *operands);
/* The same value, but never minus zero. */
value_id generate_without_minus_zero(struct block *block, value_id value);

/* addresses.c */
/* Of a variable, an array element, an array or a procedure. */
struct address generate_address(struct generator *generator, const struct node *node);
struct address generate_symbol_address(struct generator *generator, const struct symbol *symbol);
value_id generate_stride(struct generator *generator, const struct dimension *dimension);
/* The words that this dimension and those before it span. */
value_id generate_span(struct generator *generator, const struct dimension *dimension);
void generate_store(struct generator *generator, struct address address, enum type type,
                    struct words_of_value value);
/* Takes a small constant term off an integer expression. NULL if nothing else is left. */
const struct node *generate_split(const struct node *node, int64_t *constant);

/* calls.c */
void generate_entry(struct generator *generator);
void generate_return(struct generator *generator);
void generate_call(struct generator *generator, const struct node *call);
/* A routine of the library's own, with its first operand from X1 and its second from X3. */
void generate_library_call(struct generator *generator, const char *routine,
                           const struct words_of_value *operands, size_t count);
/* What the call just made has left. */
struct words_of_value generate_result(struct generator *generator, enum type type);
struct place generate_text(struct generator *generator, const struct hollerith *text);

/* loops.c */
void generate_loop_head(struct generator *generator, struct loop *loop);
void generate_loop_foot(struct generator *generator, const struct loop *loop);
/* False if no pointer serves the reference. */
bool generate_from_pointer(struct generator *generator, const struct node *reference,
                           struct address *address);

/* map.c */
void fortran_list_storage(const struct code *code);
