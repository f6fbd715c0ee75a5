/*
 * background.c
 *	  Reads the user's own shapes and place names.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pages/background.h"
#include "pages/json.h"
#include "pg/relations/columns.h"

static bool
is_spatial(const Queries *queries, Oid type)
{
	return type == queries->geometry_type || type == queries->geography_type;
}

/* The one called geom, or else the only one. */
static const Column *
find_shape_column(const Queries *queries, const Source *background)
{
	const Column *found = column_named(background, "geom");
	int count = 0;

	if (found != NULL && is_spatial(queries, found->type))
		return found;
	for (int i = 0; i < background->columns->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(background->columns, i);

		if (!attribute->attisdropped && is_spatial(queries, getBaseType(attribute->atttypid)))
		{
			found = column_at(background, attribute->attnum);
			count++;
		}
	}
	if (count != 1)
		ereport(ERROR, errcode(count == 0 ? ERRCODE_UNDEFINED_COLUMN : ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("the background, %s, has %s geometry or geography column", background->label,
					   count == 0 ? "no" : "more than one"),
				errhint("Give it a view with the columns geom and name."));
	return found;
}

static void
refuse_misplaced_shapes(Queries *queries, const Source *background)
{
	Jsonb *found = select_document(queries, "misplaced_shape");
	JsonbValue srids;

	if (found == NULL)
		return;
	srids = json_root(found);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("the background, %s, has a shape of SRID %s, but the plan's depot has SRID %s",
				   background->label, json_text(json_member(&srids, "shape")),
				   json_text(json_member(&srids, "depot"))),
			errdetail("SRID 0 is a plane, which has no place on the earth."),
			errhint("Use ST_SetSRID in a view."));
}

static void
keep_columns(Queries *queries, const Column *name, const Column *shape, const char *clause)
{
	keep_rows(queries, "shapes",
			  psprintf("SELECT pg_catalog.row_number() OVER () AS place,"
					   " %s::pg_catalog.text AS name, %s::%s.geometry AS geom %s",
					   name != NULL ? quote_identifier(name->name) : "NULL",
					   shape != NULL ? quote_identifier(shape->name) : "NULL",
					   queries->postgis_name, clause));
}

void
keep_shapes(Queries *queries, const Source *background)
{
	if (background == NULL)
	{
		keep_columns(queries, NULL, NULL, "WHERE false");
		return;
	}
	keep_columns(queries, column_named(background, "name"), find_shape_column(queries, background),
				 psprintf("FROM %s", background->sql_name));
	refuse_misplaced_shapes(queries, background);
}
