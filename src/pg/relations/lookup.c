/*
 * lookup.c
 *	  Matches the rows of a relation to keys from elsewhere, by its own column's equality.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/scratch.h"
#include "pg/base/subtransaction.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/values.h"

typedef struct LookupEntry
{
	Datum value;
	void *item;
	uint32 hash;
	char status;
} LookupEntry;

struct Lookup
{
	Column *column;
	TypeCacheEntry *type;
	FmgrInfo input;
	Oid input_parameter;
	bool takes_any_text;
	struct entries_hash *entries;
	Datum *values; /* in the order in which they were added */
	int count;
	int room;
	MemoryContext memory;
	MemoryContext scratch;
};

/* A key on its way to the column's type, in a step that may fail. */
typedef struct KeyConversion
{
	Lookup *lookup;
	const char *text;
	Datum value;
} KeyConversion;

/* The few types that have no hash function, such as money, print equal values alike. */
static uint32
hash_value(Lookup *lookup, Datum value)
{
	const char *text;

	if (OidIsValid(lookup->type->hash_proc))
		return DatumGetUInt32(
			FunctionCall1Coll(&lookup->type->hash_proc_finfo, lookup->column->collation, value));
	text = OutputFunctionCall(&lookup->column->output, value);
	return hash_bytes((const unsigned char *) text, (int) strlen(text));
}

static bool
are_equal(Lookup *lookup, Datum a, Datum b)
{
	return DatumGetBool(
		FunctionCall2Coll(&lookup->type->eq_opr_finfo, lookup->column->collation, a, b));
}

#define SH_PREFIX entries
#define SH_ELEMENT_TYPE LookupEntry
#define SH_KEY_TYPE Datum
#define SH_KEY value
#define SH_HASH_KEY(table, key) hash_value((table)->private_data, key)
#define SH_EQUAL(table, a, b) are_equal((table)->private_data, a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

bool
can_look_up(const Column *column)
{
	return OidIsValid(lookup_type_cache(column->type, TYPECACHE_EQ_OPR)->eq_opr);
}

Lookup *
create_lookup(Column *column, int room)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "papecp lookup", ALLOCSET_DEFAULT_SIZES);
	MemoryContext previous = MemoryContextSwitchTo(memory);
	Lookup *lookup = palloc0(sizeof(Lookup));
	Oid input;

	if (!can_look_up(column))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s, which has no equality", column->name,
					   column->source->label, format_type_be(column->type)),
				errhint("Cast it in a view: %s::text.", quote_identifier(column->name)));

	lookup->column = column;
	lookup->type =
		lookup_type_cache(column->type, TYPECACHE_EQ_OPR_FINFO | TYPECACHE_HASH_PROC_FINFO);
	getTypeInputInfo(column->type, &input, &lookup->input_parameter);
	fmgr_info(input, &lookup->input);
	lookup->takes_any_text = is_string_type(column->type);
	lookup->room = Max(room, 1);
	lookup->entries = entries_create(memory, lookup->room, lookup);
	lookup->values = palloc(sizeof(Datum) * lookup->room);
	lookup->memory = memory;
	lookup->scratch = begin_scratch();
	MemoryContextSwitchTo(previous);
	return lookup;
}

void
destroy_lookup(Lookup *lookup)
{
	MemoryContextDelete(lookup->memory);
}

static bool
convert_to_integer(KeyConversion *conversion, Oid from, Oid to)
{
	const char *text = conversion->text;
	int64 integer;

	/* A number may be whole and yet be written 7.00 or 1e+06. */
	if (is_number_type(from) && !is_integer_type(from))
		text = decimal_text(decimal_trim(decimal_parse(text)));
	if (!key_to_integer(&(Key){.text = text, .length = (int32) strlen(text)}, &integer))
		return false;

	if (to == INT8OID)
		conversion->value = Int64GetDatum(integer);
	else if (to == INT4OID && integer >= PG_INT32_MIN && integer <= PG_INT32_MAX)
		conversion->value = Int32GetDatum((int32) integer);
	else if (to == INT2OID && integer >= PG_INT16_MIN && integer <= PG_INT16_MAX)
		conversion->value = Int16GetDatum((int16) integer);
	else
		return false;
	return true;
}

static void
input_step(void *argument)
{
	KeyConversion *conversion = argument;
	Lookup *lookup = conversion->lookup;

	conversion->value = InputFunctionCall(&lookup->input, unconstify(char *, conversion->text),
										  lookup->input_parameter, -1);
}

static bool
convert(KeyConversion *conversion, Oid from)
{
	Oid to = conversion->lookup->column->type;

	if (is_integer_type(to))
		return convert_to_integer(conversion, from, to);
	if (from != to && !conversion->lookup->takes_any_text &&
		!(to == NUMERICOID && is_number_type(from)))
		return run_tolerating_bad_data(input_step, conversion);
	input_step(conversion);
	return true;
}

static void *
add_value(Lookup *lookup, Datum value, void *item)
{
	bool found;
	LookupEntry *entry = entries_insert(lookup->entries, value, &found);

	if (found)
		return entry->item;

	MemoryContextSwitchTo(lookup->memory);
	if (lookup->count == lookup->room)
	{
		lookup->room *= 2;
		lookup->values = repalloc(lookup->values, sizeof(Datum) * lookup->room);
	}
	entry->value = datumCopy(value, lookup->type->typbyval, lookup->type->typlen);
	entry->item = item;
	lookup->values[lookup->count++] = entry->value;
	return item;
}

void *
add_to_lookup(Lookup *lookup, const char *key, Oid type, void *item)
{
	MemoryContext previous = CurrentMemoryContext;
	KeyConversion conversion = {.lookup = lookup, .text = key};

	next_scratch(lookup->scratch);
	item = convert(&conversion, type) ? add_value(lookup, conversion.value, item) : NULL;
	MemoryContextSwitchTo(previous);
	return item;
}

Filter
lookup_filter(const Lookup *lookup)
{
	const TypeCacheEntry *type = lookup->type;
	Filter filter = {.column = lookup->column, .equals = type->eq_opr, .count = lookup->count};
	Oid unused;

	/* A varchar is compared as the text that it is, and an enum as itself. */
	op_input_types(filter.equals, &filter.type, &unused);
	if (get_typtype(filter.type) == TYPTYPE_PSEUDO)
		filter.type = type->type_id;

	/* There is no array of arrays. */
	if (!OidIsValid(get_array_type(filter.type)))
		return (Filter){.column = NULL};

	filter.values = PointerGetDatum(construct_array(lookup->values, lookup->count, filter.type,
													type->typlen, type->typbyval, type->typalign));
	return filter;
}

void *
look_up(Lookup *lookup, const RowScan *scan)
{
	const LookupEntry *entry;

	if (is_null(scan, lookup->column))
		return NULL;
	entry = entries_lookup(lookup->entries, scan->values[lookup->column->position]);
	return entry != NULL ? entry->item : NULL;
}
