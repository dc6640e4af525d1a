/* Protobuf messages as JSON and back, by their descriptors. */
#include "orchestrator/replay/message_json.h"

#include "lib/base/alloc.h"

#include <inttypes.h>
#include <sodium.h>

enum {
    SHOWN_CHARACTERS = 200
};

/* Numbers that the manuals write in octal. All fixed64 fields are machine words too. */
static bool is_octal(const ProtobufCFieldDescriptor *field)
{
    static const char *const names[] = {"function", "guard_mask", "guard_value",
                                        "package",  "packages",   "p"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(field->name, names[i]) == 0)
            return true;
    return false;
}

static bool holds_channel_words(const ProtobufCFieldDescriptor *field)
{
    return strcmp(field->name, "words") == 0 || strcmp(field->name, "columns") == 0;
}

static size_t element_bytes(const ProtobufCFieldDescriptor *field)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_FIXED64:
        return sizeof(uint64_t);
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_MESSAGE:
        return sizeof(void *);
    case PROTOBUF_C_TYPE_BYTES:
        return sizeof(ProtobufCBinaryData);
    default:
        return sizeof(uint32_t);
    }
}

static void *member_at(const void *message, size_t offset)
{
    return (char *)message + offset;
}

json_t *json_text(const char *text)
{
    json_t *json = json_string(text);

    if (json)
        return json;

    char *ascii = alloc_string(text);

    for (char *at = ascii; *at; at++)
        if ((unsigned char)*at > '~')
            *at = '?';
    json = json_string(ascii);
    free(ascii);
    return json;
}

static json_t *bytes_to_json(const ProtobufCFieldDescriptor *field, ProtobufCBinaryData bytes)
{
    if (!holds_channel_words(field)) {
        char *hex = alloc_zeroed(2 * bytes.len + 1, 1);
        json_t *json = json_string(sodium_bin2hex(hex, 2 * bytes.len + 1, bytes.data, bytes.len));

        free(hex);
        return json;
    }

    json_t *words = json_array();
    uint16_t word;

    for (size_t at = 0; at + sizeof word <= bytes.len; at += sizeof word) {
        memcpy(&word, bytes.data + at, sizeof word);
        json_array_append_new(words, json_sprintf("%04o", word));
    }
    return words;
}

static json_t *value_to_json(const ProtobufCFieldDescriptor *field, const void *value)
{
    const ProtobufCEnumValue *named;

    switch (field->type) {
    case PROTOBUF_C_TYPE_BOOL:
        return json_boolean(*(const protobuf_c_boolean *)value);
    case PROTOBUF_C_TYPE_ENUM:
        named = protobuf_c_enum_descriptor_get_value(field->descriptor, *(const int *)value);
        return named ? json_string(named->name) : json_integer(*(const int *)value);
    case PROTOBUF_C_TYPE_UINT64:
        return json_integer((json_int_t) * (const uint64_t *)value);
    case PROTOBUF_C_TYPE_FIXED64:
        return json_sprintf("%020" PRIo64, *(const uint64_t *)value);
    case PROTOBUF_C_TYPE_STRING:
        return json_text(*(char *const *)value);
    case PROTOBUF_C_TYPE_BYTES:
        return bytes_to_json(field, *(const ProtobufCBinaryData *)value);
    case PROTOBUF_C_TYPE_MESSAGE:
        return message_to_json(*(void *const *)value);
    default:
        return is_octal(field) ? json_sprintf("%04o", *(const uint32_t *)value)
                               : json_integer(*(const uint32_t *)value);
    }
}

static bool is_present(const void *message, const ProtobufCFieldDescriptor *field)
{
    const void *value = member_at(message, field->offset);

    if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF)
        return *(const uint32_t *)member_at(message, field->quantifier_offset) == field->id;
    if (field->type == PROTOBUF_C_TYPE_STRING)
        return **(char *const *)value;
    if (field->type == PROTOBUF_C_TYPE_BYTES)
        return ((const ProtobufCBinaryData *)value)->len;
    return is_octal(field) || field->type == PROTOBUF_C_TYPE_ENUM ||
           !sodium_is_zero(value, element_bytes(field));
}

static json_t *list_to_json(const void *message, const ProtobufCFieldDescriptor *field)
{
    size_t count = *(const size_t *)member_at(message, field->quantifier_offset);
    const void *items = *(void *const *)member_at(message, field->offset);
    json_t *list = count ? json_array() : NULL;

    for (size_t i = 0; i < count; i++)
        json_array_append_new(list,
                              value_to_json(field, member_at(items, i * element_bytes(field))));
    return list;
}

json_t *message_to_json(const void *message)
{
    const ProtobufCMessageDescriptor *type = ((const ProtobufCMessage *)message)->descriptor;
    json_t *object = json_object();

    for (const ProtobufCFieldDescriptor *field = type->fields;
         field && field < type->fields + type->n_fields; field++) {
        json_t *value = field->label == PROTOBUF_C_LABEL_REPEATED ? list_to_json(message, field)
                        : is_present(message, field)
                            ? value_to_json(field, member_at(message, field->offset))
                            : NULL;

        if (value)
            json_object_set_new(object, field->name, value);
    }
    return object;
}

/* A JSON number is decimal, and a string is octal. */
static bool number_from_json(const json_t *json, uint64_t max, uint64_t *number,
                             struct error *error)
{
    enum {
        MOST_DIGITS = 21
    };
    const char *text = json_is_string(json) ? json_string_value(json) : "";
    bool octal = *text && strlen(text) <= MOST_DIGITS && !text[strspn(text, "01234567")];

    *number = octal ? strtoull(text, NULL, 8) : (uint64_t)json_integer_value(json);
    return ((octal || json_is_integer(json)) && *number <= max) ||
           error_set(error,
                     "a number, or octal digits in quotes, of at most %" PRIo64
                     " octal belongs here",
                     max);
}

static bool bytes_from_json(const json_t *json, const ProtobufCFieldDescriptor *field,
                            struct arena *arena, ProtobufCBinaryData *bytes, struct error *error)
{
    if (!holds_channel_words(field)) {
        size_t digits = json_string_length(json);

        bytes->data = arena_alloc(arena, digits / 2, 1);
        return (json_is_string(json) &&
                sodium_hex2bin(bytes->data, digits / 2, json_string_value(json), digits, NULL,
                               &bytes->len, NULL) == 0) ||
               error_set(error, "hexadecimal digits belong here");
    }

    uint16_t *words = arena_alloc(arena, json_array_size(json), sizeof *words);
    uint64_t word;

    *bytes = (ProtobufCBinaryData){json_array_size(json) * sizeof *words, (uint8_t *)words};
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!number_from_json(json_array_get(json, i), UINT16_MAX, &word, error))
            return error_place(error, "word %zu", i);
        words[i] = (uint16_t)word;
    }
    return json_is_array(json) || error_set(error, "a list of words belongs here");
}

static bool value_from_json(json_t *json, const ProtobufCFieldDescriptor *field,
                            struct arena *arena, void *value, struct error *error)
{
    const char *text = json_is_string(json) ? json_string_value(json) : "";
    const ProtobufCEnumValue *named;
    uint64_t number;

    switch (field->type) {
    case PROTOBUF_C_TYPE_BOOL:
        *(protobuf_c_boolean *)value = json_is_true(json);
        return json_is_boolean(json) || error_set(error, "true or false belongs here");
    case PROTOBUF_C_TYPE_ENUM:
        named = protobuf_c_enum_descriptor_get_value_by_name(field->descriptor, text);
        *(int *)value = named ? named->value : 0;
        return named || error_set(error, "'%s' is not one of its values", text);
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_FIXED64:
        return number_from_json(json, UINT64_MAX, value, error);
    case PROTOBUF_C_TYPE_STRING:
        *(char **)value = arena_string(arena, text);
        return json_is_string(json) || error_set(error, "a string belongs here");
    case PROTOBUF_C_TYPE_BYTES:
        return bytes_from_json(json, field, arena, value, error);
    case PROTOBUF_C_TYPE_MESSAGE:
        *(void **)value = message_from_json(json, field->descriptor, arena, error);
        return *(void **)value;
    default:
        if (!number_from_json(json, UINT32_MAX, &number, error))
            return false;
        *(uint32_t *)value = (uint32_t)number;
        return true;
    }
}

static bool field_from_json(json_t *json, void *message, const ProtobufCFieldDescriptor *field,
                            struct arena *arena, struct error *error)
{
    void *value = member_at(message, field->offset),
         *quantifier = member_at(message, field->quantifier_offset);

    if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF)
        *(uint32_t *)quantifier = field->id;
    if (field->label != PROTOBUF_C_LABEL_REPEATED)
        return value_from_json(json, field, arena, value, error) ||
               error_place(error, "%s", field->name);
    if (!json_is_array(json))
        return error_set(error, "%s: a list belongs here", field->name);

    void *items = *(void **)value = arena_alloc(arena, json_array_size(json), element_bytes(field));

    *(size_t *)quantifier = json_array_size(json);
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!value_from_json(json_array_get(json, i), field, arena,
                             member_at(items, i * element_bytes(field)), error))
            return error_place(error, "%s[%zu]", field->name, i);
    return true;
}

void *message_from_json(json_t *json, const ProtobufCMessageDescriptor *type, struct arena *arena,
                        struct error *error)
{
    void *message = message_new(arena, type);
    bool ok = json_is_object(json) || error_set(error, "an object belongs here");

    for (void *at = json_object_iter(json); ok && at; at = json_object_iter_next(json, at)) {
        const char *key = json_object_iter_key(at);
        const ProtobufCFieldDescriptor *field =
            protobuf_c_message_descriptor_get_field_by_name(type, key);

        if (field)
            ok = field_from_json(json_object_iter_value(at), message, field, arena, error);
        else if (strcmp(key, "name") != 0)
            ok = error_set(error, "a %s has no '%s'", type->short_name, key);
    }
    return ok ? message : NULL;
}

static int append_piece(const char *piece, size_t size, void *text)
{
    buffer_append(text, piece, size);
    return 0;
}

void json_append(const json_t *json, size_t flags, struct buffer *text)
{
    json_dump_callback(json, append_piece, text, flags | JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
}

static void append_briefly(const char *label, const json_t *json, struct buffer *text)
{
    buffer_printf(text, "%s ", label);

    size_t start = text->size;

    if (json)
        json_append(json, JSON_COMPACT, text);
    else
        buffer_append_text(text, "nothing");
    if (text->size > start + SHOWN_CHARACTERS) {
        buffer_truncate(text, start + SHOWN_CHARACTERS);
        buffer_append_text(text, "...");
    }
}

static const char *first_unequal_key(json_t *one, const json_t *other)
{
    for (void *at = json_object_iter(one); at; at = json_object_iter_next(one, at))
        if (!json_equal(json_object_iter_value(at),
                        json_object_get(other, json_object_iter_key(at))))
            return json_object_iter_key(at);
    return NULL;
}

void json_explain_difference(json_t *one, json_t *other, const char *const labels[2],
                             struct buffer *text)
{
    size_t start = text->size;

    while (!json_equal(one, other)) {
        if (json_is_object(one) && json_is_object(other)) {
            const char *key = first_unequal_key(one, other);

            key = key ? key : first_unequal_key(other, one);
            buffer_printf(text, "%s%s", text->size > start ? "." : "", key);
            one = json_object_get(one, key);
            other = json_object_get(other, key);
        } else if (json_is_array(one) && json_is_array(other)) {
            size_t at = 0;

            while (json_equal(json_array_get(one, at), json_array_get(other, at)))
                at++;
            buffer_printf(text, "[%zu]", at);
            one = json_array_get(one, at);
            other = json_array_get(other, at);
        } else {
            break;
        }
    }
    buffer_append_text(text, text->size > start ? ": " : "");
    append_briefly(labels[0], one, text);
    buffer_append_text(text, ", ");
    append_briefly(labels[1], other, text);
}
