/*
 * option_table.h
 *	  Reads a jsonb object of options into a struct, by a table of them.
 */
#ifndef PAPECP_PG_ARGUMENTS_OPTION_TABLE_H
#define PAPECP_PG_ARGUMENTS_OPTION_TABLE_H

#include "utils/jsonb.h"

typedef struct Option Option;

struct Option
{
	const char *name;
	void (*read)(const Option *option, const JsonbValue *value, void *field);
	size_t offset; /* of its field in the struct */
	double lowest;
	double highest;
};

typedef void (*MemberReader)(const char *name, const JsonbValue *value, void *target);

extern void read_option_table(Jsonb *given, const Option *options, size_t count, void *target);

/* Readers for a bool, a double, an int32, an int64 and a relation's Oid. */
extern void read_boolean(const Option *option, const JsonbValue *value, void *field);
extern void read_real(const Option *option, const JsonbValue *value, void *field);
extern void read_integer(const Option *option, const JsonbValue *value, void *field);
extern void read_id(const Option *option, const JsonbValue *value, void *field);
extern void read_relation(const Option *option, const JsonbValue *value, void *field);

/* For other readers.  string_of() returns NULL for a value of another type. */
extern char *string_of(const JsonbValue *value);
extern void read_members(JsonbContainer *object, MemberReader read, void *target);
extern void require(bool condition, const Option *option, const char *expected);

#endif
