/*
 * configured.c
 *	  The value that an administrator gave a setting for this session.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_db_role_setting.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/guc.h"
#include "utils/rel.h"

#include "pg/runtime/configured.h"

typedef struct Lookup
{
	const char *name;
	int unit_flags;
	int lowest;
	int highest;
	int value;
} Lookup;

static void
consider(Lookup *lookup, const char *name, const char *text)
{
	int value;

	if (name != NULL && text != NULL && pg_strcasecmp(name, lookup->name) == 0 &&
		parse_int(text, &value, lookup->unit_flags, NULL) && value >= lookup->lowest &&
		value <= lookup->highest)
		lookup->value = value;
}

static void
look_in_file(Lookup *lookup, const char *file)
{
	ConfigVariable *first = NULL;
	ConfigVariable *last = NULL;

	ParseConfigFile(file, false, NULL, 0, 0, DEBUG2, &first, &last);
	for (const ConfigVariable *entry = first; entry != NULL; entry = entry->next)
		consider(lookup, entry->name, entry->value);
	FreeConfigVariables(first);
}

static void
look_in_array(Lookup *lookup, ArrayType *assignments)
{
	ArrayIterator iterator = array_create_iterator(assignments, 0, NULL);
	Datum assignment;
	bool is_null;

	while (array_iterate(iterator, &assignment, &is_null))
	{
		char *name;
		char *value;

		if (is_null)
			continue;
		ParseLongOption(TextDatumGetCString(assignment), &name, &value);
		consider(lookup, name, value);
#if PG_VERSION_NUM < 160000
		free(name);
		free(value);
#endif
	}
	array_free_iterator(iterator);
}

static void
look_in_catalog(Lookup *lookup, Oid database, Oid role)
{
	Relation catalog = table_open(DbRoleSettingRelationId, AccessShareLock);
	ScanKeyData keys[2];
	SysScanDesc scan;
	HeapTuple row;

	ScanKeyInit(&keys[0], Anum_pg_db_role_setting_setdatabase, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(database));
	ScanKeyInit(&keys[1], Anum_pg_db_role_setting_setrole, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(role));
	scan = systable_beginscan(catalog, DbRoleSettingDatidRolidIndexId, true, NULL, lengthof(keys),
							  keys);
	row = systable_getnext(scan);
	if (HeapTupleIsValid(row))
	{
		bool is_null;
		Datum assignments = heap_getattr(row, Anum_pg_db_role_setting_setconfig,
										 RelationGetDescr(catalog), &is_null);

		if (!is_null)
			look_in_array(lookup, DatumGetArrayTypeP(assignments));
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
}

int
configured_integer(const char *name, int unit_flags, int lowest, int highest, int fallback)
{
	Lookup lookup = {name, unit_flags, lowest, highest, fallback};

	if (!IsTransactionState() || !OidIsValid(MyDatabaseId))
		return fallback;
	look_in_file(&lookup, ConfigFileName);
	look_in_file(&lookup, PG_AUTOCONF_FILENAME);
	look_in_catalog(&lookup, InvalidOid, InvalidOid);
	look_in_catalog(&lookup, MyDatabaseId, InvalidOid);
	look_in_catalog(&lookup, InvalidOid, GetAuthenticatedUserId());
	look_in_catalog(&lookup, MyDatabaseId, GetAuthenticatedUserId());
	return lookup.value;
}
