/* The parts of the parser. Each reads from a cursor, and leaves what it read in the program unit.
 */
#pragma once

#include "tools/fortran/cursor.h"

/* unit.c: reads a unit up to its END, and gives its names their storage. */
void fortran_parse_unit(struct program_unit *unit, struct card_range *cards);

/* symbols.c */
struct symbol *fortran_find_symbol(const struct program_unit *unit, const char *name);
/* Reads a name, and makes its symbol if need be. */
struct symbol *fortran_read_symbol(struct cursor *cursor);
/* Settles what an unused name is; fails if it is already something else. */
void fortran_use_as(struct cursor *cursor, struct symbol *symbol, enum symbol_kind kind);
/* The same for a name that may be a variable or an array. */
void fortran_use_as_storage(struct cursor *cursor, struct symbol *symbol);

/* constants.c */
/* An unsigned number, a Hollerith, logical or complex constant; NULL if none stands here. */
struct node *fortran_read_constant(struct cursor *cursor);
struct node *fortran_read_octal(struct cursor *cursor);
/* An integer as a REAL, DOUBLE PRECISION or COMPLEX constant. */
struct node *fortran_float_constant(struct cursor *cursor, int64_t number, enum type type);

/* nodes.c: these check types, convert operands, and fold constants. */
struct node *node_make(struct cursor *cursor, enum node_kind kind, enum type type,
                       struct node *const *operands, size_t count);
struct node *node_constant(struct cursor *cursor, enum type type, uint64_t word);
struct node *node_of_symbol(struct cursor *cursor, enum node_kind kind, struct symbol *symbol,
                            struct node *const *operands, size_t count);
struct node *node_operator(struct cursor *cursor, const char *routine, enum type type,
                           struct node *const *operands, size_t count);
struct node *node_convert(struct cursor *cursor, struct node *node, enum type type);
struct node *node_negate(struct cursor *cursor, struct node *node);
struct node *node_arithmetic(struct cursor *cursor, enum node_kind kind, struct node *left,
                             struct node *right);
struct node *node_power(struct cursor *cursor, struct node *base, struct node *exponent);
/* NODE_LESS or NODE_EQUAL. */
struct node *node_compare(struct cursor *cursor, enum node_kind kind, struct node *left,
                          struct node *right);
struct node *node_not(struct cursor *cursor, struct node *node);
/* NODE_AND or NODE_OR. */
struct node *node_logical(struct cursor *cursor, enum node_kind kind, struct node *left,
                          struct node *right);

/* expressions.c */
struct node *fortran_read_expression(struct cursor *cursor);
/* `what` names it in the error for another type. */
struct node *fortran_read_integer_expression(struct cursor *cursor, const char *what);
struct node *fortran_read_integer_variable(struct cursor *cursor, const char *what);
/* A variable, an array element, or if `whole` allows it an array. */
struct node *fortran_read_target(struct cursor *cursor, bool whole);
/* The arguments, if there are any, of a subprogram whose name has been read. */
struct node *fortran_read_call(struct cursor *cursor, struct symbol *symbol);

/* functions.c */
/* The type of a basic external function, or the one that the name's first letter gives. */
enum type fortran_function_type(const struct symbol *symbol);
bool fortran_is_intrinsic(const struct symbol *symbol);
struct node *fortran_intrinsic(struct cursor *cursor, const struct symbol *symbol,
                               struct node **arguments, size_t count);
/* Leaves a call, or with NULL a mention as an argument, for the linker to check. */
void fortran_note_call(struct cursor *cursor, const struct symbol *symbol, const struct node *call);

/* headers.c: false, with nothing read, if the statement heads no program unit. */
bool fortran_read_header(struct cursor *cursor);

/* declarations.c: the first two are false, with nothing read, if something else stands here. */
bool fortran_take_type(struct cursor *cursor, enum type *type);
bool fortran_read_declaration(struct cursor *cursor);
void fortran_read_statement_function(struct cursor *cursor);

/* storage.c */
void fortran_allocate(struct program_unit *unit);
/* For one that only DATA names. */
void fortran_allocate_variable(struct program_unit *unit, struct symbol *symbol);
void fortran_add_to_area(struct program_unit *unit, struct area *area, struct symbol *symbol);

/* data.c: what follows the word DATA. Storage has been allocated. */
void fortran_read_data(struct cursor *cursor);

/* format.c: what follows the word FORMAT. */
void fortran_read_format(struct cursor *cursor, struct label *label);

/* statements.c */
bool fortran_is_assignment(const struct cursor *cursor);
void fortran_read_executable(struct cursor *cursor);

/* transfers.c: false, with nothing read, if it is no statement of input or output. */
bool fortran_read_transfer(struct cursor *cursor);

/* flow.c */
void fortran_add_action(struct program_unit *unit, struct action action);
/* Makes the label if need be. Number 0 gives a new one each time. */
struct label *fortran_label(struct program_unit *unit, uint32_t number);
uint32_t fortran_read_label_number(struct cursor *cursor);
struct label *fortran_read_label(struct cursor *cursor, enum label_usage usage);
/* Reads I=FIRST,LIMIT,STEP and opens the loop. An implied loop has the terminal label 0. */
void fortran_open_loop(struct cursor *cursor, uint32_t terminal);
void fortran_close_loop(struct program_unit *unit);
/* After a statement with this label. */
void fortran_close_loops_at(struct program_unit *unit, const struct label *label);
/* For RETURN and the assigned GO TO, which may leave every open loop. */
void fortran_leave_loops(struct program_unit *unit);
void fortran_check_flow(struct program_unit *unit);

/* later.c */
/* Fails, and is true, if the statement is one of a later FORTRAN. */
bool fortran_refuse_later_statement(struct cursor *cursor);
bool fortran_is_later_function(const char *name);
