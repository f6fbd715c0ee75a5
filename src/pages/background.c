/*
 * background.c
 *	  Reads the user's own shapes and place names.
 *
 * PostGIS refuses some shapes only when it works on them, and then with an error.  So they are cut
 * to the drawings in batches, and a batch that fails is halved until the shape at fault is alone.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "pages/background.h"
#include "pages/json.h"
#include "pg/base/scratch.h"
#include "pg/base/subtransaction.h"
#include "pg/relations/columns.h"

#define SHAPES_AT_ONCE 500

struct Background
{
	const Source *source;
	Column *name; /* or NULL */
	Column *shape;
};

/* Some shapes in a row, on their way through queries/shape_parts.sql. */
typedef struct ShapeBatch
{
	SPIPlanPtr plan;
	Oid type;
	Datum *places;
	Datum *shapes;
	int count;
} ShapeBatch;

typedef struct Parts
{
	Tuplestorestate *rows;
	int64 skipped;
	int64 first_skipped;
} Parts;

static bool
is_spatial(const Queries *queries, Oid type)
{
	return type == queries->geometry_type || type == queries->geography_type;
}

/* The one called geom, or else the only one. */
static Column *
find_shape_column(const Queries *queries, const Source *background)
{
	Column *found = column_named(background, "geom");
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

Background *
open_background(const Queries *queries, Oid relation)
{
	Background *background;

	if (!OidIsValid(relation))
		return NULL;
	background = palloc(sizeof(Background));
	background->source = open_relation(relation);
	background->name = column_named(background->source, "name");
	background->shape = find_shape_column(queries, background->source);
	lock_for_scan(background->source, (Column *[]){background->name, background->shape}, 2);
	return background;
}

static KeptRows
keep_shapes(Queries *queries, const Background *background)
{
	const char *name = "NULL";
	const char *shape = "NULL";
	const char *clause = "WHERE false";

	if (background != NULL)
	{
		name = background->name != NULL ? quote_identifier(background->name->name) : name;
		shape = quote_identifier(background->shape->name);
		clause = psprintf("FROM %s", background->source->sql_name);
	}
	return keep_rows(queries, "shapes",
					 psprintf("SELECT pg_catalog.row_number() OVER () AS place,"
							  " %s::%s.geometry AS geom, %s::pg_catalog.text AS name %s",
							  shape, queries->postgis_name, name, clause));
}

static Datum
make_array(Datum *elements, int count, Oid type)
{
	int16 length;
	bool by_value;
	char alignment;

	get_typlenbyvalalign(type, &length, &by_value, &alignment);
	return PointerGetDatum(construct_array(elements, count, type, length, by_value, alignment));
}

static void
cut_batch(void *argument)
{
	const ShapeBatch *batch = argument;
	MemoryContext memory = CurrentMemoryContext;

	run_file(batch->plan, (Datum[]){make_array(batch->places, batch->count, INT8OID),
									make_array(batch->shapes, batch->count, batch->type)});
	MemoryContextSwitchTo(memory);
}

static void
skip_shape(Parts *parts, Datum place)
{
	if (parts->skipped++ == 0 || DatumGetInt64(place) < parts->first_skipped)
		parts->first_skipped = DatumGetInt64(place);
}

static void
add_parts(Parts *parts, ShapeBatch batch)
{
	ShapeBatch rest = batch;

	if (run_tolerating_bad_data(cut_batch, &batch))
	{
		SPITupleTable *table = SPI_tuptable;

		for (uint64 i = 0; i < table->numvals; i++)
		{
			bool is_null;
			Datum place = SPI_getbinval(table->vals[i], table->tupdesc, 1, &is_null);

			if (heap_attisnull(table->vals[i], 2, table->tupdesc))
				skip_shape(parts, place);
			else
				tuplestore_puttuple(parts->rows, table->vals[i]);
		}
		SPI_freetuptable(table);
	}
	else if (batch.count == 1)
		skip_shape(parts, batch.places[0]);
	else
	{
		batch.count /= 2;
		rest.count -= batch.count;
		rest.places += batch.count;
		rest.shapes += batch.count;
		add_parts(parts, batch);
		add_parts(parts, rest);
	}
}

/* Returns false at the end of the shapes. */
static bool
fill_batch(ShapeBatch *batch, Tuplestorestate *shapes, TupleTableSlot *slot)
{
	/* Each query that read them has added a pointer of its own. */
	tuplestore_select_read_pointer(shapes, 0);
	batch->count = 0;
	while (batch->count < SHAPES_AT_ONCE && tuplestore_gettupleslot(shapes, true, false, slot))
	{
		slot_getallattrs(slot);
		if (slot->tts_isnull[1])
			continue;
		batch->places[batch->count] = datumCopy(slot->tts_values[0], FLOAT8PASSBYVAL, 8);
		batch->shapes[batch->count++] = PointerGetDatum(PG_DETOAST_DATUM_COPY(slot->tts_values[1]));
	}
	ExecClearTuple(slot);
	return batch->count > 0;
}

static Parts
keep_parts(Queries *queries, KeptRows shapes)
{
	Oid types[] = {INT8ARRAYOID, get_array_type(queries->geometry_type)};
	ShapeBatch batch = {prepare_file(queries, "shape_parts", lengthof(types), types),
						queries->geometry_type, palloc(sizeof(Datum) * SHAPES_AT_ONCE),
						palloc(sizeof(Datum) * SHAPES_AT_ONCE), 0};
	TupleTableSlot *slot = MakeSingleTupleTableSlot(shapes.columns, &TTSOpsMinimalTuple);
	Parts parts = {.rows = begin_rows(queries)};
	MemoryContext scratch = begin_scratch();

	for (next_scratch(scratch); fill_batch(&batch, shapes.rows, slot); next_scratch(scratch))
		add_parts(&parts, batch);
	end_scratch(scratch);
	name_rows(parts.rows, result_columns(batch.plan), "parts");
	return parts;
}

void
keep_background(Queries *queries, const Background *background)
{
	KeptRows shapes = keep_shapes(queries, background);
	Parts parts;

	if (background != NULL)
		refuse_misplaced_shapes(queries, background->source);
	keep_file_rows(queries, "windows");
	parts = keep_parts(queries, shapes);
	if (background != NULL && parts.skipped > 0)
		ereport(NOTICE,
				errmsg_plural("%lld shape of the background cannot be drawn whole",
							  "%lld shapes of the background cannot be drawn whole", parts.skipped,
							  (long long) parts.skipped),
				errdetail("The first is in row %lld of %s.", (long long) parts.first_skipped,
						  background->source->label),
				errhint("Look for an empty shape, an unknown SRID or coordinates out of range."));
	keep_file_rows(queries, "backgrounds");
}
