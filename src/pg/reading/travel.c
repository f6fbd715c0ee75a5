/*
 * travel.c
 *	  Reads the relation of road times, and keeps the legs that the orders can use.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"

#include "pg/base/dictionary.h"
#include "pg/reading/customers.h"
#include "pg/reading/travel.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"
#include "pg/runtime/settings.h"

/* A leg is held here, and once more in its depot's instance. */
#define BYTES_PER_LEG (2 * sizeof(Leg))

/* Some road engines write a year or more for "no road".  An interval's year has 360 days. */
#define BLOCKED_FROM (360.0 * SECS_PER_DAY)

/* Between two points on one road they may round to a little less than nothing. */
#define LEAST_DURATION (-1.0)
#define LEAST_LENGTH (-0.1)

typedef struct TravelSite
{
	const char *name;
	bool is_depot;
	bool is_ambiguous; /* a depot whose name is a customer's key too */
} TravelSite;

typedef struct TravelReader
{
	const Input *input;
	const TravelTable *table;
	Travel *travel;
	TravelSite *sites;
	Size leg_count;
} TravelReader;

TravelTable
open_travel(Oid relation)
{
	const Source *source = open_relation(relation);
	TravelTable table = {.source = source};

	table.columns[TRAVEL_ORIGIN] = require_column_named(source, "origin");
	table.columns[TRAVEL_DESTINATION] = require_column_named(source, "destination");
	table.columns[TRAVEL_DURATION] = check_time_column(require_column_named(source, "duration"));
	table.columns[TRAVEL_DISTANCE] = check_number_column(column_named(source, "distance"));
	table.columns[TRAVEL_BLOCKED] = column_named(source, "blocked");

	/* A column of that name and of another type had no meaning in version 1.1, and has none. */
	if (table.columns[TRAVEL_BLOCKED] != NULL && (table.columns[TRAVEL_BLOCKED]->type != BOOLOID ||
												  !may_select(table.columns[TRAVEL_BLOCKED])))
		table.columns[TRAVEL_BLOCKED] = NULL;
	return table;
}

static int
compare_listed_keys(const ListCell *a, const ListCell *b)
{
	CHECK_FOR_INTERRUPTS();
	return compare_keys(lfirst(a), lfirst(b));
}

/* Gives a site to each key that names some order's, and NONE to the others. */
static int32 *
number_keys(TravelReader *reader, const Dictionary *keys, bool of_places)
{
	const Input *input = reader->input;
	int32 *sites = palloc(sizeof(int32) * list_length(keys->keys));
	List *used = NIL;
	ListCell *cell;

	for (int i = 0; i < list_length(keys->keys); i++)
		sites[i] = NONE;
	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];
		const Key *key = travel_key(delivery);

		CHECK_FOR_INTERRUPTS();
		if (key == NULL || (delivery->terms->place != NULL) != of_places ||
			sites[key->index] != NONE)
			continue;
		sites[key->index] = 0;
		used = lappend(used, unconstify(Key *, key));
	}
	list_sort(used, compare_listed_keys);

	foreach (cell, used)
	{
		const Key *key = lfirst(cell);
		const Key *customer =
			of_places ? dictionary_find(input->customer_keys, key->text, key->length) : NULL;

		/* The relation cannot tell a place from a customer of the same name. */
		sites[key->index] = customer != NULL
								? reader->travel->customer_sites[customer_spelled(customer)->index]
								: NONE;
		if (sites[key->index] != NONE)
			continue;
		sites[key->index] = reader->travel->site_count++;
		reader->sites[sites[key->index]] = (TravelSite){.name = key->text};
	}
	return sites;
}

static void
number_sites(TravelReader *reader)
{
	const Input *input = reader->input;
	Travel *travel = reader->travel;
	ListCell *cell;

	reader->sites = palloc(sizeof(TravelSite) * (list_length(input->depots) + input->count));
	foreach (cell, input->depots)
		reader->sites[travel->site_count++] =
			(TravelSite){.name = ((const Depot *) lfirst(cell))->name, .is_depot = true};
	travel->customer_sites = number_keys(reader, input->customer_keys, false);
	travel->place_sites = number_keys(reader, input->place_keys, true);
	travel->from = palloc0(sizeof(Departures) * travel->site_count);
}

static void
add_spelling(Lookup *lookup, const char *key, Oid type, TravelSite *site)
{
	TravelSite *named = add_to_lookup(lookup, key, type, site);

	if (named != NULL && named->is_depot)
		named->is_ambiguous = true;
}

static void
add_site(const TravelReader *reader, Lookup *lookup, const Key *key, Oid type, int32 site)
{
	if (site == NONE)
		return;
	add_spelling(lookup, key->text, type, &reader->sites[site]);

	/* In a column of text, customer 7.00 may be written 7. */
	if (key->text[key->length] != '\0')
		add_spelling(lookup, pnstrdup(key->text, key->length), type, &reader->sites[site]);
}

/* Finds the site at one end of a leg. */
static Lookup *
look_up_sites(const TravelReader *reader, TravelField end, Oid customer_type)
{
	const Input *input = reader->input;
	Lookup *lookup = create_lookup(reader->table->columns[end], reader->travel->site_count);
	ListCell *cell;

	for (int32 i = 0; i < list_length(input->depots); i++)
		if (reader->sites[i].name != NULL)
			add_to_lookup(lookup, reader->sites[i].name, TEXTOID, &reader->sites[i]);

	foreach (cell, input->customer_keys->keys)
		add_site(reader, lookup, lfirst(cell), customer_type,
				 reader->travel->customer_sites[customer_spelled(lfirst(cell))->index]);
	foreach (cell, input->place_keys->keys)
		add_site(reader, lookup, lfirst(cell), TEXTOID,
				 reader->travel->place_sites[foreach_current_index(cell)]);
	return lookup;
}

static char *
describe_leg(const TravelReader *reader, const TravelSite *origin, const TravelSite *destination)
{
	return psprintf("the leg from \"%s\" to \"%s\" in %s", origin->name, destination->name,
					reader->table->source->label);
}

static void
refuse_figure(const TravelReader *reader, const RowScan *scan, TravelField field, const char *leg)
{
	Column *column = reader->table->columns[field];

	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has a %s of %s", leg, column->name, read_text(scan, column)),
			errhint("It cannot be negative or endless. Where there is no road, set \"blocked\"."));
}

static void
keep_leg(TravelReader *reader, Departures *from, Leg leg)
{
	if (++reader->leg_count * BYTES_PER_LEG > (Size) setting_max_memory * 1024)
		ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
				errmsg("the legs of %s need more than papecp.max_memory (%d kB)",
					   reader->table->source->label, setting_max_memory),
				errhint("Keep only each customer's legs to the depot and to its nearer neighbours, "
						"or raise papecp.max_memory."));

	if (from->count == from->room)
	{
		/* A full row of the matrix wastes nothing. */
		int32 full = reader->travel->site_count;
		int32 doubled = Max(2 * from->room, 8);

		from->room = from->room < full ? Min(doubled, full) : doubled;
		from->legs = from->legs != NULL ? repalloc(from->legs, sizeof(Leg) * from->room)
										: MemoryContextAlloc(reader->input->call->memory,
															 sizeof(Leg) * from->room);
	}
	from->legs[from->count++] = leg;
}

static void
read_leg(TravelReader *reader, const RowScan *scan, const TravelSite *origin,
		 const TravelSite *destination)
{
	Column *const *columns = reader->table->columns;
	bool has_length = !is_null(scan, columns[TRAVEL_DISTANCE]);
	Leg leg = {.destination = (int32) (destination - reader->sites),
			   .duration = read_seconds(scan, columns[TRAVEL_DURATION], 0),
			   .length = has_length ? read_double(scan, columns[TRAVEL_DISTANCE]) : -1};

	if (origin->is_ambiguous || destination->is_ambiguous)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_ALIAS),
				errmsg("%s is ambiguous", describe_leg(reader, origin, destination)),
				errdetail("\"%s\" names both a customer and a depot.",
						  (origin->is_ambiguous ? origin : destination)->name),
				errhint("Give the depot a depot_id that no customer has."));
	if (leg.duration >= BLOCKED_FROM || read_flag(scan, columns[TRAVEL_BLOCKED], false))
		leg = (Leg){.destination = leg.destination, .duration = INFINITY, .length = -1};
	else if (leg.duration < LEAST_DURATION)
		refuse_figure(reader, scan, TRAVEL_DURATION, describe_leg(reader, origin, destination));
	else if (has_length && !(leg.length >= LEAST_LENGTH && leg.length <= MAX_AMOUNT))
		refuse_figure(reader, scan, TRAVEL_DISTANCE, describe_leg(reader, origin, destination));
	else if (is_null(scan, columns[TRAVEL_DURATION]))
		return;
	else if (has_length)
		leg.length = fmax(leg.length, 0);
	leg.duration = fmax(leg.duration, 0);

	/* A matrix has zeros on its diagonal, but one customer may take orders at two places. */
	if (origin != destination)
		keep_leg(reader, &reader->travel->from[origin - reader->sites], leg);
}

static int
compare_legs(const void *a, const void *b, void *unused)
{
	return ((const Leg *) a)->destination - ((const Leg *) b)->destination;
}

static void
sort_legs(const TravelReader *reader)
{
	for (int32 origin = 0; origin < reader->travel->site_count; origin++)
	{
		const Departures *from = &reader->travel->from[origin];

		CHECK_FOR_INTERRUPTS();
		if (from->count > 1)
			qsort_interruptible(from->legs, from->count, sizeof(Leg), compare_legs, NULL);
		for (int32 i = 1; i < from->count; i++)
			if (from->legs[i].destination == from->legs[i - 1].destination)
				ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
						errmsg("%s is there more than once",
							   describe_leg(reader, &reader->sites[origin],
											&reader->sites[from->legs[i].destination])),
						errhint("Keep one row for each origin and destination."));
	}
}

void
read_travel(Input *input, const TravelTable *table, const Column *customer)
{
	TravelReader reader = {.input = input, .table = table, .travel = palloc0(sizeof(Travel))};
	Oid customer_type = customer != NULL ? customer->type : InvalidOid;
	Lookup *origins;
	Lookup *destinations;
	RowScan *scan;

	number_sites(&reader);
	origins = look_up_sites(&reader, TRAVEL_ORIGIN, customer_type);
	destinations = look_up_sites(&reader, TRAVEL_DESTINATION, customer_type);
	scan = scan_filtered(table->source, table->columns, TRAVEL_FIELD_COUNT,
						 (Filter[]){lookup_filter(origins), lookup_filter(destinations)}, 2);
	while (scan_next(scan))
	{
		const TravelSite *origin = look_up(origins, scan);
		const TravelSite *destination = look_up(destinations, scan);

		if (origin != NULL && destination != NULL)
			read_leg(&reader, scan, origin, destination);
	}
	destroy_lookup(origins);
	destroy_lookup(destinations);
	sort_legs(&reader);
	input->travel = reader.travel;
}
