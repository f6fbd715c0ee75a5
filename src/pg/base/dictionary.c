/*
 * dictionary.c
 *	  Keeps one copy of each distinct key, so that keys compare by pointer and count by index.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "common/int.h"

#include "pg/base/dictionary.h"

typedef struct KeyEntry
{
	Key *key;
	uint32 hash;
	char status;
} KeyEntry;

static uint32
hash_key(const Key *key)
{
	return hash_bytes((const unsigned char *) key->text, key->length);
}

/* By the high bits, since a table goes by the low ones. */
static int
shard_of(uint32 hash)
{
	return (int) (hash >> (32 - DICTIONARY_SHARD_BITS));
}

#define SH_PREFIX keys
#define SH_ELEMENT_TYPE KeyEntry
#define SH_KEY_TYPE Key *
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_key(key)
#define SH_EQUAL(table, a, b)                                                                      \
	((a)->length == (b)->length && memcmp((a)->text, (b)->text, (a)->length) == 0)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

Dictionary *
dictionary_create(void)
{
	Dictionary *dictionary = palloc0(sizeof(Dictionary));

	dictionary->memory = CurrentMemoryContext;
	return dictionary;
}

Key *
dictionary_add(Dictionary *dictionary, const void *bytes, size_t length)
{
	Key probe = {.text = bytes, .length = (int32) length, .index = list_length(dictionary->keys)};
	uint32 hash = hash_key(&probe);
	keys_hash **shard = &dictionary->shards[shard_of(hash)];
	bool found;
	KeyEntry *entry;

	if (*shard == NULL)
		*shard = keys_create(dictionary->memory, 8, NULL);
	entry = keys_insert_hash(*shard, &probe, hash, &found);
	if (!found)
	{
		MemoryContext previous = MemoryContextSwitchTo(dictionary->memory);
		Key *key = palloc0(sizeof(Key) + length + 1);

		*key = probe;
		key->text = memcpy(key + 1, bytes, length);
		entry->key = key;
		dictionary->keys = lappend(dictionary->keys, key);
		MemoryContextSwitchTo(previous);
	}
	return entry->key;
}

Key *
dictionary_find(const Dictionary *dictionary, const void *bytes, size_t length)
{
	Key probe = {.text = bytes, .length = (int32) length};
	uint32 hash = hash_key(&probe);
	keys_hash *shard = dictionary->shards[shard_of(hash)];
	const KeyEntry *entry = shard != NULL ? keys_lookup_hash(shard, &probe, hash) : NULL;

	return entry != NULL ? entry->key : NULL;
}

static int32
leading_zeros(const Key *key)
{
	int32 zeros = 0;

	while (zeros < key->length && key->text[zeros] == '0')
		zeros++;
	return zeros;
}

int
compare_keys(const Key *a, const Key *b)
{
	int32 zeros_a;
	int32 zeros_b;
	int order;

	if (a == b)
		return 0;
	if (a == NULL || b == NULL)
		return a == NULL ? 1 : -1;

	zeros_a = leading_zeros(a);
	zeros_b = leading_zeros(b);
	order = (a->length - zeros_a) - (b->length - zeros_b);
	if (order == 0)
		order = memcmp(a->text + zeros_a, b->text + zeros_b, a->length - zeros_a);
	return order != 0 ? order : zeros_a - zeros_b;
}

bool
key_to_integer(const Key *key, int64 *integer)
{
	int32 first = key->text[0] == '-' ? 1 : 0;
	int sign = first == 1 ? -1 : 1;

	/* 007 and -0 are codes: as integers they would stand for other keys too. */
	if (key->length == first || (key->text[first] == '0' && key->length > 1))
		return false;

	*integer = 0;
	for (int32 i = first; i < key->length; i++)
	{
		int digit = key->text[i] - '0';

		if (digit < 0 || digit > 9 || pg_mul_s64_overflow(*integer, 10, integer) ||
			pg_add_s64_overflow(*integer, sign * digit, integer))
			return false;
	}
	return true;
}
