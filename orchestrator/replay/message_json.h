/* Protobuf messages as JSON and back, with machine words written in octal. */
#pragma once

#include "lib/base/error.h"
#include "lib/base/message.h"

#include <jansson.h>

/* Fields with their default values are left out. */
json_t *message_to_json(const void *message);
/* The message lives in the arena. A member "name" that is no field is passed over. */
void *message_from_json(json_t *json, const ProtobufCMessageDescriptor *type, struct arena *arena,
                        struct error *error);

/* A string even if the text is not UTF-8. */
json_t *json_text(const char *text);
void json_append(const json_t *json, size_t flags, struct buffer *text);
/* Appends the path to the first difference between two values, and what each has there. */
void json_explain_difference(json_t *one, json_t *other, const char *const labels[2],
                             struct buffer *text);
