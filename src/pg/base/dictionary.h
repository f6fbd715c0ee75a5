/*
 * dictionary.h
 *	  Keeps one copy of each distinct key, so that keys compare by pointer and count by index.
 */
#ifndef PAPECP_PG_BASE_DICTIONARY_H
#define PAPECP_PG_BASE_DICTIONARY_H

#include "nodes/pg_list.h"

typedef struct Key
{
	const char *text; /* ends in a zero byte */
	int32 length;     /* the bytes that identify it, which for 7.00 are fewer than its text */
	int32 index;      /* its place in Dictionary.keys */
	void *value;      /* the owner's to use; NULL at first */
} Key;

/* A hash table grows in one step that no cancel can interrupt, so the keys fill several. */
#define DICTIONARY_SHARD_BITS 4

typedef struct Dictionary
{
	struct keys_hash *shards[1 << DICTIONARY_SHARD_BITS]; /* NULL until needed */
	List *keys;
	MemoryContext memory;
} Dictionary;

/* It lives in the memory context that is current now. */
extern Dictionary *dictionary_create(void);

/* Returns the key with these bytes, adding it if it is new. */
extern Key *dictionary_add(Dictionary *dictionary, const void *bytes, size_t length);

/* Returns NULL for a key that was never added. */
extern Key *dictionary_find(const Dictionary *dictionary, const void *bytes, size_t length);

/* Sorts 9 before 10, and 007 where it would sort 7, with NULL last, in any locale. */
extern int compare_keys(const Key *a, const Key *b);

/* Is the key an integer, written as PostgreSQL writes one? */
extern bool key_to_integer(const Key *key, int64 *integer);

#endif
