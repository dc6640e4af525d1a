/* A program unit as the parser leaves it: names, typed expressions, and a flat list of actions. */
#pragma once

#include "lib/cdc/word.h"
#include "tools/assembler/names.h"
#include "tools/fortran/compiler.h"

enum {
    MAX_RANK = 3,
    MAX_ARGUMENTS = 63,
    MAX_NESTING = 100,     /* of parentheses, and of DO loops */
    MAX_TREE_HEIGHT = 500, /* with the statement functions that an expression uses */
    MAX_VALUE_WORDS = 2,
};

/* The arithmetic types are in the order in which a mixed expression promotes them. */
enum type {
    TYPE_WORD, /* Hollerith, octal, or the result of masking: it is never converted */
    TYPE_INTEGER,
    TYPE_REAL,
    TYPE_DOUBLE,
    TYPE_COMPLEX,
    TYPE_LOGICAL,
};

/* An address that only the linker knows in full. A zeroed one is the number 0. */
struct place {
    enum {
        BASE_NONE,
        BASE_DATA,     /* the unit's variables and constants */
        BASE_CODE,     /* the point in its code that `number` stands for */
        BASE_EXTERNAL, /* the external name with this `number` */
    } base;
    uint32_t number;
    int64_t offset;
};

enum symbol_kind {
    SYMBOL_UNUSED, /* so far it is only a dummy argument, or has a type */
    SYMBOL_VARIABLE,
    SYMBOL_ARRAY,
    SYMBOL_EXTERNAL,
    SYMBOL_STATEMENT_FUNCTION,
};

struct dimension {
    int64_t extent; /* 0 if `variable` gives it */
    struct symbol *variable;
    int64_t stride; /* in words; 0 if it is worked out on entry, and kept at `stride_place` */
    struct place stride_place;
};

/* Storage that COMMON and EQUIVALENCE make names share. */
struct area {
    struct common_block *block; /* NULL if it is the unit's own */
    struct symbol **members;
    size_t member_count;
    bool placed;
};

struct symbol {
    char name[NAME_BYTES];
    uint32_t card; /* that first names it */
    enum symbol_kind kind;
    enum type type;
    bool has_declared_type, is_dummy, is_equivalenced;

    unsigned rank;
    struct dimension dimensions[MAX_RANK];
    int64_t length; /* in words; 0 if a dimension is adjustable */
    struct area *area;
    int64_t offset;     /* in the area */
    struct place place; /* of a dummy argument, the word that holds its address */

    struct symbol **parameters; /* of a statement function */
    size_t parameter_count;
    struct node *body;

    /* The code generator's. */
    uint32_t bound[MAX_VALUE_WORDS]; /* the value that a statement function's parameter has */
    const struct loop *changed_in;
};

enum node_kind {
    NODE_CONSTANT,
    NODE_TEXT, /* a Hollerith constant: `text`, and its first word in `words` */
    NODE_VARIABLE,
    NODE_ELEMENT,
    NODE_NAME,      /* a whole array, or a procedure as an argument */
    NODE_PARAMETER, /* of the statement function that is being defined */
    NODE_CALL,
    NODE_STATEMENT_FUNCTION,
    NODE_OPERATOR, /* `routine`, one of the library's that take their operands in registers */
    NODE_PARENTHESES,
    NODE_CONVERT,

    NODE_NEGATE,
    NODE_ADD,
    NODE_SUBTRACT,
    NODE_MULTIPLY,
    NODE_DIVIDE,
    NODE_POWER, /* to a small constant */

    NODE_LESS,
    NODE_EQUAL,
    NODE_NOT,
    NODE_AND,
    NODE_OR,

    NODE_ABSOLUTE,
    NODE_TRUNCATE,
    NODE_REMAINDER,
    NODE_MAXIMUM,
    NODE_MINIMUM,
    NODE_SIGN,
    NODE_POSITIVE_DIFFERENCE,
    NODE_IMAGINARY_PART,
    NODE_COMPLEX,
    NODE_CONJUGATE,
};

struct hollerith {
    const char *characters;
    size_t length;
    char form; /* H: from the left, with blanks. L: with zeros. R: from the right, with zeros */
};

struct node {
    enum node_kind kind;
    enum type type;
    unsigned height;
    bool calls; /* working it out changes every register */
    uint64_t words[MAX_VALUE_WORDS];
    const struct hollerith *text;
    const char *routine;
    struct symbol *symbol;
    struct node **operands;
    size_t count;
};

enum label_kind {
    LABEL_UNDEFINED,
    LABEL_EXECUTABLE,
    LABEL_FORMAT,
    LABEL_OTHER,
    LABEL_IN_ERROR, /* its statement has been refused, so any use of it passes */
};

struct label {
    uint32_t number; /* 0 for the compiler's own */
    uint32_t card;
    enum label_kind kind;
    bool is_jumped_to;
    struct loop *loop; /* the innermost that it stands in */
    struct hollerith format;
    struct place place;
};

enum label_usage {
    USAGE_JUMP,
    USAGE_ASSIGN,
    USAGE_LISTED, /* by an assigned GO TO */
    USAGE_FORMAT,
};

struct label_use {
    struct label *label;
    enum label_usage usage;
    uint32_t card;
    struct loop *loop;
};

/* A DO loop, or an implied one in an input or output list. */
struct loop {
    struct node *variable, *first, *limit, *step;
    uint32_t card, terminal;
    size_t begin, end; /* its ACTION_DO and ACTION_END_DO */
    struct loop *outer;
    unsigned depth;
    bool has_exit, has_entry; /* by jumps: both, if it has an extended range */

    /* The code generator's. */
    struct place top, limit_place, step_place;
};

enum action_kind {
    ACTION_LABEL,
    ACTION_ASSIGN,
    ACTION_ASSIGN_LABEL,
    ACTION_GO_TO,
    ACTION_GO_TO_ASSIGNED,
    ACTION_GO_TO_COMPUTED,
    ACTION_IF_SIGN, /* to one of three labels */
    ACTION_IF_TRUE, /* to `label` */
    ACTION_DO,
    ACTION_END_DO,
    ACTION_CALL,
    ACTION_LIBRARY, /* `routine`, with `value` in X1 and a format, `label` or `target`, at B1 */
    ACTION_ITEM,    /* of an input or output list */
    ACTION_RETURN,
};

struct action {
    enum action_kind kind;
    uint32_t card;
    struct node *target, *value;
    struct label *label, **labels;
    size_t label_count;
    struct loop *loop;
    const char *routine;
};

struct equivalent {
    struct symbol *symbol;
    int64_t subscripts[MAX_RANK];
    unsigned subscript_count;
    uint32_t card;
    bool begins_group;
};

struct program_unit {
    struct compiler *compiler;
    struct object *object;
    struct arena arena;
    uint32_t card; /* of the statement in hand */

    struct names symbol_table, label_table, area_table;
    struct symbol **symbols, **dummies;
    struct symbol *result;   /* of a function */
    struct symbol *defining; /* the statement function whose expression is being read */
    struct area **commons;
    struct equivalent *equivalents;
    struct label **labels;
    struct label_use *label_uses;
    struct action *actions;
    size_t symbol_count, dummy_count, common_count, equivalent_count, label_count, label_use_count,
        action_count;
    struct loop *loop; /* the innermost that is open */
    enum {
        PART_DECLARATIONS,
        PART_STATEMENT_FUNCTIONS,
        PART_EXECUTABLE,
    } part;
    bool has_refused_declaration; /* so the types and shapes of its names are in doubt */

    uint64_t *data; /* the words of BASE_DATA */
    size_t data_count, data_capacity;
    struct names external_table;
    struct module_external *externals;
    size_t external_count;
};

const char *fortran_type_name(enum type type);

size_t fortran_text_words(const struct hollerith *text);
/* Past the text's end, a word of its filling. */
uint64_t fortran_text_word(const struct hollerith *text, size_t index);

/* Adds words to BASE_DATA: these, or with NULL zeros. */
struct place fortran_reserve(struct program_unit *unit, const uint64_t *words, size_t count);
struct place fortran_external(struct program_unit *unit, const char *name);

static inline unsigned type_words(enum type type)
{
    return type == TYPE_DOUBLE || type == TYPE_COMPLEX ? 2 : 1;
}

static inline uint64_t word_of_integer(int64_t number)
{
    return number < 0 ? (uint64_t)-number ^ WORD_MASK : (uint64_t)number;
}

static inline int64_t integer_of_word(uint64_t word)
{
    return word >> (WORD_BITS - 1) ? -(int64_t)(word ^ WORD_MASK) : (int64_t)word;
}

static inline bool node_is_integer_constant(const struct node *node)
{
    return node->kind == NODE_CONSTANT && node->type == TYPE_INTEGER;
}

static inline int64_t node_integer(const struct node *node)
{
    return integer_of_word(node->words[0]);
}

static inline struct place place_plus(struct place place, int64_t words)
{
    place.offset += words;
    return place;
}
