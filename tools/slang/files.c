/* Statements that become communicates: I/O, and words with the operator. */
#include "tools/slang/parser.h"

#include "lib/base/bounds.h"

/* A communicate as it is parsed. Its index, number and record go on the stack in that order. */
struct request {
    const struct token *word;
    enum slang_verb verb;
    uint32_t file, flags;
};

uint32_t slang_file_reference(struct parser *parser)
{
    struct token first = parser->token;
    const struct name *name = slang_take_name(parser, NAME_FILE, "A FILE");

    if (!name || !slang_take(parser, "(")) {
        slang_emit(parser, S_SMALL, 0);
        return name ? (uint32_t)name->value : 0;
    }

    size_t length = strlen(name->text);

    if (length > SLANG_SYMBOL_LENGTH || name->text[length - 1] > '9')
        slang_refuse(parser, &first, "ONLY A NAME LIKE T01 CAN BE INDEXED");
    slang_number_expression(parser);
    slang_expect(parser, ")");
    return (uint32_t)name->value;
}

static enum slang_device device_of(const struct parser *parser, const struct request *request)
{
    return parser->program.files[request->file].device;
}

static void emit_communicate(struct parser *parser, const struct request *request)
{
    enum slang_device device = device_of(parser, request);

    if (request->verb >= SLANG_WAIT && device < SLANG_DEVICES &&
        !slang_verb_suits(request->verb, device))
        slang_refuse(parser, request->word, "A %s FILE HAS NO %s", slang_device_name(device),
                     slang_verb_name(request->verb));
    slang_emit(parser, S_COMMUNICATE,
               request->verb | request->file << SLANG_FILE_SHIFT | request->flags);
}

static void emit_zeros(struct parser *parser, size_t count)
{
    while (count-- > 0)
        slang_emit(parser, S_SMALL, 0);
}

static void emit_without_record(struct parser *parser, const struct request *request)
{
    emit_zeros(parser, request->flags & SLANG_NO_WAIT ? 2 : 1);
    emit_communicate(parser, request);
}

void slang_emit_request(struct parser *parser, enum slang_verb verb)
{
    emit_zeros(parser, 2);
    emit_without_record(parser, &(struct request){.verb = verb});
}

static struct request begin(struct parser *parser, const struct token *word, enum slang_verb verb,
                            uint32_t flags)
{
    return (struct request){word, verb, slang_file_reference(parser), flags};
}

static void take_key(struct parser *parser, struct request *request)
{
    struct token first = parser->token;
    enum slang_device device = device_of(parser, request);

    if (!slang_take(parser, "AT")) {
        emit_zeros(parser, 1);
        return;
    }
    if (device != SLANG_DISK && (device != SLANG_REMOTE || request->verb != SLANG_WRITE))
        slang_refuse(parser, &first, "AT IS FOR A DISK RECORD, OR A WRITE TO A STATION");
    slang_number_expression(parser);
    request->flags |= SLANG_KEYED;
}

/* Leaves the field of a text variable, and returns the most that it can hold. */
static uint32_t take_field(struct parser *parser, const struct request *request)
{
    struct token first = parser->token;
    const struct variable *variable = slang_reference(parser);

    if (!variable)
        return 0;
    if (variable->type != TYPE_TEXT)
        slang_refuse(parser, &first, "%s IS NOT A TEXT", first.text);
    if (request->flags & SLANG_NO_WAIT && slang_high(variable->address))
        slang_refuse(parser, &first, "START NEEDS RESIDENT DATA, BUT %s IS IN A DATA SEGMENT",
                     first.text);
    return parser->field_length;
}

/* A read that waits goes by way of the text stack, so that its variable may be overlaid meanwhile.
 */
static void read_into(struct parser *parser, struct request *request)
{
    uint32_t room = (uint32_t)smaller(take_field(parser, request), SLANG_MAX_RECORD);

    if (request->flags & SLANG_NO_WAIT) {
        emit_communicate(parser, request);
        return;
    }
    slang_emit(parser, S_ROLL, 3);
    slang_emit(parser, S_ROLL, 3);
    slang_emit(parser, S_SMALL, room);
    parser->statement_need += room;
    request->flags |= SLANG_INTO_TEXT;
    emit_communicate(parser, request);
    slang_emit(parser, S_STORE_TEXT, 0);
}

static void read_record(struct parser *parser, struct request *request)
{
    if (slang_take(parser, "REVERSE"))
        request->verb = SLANG_READ_REVERSE;
    take_key(parser, request);
    slang_expect(parser, "INTO");
    read_into(parser, request);
}

static void write_record(struct parser *parser, struct request *request)
{
    take_key(parser, request);
    if (parser->token.kind == TOKEN_END) {
        emit_without_record(parser, request);
        return;
    }
    slang_expect(parser, "FROM");
    if (request->flags & SLANG_NO_WAIT)
        take_field(parser, request);
    else
        slang_list(parser);
    emit_communicate(parser, request);
}

/* The statements that START may precede. False if the word is none of them. */
static bool operate(struct parser *parser, const struct token *word, uint32_t flags)
{
    enum slang_verb verb = SLANG_READ;

    while (verb <= SLANG_MARK && strcmp(word->text, slang_verb_name(verb)) != 0)
        verb++;
    if (verb > SLANG_MARK || word->kind != TOKEN_WORD)
        return false;

    struct request request = begin(parser, word, verb, flags);

    if (verb == SLANG_READ) {
        read_record(parser, &request);
    } else if (verb == SLANG_WRITE) {
        write_record(parser, &request);
    } else {
        emit_zeros(parser, 1);
        emit_without_record(parser, &request);
    }
    return true;
}

static void operation(struct parser *parser, const struct token *word)
{
    operate(parser, word, 0);
}

static void start(struct parser *parser, const struct token *word)
{
    struct token second = parser->token;

    (void)word;
    slang_scan(parser);
    if (!operate(parser, &second, SLANG_NO_WAIT))
        slang_refuse(parser, &second, "EXPECTED READ, WRITE, PAGE, REWIND, BACKSPACE OR MARK");
}

static void open_file(struct parser *parser, const struct token *word)
{
    struct request request = begin(parser, word, SLANG_OPEN_INPUT, 0);

    if (slang_take(parser, "OUTPUT"))
        request.verb = SLANG_OPEN_OUTPUT;
    else if (!slang_take(parser, "INPUT"))
        slang_refuse_token(parser, "INPUT OR OUTPUT");
    emit_zeros(parser, 1);
    emit_without_record(parser, &request);
}

static void on_file_alone(struct parser *parser, const struct token *word, enum slang_verb verb)
{
    struct request request = begin(parser, word, verb, 0);

    emit_zeros(parser, 1);
    emit_without_record(parser, &request);
}

static void close_file(struct parser *parser, const struct token *word)
{
    on_file_alone(parser, word, SLANG_CLOSE);
}

static void wait_statement(struct parser *parser, const struct token *word)
{
    if (parser->token.kind == TOKEN_END)
        slang_emit_request(parser, SLANG_WAIT_ANY);
    else
        on_file_alone(parser, word, SLANG_WAIT);
}

static void select_pocket(struct parser *parser, const struct token *word)
{
    struct request request = begin(parser, word, SLANG_SELECT, 0);

    slang_expect(parser, "POCKET");
    slang_number_expression(parser);
    emit_without_record(parser, &request);
}

static void say(struct parser *parser, const struct token *word)
{
    bool aborts = strcmp(word->text, "ABORT") == 0;

    emit_zeros(parser, 2);
    if (parser->token.kind == TOKEN_END)
        emit_zeros(parser, 1);
    else
        slang_list(parser);
    emit_communicate(parser, &(struct request){.verb = aborts ? SLANG_ABORT : SLANG_DISPLAY});
}

static void accept_line(struct parser *parser, const struct token *word)
{
    emit_zeros(parser, 2);
    read_into(parser, &(struct request){.word = word, .verb = SLANG_ACCEPT});
}

const struct statement_form slang_file_statements[] = {
    {"READ", operation},   {"WRITE", operation},      {"PAGE", operation},
    {"REWIND", operation}, {"BACKSPACE", operation},  {"MARK", operation},
    {"START", start},      {"WAIT", wait_statement},  {"OPEN", open_file},
    {"CLOSE", close_file}, {"SELECT", select_pocket}, {"DISPLAY", say},
    {"ABORT", say},        {"ACCEPT", accept_line},   {NULL, NULL},
};
