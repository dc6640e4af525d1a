/* The insides of the compiler, which reads the cards once and emits code as it goes. */
#pragma once

#include "lib/slang/operators.h"
#include "lib/slang/verbs.h"
#include "tools/slang/compiler.h"

enum {
    SOURCE_COLUMNS = 80,
    MAX_NAMES = 1000,
    MAX_PARAMETERS = 8,
    MAX_NESTING = 24, /* of blocks, and of expressions */
    MESSAGE_LENGTH = 90,
};

enum token_kind {
    TOKEN_END, /* of the statement */
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_QUOTED,
    TOKEN_SIGN,
};

struct token {
    enum token_kind kind;
    uint32_t card, column;
    char text[SOURCE_COLUMNS + 1];
    int64_t number;
};

struct diagnostic {
    uint32_t card, column;
    char message[MESSAGE_LENGTH + 1];
};

enum value_type {
    TYPE_NUMBER,
    TYPE_TEXT,
};

struct variable {
    enum value_type type;
    uint32_t address, length;
    uint32_t elements, stride; /* 0 elements: it is not an array */
};

enum name_kind {
    NAME_VARIABLE,
    NAME_CONSTANT,
    NAME_FILE,
    NAME_PROCEDURE,
    NAME_FUNCTION,
};

struct name {
    char text[SLANG_NAME_LENGTH + 1];
    enum name_kind kind;
    struct variable variable;
    int64_t value; /* a constant; a file's number; the address of a procedure */
    struct variable parameters[MAX_PARAMETERS];
    uint32_t parameter_count;
    uint64_t text_need; /* characters of text stack that a call may take */
};

enum block_kind {
    BLOCK_IF,
    BLOCK_ELSE,
    BLOCK_LOOP,
    BLOCK_FOR,
    BLOCK_PROCEDURE,
    BLOCK_RECORD,
    BLOCK_DATA,
};

/*
 * Something that awaits its END. Jumps to a place not yet known form a chain through their address
 * words, which ends with 0.
 */
struct block {
    enum block_kind kind;
    struct token opening;
    uint32_t top, to_next, to_end;
    uint32_t counter; /* FOR */
    int64_t step;
    size_t first_name;        /* procedure, record */
    struct variable variable; /* record: as far as it is known */
};

struct words {
    uint64_t *words;
    size_t count, capacity;
};

struct parser {
    struct bytes *cards;
    uint32_t card_count;
    uint32_t card, column; /* where the scanner is, from 0 */
    struct token token;

    struct diagnostic diagnostics[SLANG_MAX_ERRORS];
    uint32_t errors;
    bool statement_failed; /* then every token is TOKEN_END, so that parsing unwinds */
    bool given_up;

    struct name names[MAX_NAMES], spare_name;
    size_t name_count;
    struct block blocks[MAX_NESTING];
    size_t depth, expression_depth;
    struct name *procedure; /* the one being compiled */

    struct slang_program program;
    struct words segments[SLANG_SEGMENT_KINDS][SLANG_MAX_SEGMENTS];
    uint32_t data_segment; /* where declarations go */
    uint32_t total_words;
    bool main_begun;
    uint32_t entry;
    uint32_t field_length;              /* the most that the last text reference can stand for */
    uint64_t statement_need, text_need; /* bounds on the text stack */
};

/* A statement, by its first word, which has been passed. */
struct statement_form {
    const char *word;
    void (*compile)(struct parser *parser, const struct token *word);
};

/* These end with a null word. */
extern const struct statement_form slang_declarations[], slang_control_statements[],
    slang_file_statements[];
const struct statement_form *slang_find_form(const struct statement_form *forms, const char *word);

/* scanner.c */
/* A character as a card would hold it: a capital, or a blank for a tab. */
char slang_punched(uint8_t character, char otherwise);
/* Reads the first token of the next statement. False after the last card. */
bool slang_scan_statement(struct parser *parser);
void slang_scan(struct parser *parser);
/* Only the first error of a statement counts. */
__attribute__((format(printf, 3, 4))) void
slang_refuse(struct parser *parser, const struct token *at, const char *format, ...);
void slang_refuse_token(struct parser *parser, const char *wanted);
/* Of a word or a sign: is it next; pass it if so; insist on it. */
bool slang_next_is(const struct parser *parser, const char *text);
bool slang_take(struct parser *parser, const char *text);
void slang_expect(struct parser *parser, const char *text);

/* names.c */
struct name *slang_find_name(struct parser *parser, const char *text);
/* Passes a new name. After an error the result is a spare. */
struct name *slang_declare(struct parser *parser, enum name_kind kind);
/* Passes a name of that kind, which is `wanted` in the message. NULL after an error. */
struct name *slang_take_name(struct parser *parser, enum name_kind kind, const char *wanted);
/* Passes a numeral or a constant's name, perhaps signed. `least` after an error. */
int64_t slang_take_constant(struct parser *parser, int64_t least, int64_t most);
struct block *slang_open_block(struct parser *parser, enum block_kind kind,
                               const struct token *word);
/* The innermost, or NULL. */
struct block *slang_block(struct parser *parser);

/* output.c */
uint32_t slang_here(const struct parser *parser);
/* The value of the code from `start` on, if that is one small constant; or else `otherwise`. */
uint32_t slang_constant_since(const struct parser *parser, uint32_t start, uint32_t otherwise);
void slang_emit_word(struct parser *parser, uint64_t word);
void slang_emit(struct parser *parser, enum slang_operator code, uint32_t operand);
void slang_emit_with(struct parser *parser, enum slang_operator code, uint32_t address);
void slang_emit_number(struct parser *parser, int64_t number);
void slang_emit_quoted(struct parser *parser, const char *text);
/* Adds a jump to a chain; and aims a chain at the next instruction. */
void slang_emit_forward(struct parser *parser, enum slang_operator code, uint32_t *chain);
void slang_land(struct parser *parser, uint32_t *chain);
/* False, with an error, if there are too many. */
bool slang_new_segment(struct parser *parser, enum slang_segment_kind kind, const struct token *at);
/* Returns the address of so many zero or blank characters, which start a word. */
uint32_t slang_reserve(struct parser *parser, uint32_t segment, enum value_type type,
                       uint64_t characters);
/* Adds the file table and the text stack, and joins the segments. */
void slang_link(struct parser *parser, struct slang_compilation *result);

/* expressions.c: each leaves its value on the stack. */
void slang_number_expression(struct parser *parser);
void slang_list(struct parser *parser);
/* Leaves the address of a number, or the field of a text. NULL after an error. */
const struct variable *slang_reference(struct parser *parser);
/* The arguments, and the call. */
void slang_call(struct parser *parser, const struct name *procedure, const struct token *at);

/* declarations.c: the END of a procedure, a record or a data segment. */
void slang_end_declaration(struct parser *parser, struct block *block);

/* control.c */
void slang_assignment(struct parser *parser);
void slang_end_control(struct parser *parser, struct block *block);

/* files.c */
/* Passes a file's name and index, leaves the index, and returns the file's number. */
uint32_t slang_file_reference(struct parser *parser);
/* A communicate with no file and no record. */
void slang_emit_request(struct parser *parser, enum slang_verb verb);
