/*
 * zones.c
 *	  Reads the orders' zones, and what each vehicle that is priced by zone asks for them.
 */
#include "postgres.h"

#include "pg/base/dictionary.h"
#include "pg/base/spelling.h"
#include "pg/input/input.h"
#include "pg/reading/setup.h"
#include "pg/reading/zones.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

typedef struct PriceColumns
{
	Column *vehicle;
	Column *zone;
	Column *price;
	Column *per_quantity;
} PriceColumns;

const Zone *
read_zone(Input *input, const RowScan *scan, Column *column)
{
	char *name = read_text(scan, column);
	const char *spelling;
	Key *key;
	Zone *zone;

	if (name == NULL)
		return NULL;
	name[identifying_length(name, column)] = '\0';
	spelling = spelling_of(name);
	if (spelling[0] == '\0')
		return NULL;

	key = dictionary_add(input->zones, spelling, strlen(spelling));
	if (key->value == NULL)
		key->value = MemoryContextAllocZero(input->call->memory, sizeof(Zone));
	zone = key->value;
	zone->index = key->index;

	/* Of several spellings, the one that is shown does not depend on the order of the rows. */
	if (zone->name == NULL || strcmp(name, zone->name) < 0)
		zone->name = MemoryContextStrdup(input->call->memory, name);
	return zone;
}

/* Each name comes once for each vehicle, so `seen` keeps the answers. */
static const Zone *
find_zone(const Input *input, Dictionary *seen, const char *name)
{
	int known = list_length(seen->keys);
	Key *key = dictionary_add(seen, name, strlen(name));

	if (key->index == known)
	{
		const char *spelling = spelling_of(name);
		const Key *match = dictionary_find(input->zones, spelling, strlen(spelling));

		key->value = match != NULL ? match->value : NULL;
	}
	return key->value;
}

static void
keep_price(const Input *input, const RowScan *scan, const PriceColumns *columns,
		   VehicleType *vehicle, const Zone *zone, Numeric zero)
{
	const char *row = psprintf("vehicle \"%s\" in zone \"%s\"", vehicle->name, zone->name);
	ZonePrice *price = &vehicle->zone_prices[zone->index];

	if (price->price != NULL)
		ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
				errmsg("papecp_zone_rates has %s more than once", row),
				errdetail("Zones match whatever their letter case and surrounding spaces."));
	price->price = read_price(input, scan, columns->price, row, zero);
	price->price_per_quantity =
		read_price(input, scan, columns->per_quantity, row, vehicle->cost_per_quantity);
}

void
read_zone_prices(Input *input)
{
	const Source *table = open_setup(input->call, SETUP_ZONE_RATES);
	PriceColumns named = {
		.vehicle = require_column_named(table, "vehicle"),
		.zone = require_column_named(table, "zone"),
		.price = check_number_column(require_column_named(table, "price")),
		.per_quantity = check_number_column(require_column_named(table, "price_per_quantity")),
	};
	Column *columns[] = {named.vehicle, named.zone, named.price, named.per_quantity};
	Dictionary *seen = dictionary_create();
	Numeric zero = int64_to_numeric(0);
	RowScan *scan;

	for (int32 i = 0; i < input->vehicle_count; i++)
		if (input->vehicles[i].by_zone)
			input->vehicles[i].zone_prices =
				palloc0(sizeof(ZonePrice) * list_length(input->zones->keys));

	scan = scan_columns(table, columns, lengthof(columns));
	while (scan_next(scan))
	{
		VehicleType *vehicle = find_vehicle(input, require_text(scan, named.vehicle));
		const Zone *zone;

		/* A vehicle keeps its rows while by_zone is switched off. */
		if (vehicle == NULL || !vehicle->by_zone)
			continue;
		vehicle->lists_zones = true;
		zone = find_zone(input, seen, require_text(scan, named.zone));
		if (zone != NULL)
			keep_price(input, scan, &named, vehicle, zone, zero);
	}
}
