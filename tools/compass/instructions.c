/* From an instruction's operand to its form, and from the form to its bits. */
#include "tools/compass/instructions.h"

#include "lib/base/buffer.h"
#include "tools/compass/compass.h"
#include "tools/compass/directives.h"
#include "tools/compass/elements.h"
#include "tools/compass/forms.h"
#include "tools/compass/program.h"
#include "tools/compass/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_SUBFIELDS = 3,
    SHAPE_SIZE = 32,
    OPCODE_BITS = 6,
    REGISTER_BITS = 3,
    COUNT_BITS = 6,
    MAX_COUNT = 077,
    OPCODE_STOP = 000,
    ALWAYS_JUMP = 00400, /* EQ B0,B0: the opcode, i and j */
};

struct operand {
    char shape[SHAPE_SIZE];
    unsigned registers[MAX_SUBFIELDS * MAX_REGISTER_TERMS];
    unsigned register_count;
    struct value number;
    unsigned number_count;
};

struct code {
    uint64_t bits;
    unsigned width;
};

static void add_to_shape(struct operand *operand, char character)
{
    operand->shape[strlen(operand->shape)] = character;
}

/* Returns whether the subfield holds only a number. */
static bool read_subfield(struct scan *scan, struct operand *operand)
{
    struct terms terms = {0};

    scan->terms = &terms;

    struct value value = expression_read(scan);

    scan->terms = NULL;
    if (terms.has_number) {
        operand->number = value;
        operand->number_count++;
    }
    if (!terms.register_count)
        return true;
    if (*operand->shape)
        add_to_shape(operand, ',');
    for (unsigned i = 0; i < terms.register_count; i++) {
        if (i > 0 || terms.registers[i].sign != '+')
            add_to_shape(operand, terms.registers[i].sign);
        add_to_shape(operand, terms.registers[i].kind);
        operand->registers[operand->register_count++] = terms.registers[i].number;
    }
    if (terms.has_number) {
        add_to_shape(operand, '+');
        add_to_shape(operand, 'K');
    }
    return false;
}

/* Blanks separate subfields as a comma does, where what follows them cannot be a comment. */
static bool take_blank_separator(struct scan *scan, struct forms forms,
                                 const struct operand *operand)
{
    const struct source_line *line = scan->statement->line;
    const char *next = scan->at + strspn(scan->at, " ");
    char shape[SHAPE_SIZE + sizeof ",K"], word[NAME_SIZE];

    if (next == scan->at || !*next || operand->number_count)
        return false;
    name_copy(word, next, strcspn(next, " ."));

    bool names_register = element_is_register(word) && (size_t)(next - line->text) < line->comments;

    snprintf(shape, sizeof shape, "%s,%c", operand->shape, names_register ? *word : 'K');
    if (!forms_find(forms, shape) && !(names_register && forms_find(forms, "B,B,K")))
        return false;
    scan->at = next;
    return true;
}

/* In ASCENT's SA1=1 and SA1 = 1 the sign is no part of the operand. In SA1 =1 it is. */
static bool take_assignment(struct scan *scan)
{
    const char *at = scan->at;

    if (*at != '=' || (at[1] != ' ' && (at[-1] == ' ' || at[-1] == ',')))
        return false;
    scan->at = at + 1 + strspn(at + 1, " ");
    return true;
}

static struct operand read_operand(struct assembler *assembler, const struct statement *statement,
                                   struct forms forms)
{
    struct scan scan = scan_operands(assembler, statement);
    struct operand operand = {0};
    const struct form *constant = forms_find(forms, "K");
    bool lone_number = false;
    unsigned subfields = 0;

    scan.width = ADDRESS_BITS;
    scan.loose = forms.names_register && take_assignment(&scan);
    if (constant && strchr(constant->fields, 'n'))
        scan.radix = assembler->pass.count_radix;
    if (forms_find(forms, "") && element_is_absent(&scan))
        return operand;
    if (scan_at_end(&scan) && statement->line->card)
        assembler_error(assembler, "%s needs an operand", statement->operation);
    do
        lone_number |= read_subfield(&scan, &operand);
    while (++subfields < MAX_SUBFIELDS &&
           (scan_take(&scan, ',') || take_blank_separator(&scan, forms, &operand)));
    if (*scan.at != '.' || !(scan.loose || program_of(assembler)->ascent))
        scan_finish(&scan);
    for (unsigned i = 0; lone_number && i < operand.number_count; i++) {
        if (*operand.shape)
            add_to_shape(&operand, ',');
        add_to_shape(&operand, 'K');
    }
    return operand;
}

static void refuse_shape(struct assembler *assembler, const struct statement *statement,
                         struct forms forms, const char *shape)
{
    struct buffer shapes = {0};

    for (size_t i = 0; i < forms.count; i++)
        if (*forms.first[i].shape) {
            buffer_append_char(&shapes, ' ');
            buffer_append_text(&shapes, forms.first[i].shape);
        }
    assembler_error(assembler, "%s has no form %s; it takes%s", statement->operation, shape,
                    buffer_text(&shapes));
    buffer_free(&shapes);
}

/* A negative count is taken from 60: LX1 -6 shifts right, around the end. */
static uint64_t bit_count(struct assembler *assembler, struct value value)
{
    int64_t count = value_number(assembler, expression_absolute(assembler, value));

    if (count < -WORD_BITS || count > MAX_COUNT) {
        assembler_error(assembler, "the count is %" PRId64 ", and must be from -%d to %d", count,
                        WORD_BITS, MAX_COUNT);
        return 0;
    }
    return (uint64_t)(value_is_negative(assembler, value) ? count + WORD_BITS : count);
}

static struct code field_code(struct assembler *assembler, const struct statement *statement,
                              const struct operand *operand, char field)
{
    struct scan suffix = scan_operands(assembler, statement);
    unsigned width = field == 'K' ? ADDRESS_BITS : PARCEL_BITS - OPCODE_BITS, number;

    switch (field) {
    case 'r':
        suffix.at = statement->operation + MNEMONIC_LENGTH;
        number = element_register_number(&suffix);
        scan_finish(&suffix);
        return (struct code){number, REGISTER_BITS};
    case 'a':
    case 'b':
        return (struct code){operand->registers[field - 'a'], REGISTER_BITS};
    case 'n':
        return (struct code){bit_count(assembler, operand->number), COUNT_BITS};
    case 'K':
        return (struct code){links_field(assembler, operand->number, width, 2 * PARCEL_BITS),
                             width};
    case 'N':
        return (struct code){links_field(assembler, operand->number, width, PARCEL_BITS), width};
    default:
        return (struct code){(uint64_t)(field - '0'), REGISTER_BITS};
    }
}

static void note_instruction(struct assembler *assembler)
{
    struct program *program = program_of(assembler);
    uint32_t address = assembler->storage.block->address;

    if (address < IMAGE_FILE_LIST && !program->is_module)
        assembler_error(assembler,
                        "an instruction in word %u would be lost: the loader overwrites words 0 "
                        "and 1, so start at ORG 2 or higher",
                        address);
    if (address < program->lowest_instruction)
        program->lowest_instruction = address;
    program_offer_entry(program, ENTRY_FIRST_INSTRUCTION, address);
}

static void assemble(struct assembler *assembler, const struct statement *statement,
                     struct forms forms)
{
    words_begin_code(assembler, statement, forms.first->flags & FORM_STARTS_WORD);
    words_align_parcel(assembler);

    struct operand operand = read_operand(assembler, statement, forms);
    const struct form *form = forms_find(forms, operand.shape);

    if (!form) {
        refuse_shape(assembler, statement, forms, operand.shape);
        return;
    }
    if (strchr(form->fields, 'K') && storage_free_bits(assembler) == PARCEL_BITS) {
        words_force_upper(assembler);
        operand = read_operand(assembler, statement, forms); /* since * has moved */
    }

    struct code code = {form->opcode + forms.opcode_offset, OPCODE_BITS};

    for (const char *field = form->fields; *field; field++) {
        struct code part = field_code(assembler, statement, &operand, *field);

        code = (struct code){code.bits << part.width | part.bits, code.width + part.width};
    }
    if (form->opcode != OPCODE_STOP)
        note_instruction(assembler);
    storage_put(assembler, code.bits, code.width);
    assembler->storage.block->word_closed =
        form->flags & FORM_ENDS_WORD || code.bits >> ADDRESS_BITS == ALWAYS_JUMP;
}

static bool looks_like_operation(const struct assembler *assembler, const char *label)
{
    char name[NAME_SIZE];

    name_copy(name, label, strcspn(label, "="));
    return forms_of(name).count || names_find(&assembler->directives, label) ||
           names_find(&assembler->pass.macros, label);
}

static void refuse_operation(struct assembler *assembler, const struct statement *statement)
{
    const char *reason = directive_why_absent(statement->operation);

    if (reason)
        assembler_error(assembler, "%s is not supported: %s", statement->operation, reason);
    else if (!looks_like_operation(assembler, statement->label))
        assembler_error(assembler, "unknown operation %s", statement->operation);
    else if (*statement->operation)
        assembler_error(assembler,
                        "unknown operation %s (%s starts before column 3, so is a label)",
                        statement->operation, statement->label);
    else
        directive_refuse_misplaced(assembler, statement);
}

void instruction_assemble(struct assembler *assembler, const struct statement *statement)
{
    struct forms forms = forms_of(statement->operation);

    if (forms.count) {
        assemble(assembler, statement, forms);
    } else if (*statement->operation || looks_like_operation(assembler, statement->label)) {
        refuse_operation(assembler, statement);
        words_place_label(assembler, statement);
    } else {
        words_begin_word(assembler, statement);
        storage_put(assembler, 0, WORD_BITS);
    }
}

/* The operand that makes the number with no address field, or NULL. */
static const char *short_operand(const struct program *program, int64_t number)
{
    bool uses_b1 = program->register_of_one == 1;

    if (number == 0)
        return "B0";
    if (!program->register_of_one)
        return NULL;
    if (number == 1)
        return uses_b1 ? "B1" : "B7";
    if (number == 2)
        return uses_b1 ? "B1+B1" : "B7+B7";
    if (number == -1)
        return uses_b1 ? "-B1" : "-B7";
    return NULL;
}

void instruction_set_register(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    struct statement set = *statement;
    char target[NAME_SIZE], source[NAME_SIZE];

    scan_subfield(&scan, target);
    if (!element_is_register(target) || !scan_take(&scan, ',')) {
        assembler_error(assembler, "R= needs a register and a value, as in X1,5");
        return;
    }
    stpcpy(stpcpy(set.operation, "S"), target);
    set.operands = scan.at;
    scan_subfield(&scan, source);
    if (strcmp(source, target) == 0) {
        words_place_label(assembler, statement);
        return;
    }

    struct forms forms = forms_of(set.operation);
    struct operand operand = read_operand(assembler, &set, forms);
    const char *shorter =
        short_operand(program_of(assembler), value_number(assembler, operand.number));

    if (shorter && strcmp(operand.shape, "K") == 0 && !operand.number.block &&
        !operand.number.relocation.base)
        set.operands = shorter;
    assemble(assembler, &set, forms);
}
