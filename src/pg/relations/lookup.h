/*
 * lookup.h
 *	  Matches the rows of a relation to keys from elsewhere, by its own column's equality.
 *
 * Each key is converted to the column's own type.  So the column's collation decides what is equal,
 * and its index, or its foreign server, can find the rows.
 */
#ifndef PAPECP_PG_RELATIONS_LOOKUP_H
#define PAPECP_PG_RELATIONS_LOOKUP_H

#include "pg/relations/source.h"

typedef struct Lookup Lookup;

/* Has the column's type an equality? */
extern bool can_look_up(const Column *column);

/* `room` is about the number of keys to come. */
extern Lookup *create_lookup(Column *column, int room);
extern void destroy_lookup(Lookup *lookup);

/*
 * Adds a key, which was read from a value of `type`, and returns its item: that of an equal key, if
 * one came before.  Returns NULL if no value of the column can equal it.
 */
extern void *add_to_lookup(Lookup *lookup, const char *key, Oid type, void *item);

/* Passes at least the rows that have one of the keys. */
extern Filter lookup_filter(const Lookup *lookup);

/* The item of the key that the scanned row has, or NULL. */
extern void *look_up(Lookup *lookup, const RowScan *scan);

#endif
