/*
 * The disk directory and the available table. The MCP works on a copy in memory, and its
 * housekeeping task writes each segment that has changed back to the system disk.
 */
#pragma once

#include "mtr/mcp/system.h"

#define KIND_BIT(kind) (1U << (kind))
#define ANY_PROGRAM (KIND_BIT(FILE_PROGRAM) | KIND_BIT(FILE_GO_PROGRAM))
#define ANY_NAMED_FILE (ANY_PROGRAM | KIND_BIT(FILE_DATA) | KIND_BIT(FILE_DECK))

/* The files that cold start makes, which keep these numbers. */
enum system_file {
    SYSTEM_FILE_GISMO = 1,
    SYSTEM_FILE_CLEAR_START,
    SYSTEM_FILE_MCP,
    SYSTEM_FILE_MCP_INTERPRETER,
    SYSTEM_FILE_SLANG_INTERPRETER,
    SYSTEM_FILE_COMPILER,
    SYSTEM_FILE_SWAP, /* MCP I's two images */
};

static inline struct directory_entry *directory_entry(const struct mcp *mcp, uint32_t file)
{
    return ENTRY(mcp->tables->disk.directory, file);
}

static inline uint32_t directory_segments_for(uint32_t words)
{
    return (words + SEGMENT_WORDS - 1) / SEGMENT_WORDS;
}

/* Records are blocked, and a block begins a segment. */
struct blocking {
    uint32_t record, records, segments;
};

struct blocking directory_blocking(uint32_t record);
/* The segments that so many records take. */
uint32_t directory_segments_of(uint32_t record, uint32_t records);

/* The records that a file has room for. */
uint32_t directory_capacity(const struct directory_entry *file);

struct new_file {
    const char *name;
    enum file_kind kind;
    uint32_t job, segments, record, order;
};

/* The file's number, or 0 if the directory or the disk has no room. It has one user. */
uint32_t directory_create(struct mcp *mcp, struct new_file new_file);
/* The job's own file of that name and one of those kinds, or else everyone's, or 0. */
uint32_t directory_look_up(const struct mcp *mcp, const char *name, unsigned kinds, uint32_t job);
void directory_set_records(struct mcp *mcp, uint32_t file, uint32_t records);
/* Gives back the space behind its last record. */
void directory_crunch(struct mcp *mcp, uint32_t file);
void directory_use(struct mcp *mcp, uint32_t file);
void directory_stop_using(struct mcp *mcp, uint32_t file);
/* Its space is free once it has no users. */
void directory_remove(struct mcp *mcp, uint32_t file);
/* Gives it a name and an owner, or 0 for everyone, and removes that owner's namesake. */
void directory_enter(struct mcp *mcp, uint32_t file, const char *name, uint32_t job);

void directory_add_space(struct mcp *mcp, uint32_t disk_address, uint32_t segments);
uint32_t directory_largest_space(const struct mcp *mcp);
