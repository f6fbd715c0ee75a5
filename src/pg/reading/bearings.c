/*
 * bearings.c
 *	  Gives each order its distance and azimuth from its depot.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/arguments/call.h"
#include "pg/base/scratch.h"
#include "pg/input/depot.h"
#include "pg/reading/bearings.h"
#include "pg/spatial/postgis.h"

#define DEFAULT_MAX_KM 1000

/* A plane looks like degrees if this share of its orders lies this near to the depot. */
#define DEGREES_SHARE 0.9
#define DEGREES_SPREAD 5

static double
to_millionths(double value)
{
	return round(value * DISTANCE_STEPS) / DISTANCE_STEPS;
}

/* Halves go up, also those that floating point leaves a hair short. */
static double
to_whole(double value)
{
	return floor(value + 0.5 + 1e-9);
}

static Bearing
measure_place(Postgis *postgis, const Depot *depot, const Place *place)
{
	Position from = depot->place->world;
	Position to = place->world;
	Bearing bearing = {.depot = depot};
	double radians;

	if (place->srid == SRID_PLANE)
	{
		bearing.distance = hypot(to.x - from.x, to.y - from.y);
		radians = atan2(to.x - from.x, to.y - from.y);
	}
	else
		postgis_bearing(postgis, from, to, &bearing.distance, &radians);

	bearing.degrees = fmod(radians / RADIANS_PER_DEGREE + 360, 360);
	return bearing;
}

static void
refuse_plane_against_earth(const Input *input, const Delivery *delivery)
{
	int32 order_srid = delivery->site.place->srid;
	int32 depot_srid = delivery->depot->place->srid;

	if ((order_srid == SRID_PLANE) != (depot_srid == SRID_PLANE))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("order \"%s\" of %s has SRID %d, but %s has SRID %d", delivery->key->text,
					   input->source->label, order_srid, describe_depot(delivery->depot),
					   depot_srid),
				errhint("Declare the missing SRID with ST_SetSRID, such as ST_SetSRID(geom, 4326) "
						"for longitude and latitude."));
}

static double
max_distance(const Request *request, const Place *place)
{
	if (request->max_distance > 0)
		return request->max_distance;
	return place->srid == SRID_PLANE ? MAX_AMOUNT : DEFAULT_MAX_KM;
}

static void
measure_delivery(const Call *call, Delivery *delivery)
{
	double (*to_unit)(double) = call->request.round ? to_whole : to_millionths;
	double contract = delivery->site.contract_distance;
	Place *place = delivery->site.place;
	const Bearing *exact = &place->bearing;

	if (exact->depot != delivery->depot)
		place->bearing = measure_place(call->postgis, delivery->depot, place);

	delivery->measured = true;
	delivery->bearing = (Bearing){.depot = delivery->depot};
	delivery->bearing.distance = to_millionths(exact->distance);
	delivery->distance = to_unit(contract != NO_CONTRACT ? contract : exact->distance);
	if (delivery->bearing.distance > 0)
	{
		delivery->bearing.degrees = fmod(to_millionths(exact->degrees), 360);
		delivery->azimuth =
			(int32) lround(to_unit(exact->degrees) * ANGLE_PER_DEGREE) % FULL_CIRCLE;
	}
	if (delivery->bearing.distance > max_distance(&call->request, place))
		delivery->reasons |= BECAUSE(REASON_TOO_FAR);
}

static unsigned
site_reasons(const Site *site)
{
	if (site->place == NULL)
		return BECAUSE(REASON_NO_LOCATION);
	return isnan(site->contract_distance) ? BECAUSE(REASON_INVALID_LOCATION) : site->place->reasons;
}

static bool
could_be_degrees(const Delivery *delivery)
{
	Position position = delivery->site.place->given;

	return fabs(position.x) <= 180 && fabs(position.y) <= 90 &&
		   (position.x != floor(position.x) || position.y != floor(position.y)) &&
		   delivery->bearing.distance <= DEGREES_SPREAD;
}

void
send_far_orders_at_spot(Input *input)
{
	const Delivery *first = NULL;
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->terms->spot_freight == NULL || delivery->route_key != NULL ||
			(delivery->reasons & ~BECAUSE(REASON_NO_ROUTE)) != BECAUSE(REASON_TOO_FAR))
			continue;
		delivery->reasons = BECAUSE(REASON_SPOT);
		count++;
		if (first == NULL || compare_keys(delivery->key, first->key) < 0)
			first = delivery;
	}
	if (first != NULL)
		tell_caller(
			input->call, NOTICE,
			psprintf("%d order%s beyond \"max_distance\" %s at spot freight", count,
					 count == 1 ? "" : "s", count == 1 ? "goes" : "go"),
			psprintf("The first is order \"%s\" of %s.", first->key->text, input->source->label),
			"If it is not that far, look for swapped longitude and latitude.");
}

void
measure_deliveries(Input *input)
{
	MemoryContext scratch = begin_scratch();
	int32 on_plane = 0;
	int32 like_degrees = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];
		unsigned reasons = site_reasons(&delivery->site);
		int32 srid;

		next_scratch(scratch);
		if (delivery->reasons & BECAUSE(REASON_UNKNOWN_CUSTOMER))
			continue;
		delivery->reasons |= reasons;
		if (reasons != 0 || delivery->depot == NULL)
			continue;

		refuse_plane_against_earth(input, delivery);
		measure_delivery(input->call, delivery);
		srid = delivery->site.place->srid;
		if (srid == SRID_PLANE)
		{
			on_plane++;
			like_degrees += could_be_degrees(delivery);
		}
		else
			input->srid = input->srid == SRID_PLANE || input->srid == srid ? srid : SRID_WGS84;
	}
	end_scratch(scratch);

	if (on_plane > 0 && like_degrees >= DEGREES_SHARE * on_plane)
		tell_caller(input->call, WARNING, "the locations have SRID 0, but look like degrees",
					"Distances are measured on a plane, in the coordinates' own units.",
					"For kilometres, use ST_SetSRID(geom, 4326) on the depot and the locations.");
}
