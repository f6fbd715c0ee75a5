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

static void
apply(const char *name, const char *found, const char *value, GucSource source)
{
	if (found != NULL && value != NULL && pg_strcasecmp(found, name) == 0)
		(void) set_config_option(name, value, PGC_SUSET, source, GUC_ACTION_SET, true,
								 IsInParallelMode() ? ERROR : WARNING, false);
}

static void
look_in_file(const char *name, const char *file)
{
	ConfigVariable *first = NULL;
	ConfigVariable *last = NULL;

	ParseConfigFile(file, false, NULL, 0, 0, DEBUG2, &first, &last);
	for (const ConfigVariable *entry = first; entry != NULL; entry = entry->next)
		apply(name, entry->name, entry->value, PGC_S_FILE);
	FreeConfigVariables(first);
}

static void
look_in_array(const char *name, ArrayType *assignments, GucSource source)
{
	ArrayIterator iterator = array_create_iterator(assignments, 0, NULL);
	Datum assignment;
	bool is_null;

	while (array_iterate(iterator, &assignment, &is_null))
	{
		char *found;
		char *value;

		if (is_null)
			continue;
		ParseLongOption(TextDatumGetCString(assignment), &found, &value);
		apply(name, found, value, source);
#if PG_VERSION_NUM < 160000
		free(found);
		free(value);
#endif
	}
	array_free_iterator(iterator);
}

static void
look_in_catalog(const char *name, Oid database, Oid role, GucSource source)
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
			look_in_array(name, DatumGetArrayTypeP(assignments), source);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
}

void
apply_configured_value(const char *name)
{
	if (!IsTransactionState() || !OidIsValid(MyDatabaseId))
		return;
	look_in_file(name, ConfigFileName);
	look_in_file(name, PG_AUTOCONF_FILENAME);
	look_in_catalog(name, InvalidOid, InvalidOid, PGC_S_GLOBAL);
	look_in_catalog(name, MyDatabaseId, InvalidOid, PGC_S_DATABASE);
	look_in_catalog(name, InvalidOid, GetAuthenticatedUserId(), PGC_S_USER);
	look_in_catalog(name, MyDatabaseId, GetAuthenticatedUserId(), PGC_S_DATABASE_USER);
}
