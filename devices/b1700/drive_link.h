/*
 * What passes between a disk or tape control and a drive, through the exchange. An order carries a
 * whole operation, and its answer comes when that ends. So a control holds nothing of the medium,
 * and its death can leave no record half written.
 */
#pragma once

#include "lib/unit/unit.h"

/* A Transfer's function is the op code's operator, from 0 to 7, or this. It gets no answer. */
enum {
    LINK_RECEIPT = 010 /* GISMO has taken the result of the op with that ticket */
};

/* The words of the Transfer: this, and then the record, two characters to a word. */
struct link_header {
    uint32_t serial; /* the control's, which the answer repeats */
    uint32_t op, file_address, reference, byte_count;
    uint32_t result;
    uint32_t wait_us; /* with second op complete off: until it is worth trying again, or 0 */
    uint32_t ticket;  /* not 0 if the drive wants a receipt */
};

struct link_message {
    uint32_t function;
    struct link_header header;
    struct bytes record;
};

uint32_t link_function(uint32_t op);
const char *link_function_name(uint32_t function);
Gh__Conversation *link_pack(struct arena *arena, const struct link_message *message);
/* False if it is no such message. The record is borrowed. */
bool link_unpack(const Gh__Conversation *conversation, struct link_message *message);
