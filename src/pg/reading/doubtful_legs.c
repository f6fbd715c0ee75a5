/*
 * doubtful_legs.c
 *	  Warns of road times and distances that cannot be right.
 *
 * Each leg is held against its straight line.  Near neighbours may be far apart by road, and a road
 * engine moves each place to its nearest road, so small differences never count.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/reading/doubtful_legs.h"

/* A leg cannot be right if it is this many times its straight line, as metres for km make it. */
#define TOO_LONG 200

/* Nor if it is shorter than this share of it, or driven at this many times the highest speed. */
#define TOO_SHORT 0.5
#define TOO_FAST 10

/* The difference that never counts, as a share of the orders' mean distance from their depot. */
#define SLACK_SHARE 0.05

typedef struct SitePosition
{
	const char *name; /* NULL if it is the site of no usable order */
	Location location;
} SitePosition;

typedef struct DoubtfulLegs
{
	int64 count;
	const char *first; /* in words */
} DoubtfulLegs;

typedef struct LegSurvey
{
	const Input *input;
	SitePosition *sites;
	double slack;
	double slowest;
	double fastest;

	DoubtfulLegs too_long;
	DoubtfulLegs too_short;
	bool all_zero; /* every leg so far has a duration or a distance of zero */
} LegSurvey;

static double
chord(const Location *a, const Location *b)
{
	return sqrt((a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y) +
				(a->z - b->z) * (a->z - b->z));
}

static bool
has_site(const Delivery *delivery)
{
	return delivery->measured && travel_key(delivery) != NULL &&
		   (delivery->reasons & BECAUSE(REASON_TOO_FAR)) == 0;
}

static void
measure_day(LegSurvey *survey)
{
	const Input *input = survey->input;
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
		if (has_site(&input->deliveries[i]))
		{
			survey->slack += SLACK_SHARE * input->deliveries[i].bearing.distance;
			count++;
		}
	survey->slack /= Max(count, 1);
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		survey->slowest = fmin(survey->slowest, input->vehicles[i].driver.speed);
		survey->fastest = fmax(survey->fastest, input->vehicles[i].driver.speed);
	}
}

/* Returns the first key that has orders at two places, or NULL. */
static const Key *
position_sites(const LegSurvey *survey)
{
	const Input *input = survey->input;
	const Key *divided = NULL;
	ListCell *cell;

	foreach (cell, input->depots)
	{
		const Depot *depot = lfirst(cell);

		survey->sites[depot->rank] = (SitePosition){depot->name, locate(depot->place)};
	}
	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];
		SitePosition *site;
		Location location;

		CHECK_FOR_INTERRUPTS();
		if (!has_site(delivery))
			continue;
		site = &survey->sites[travel_site(input->travel, delivery)];
		location = locate(delivery->site.place);
		if (site->name == NULL)
			*site = (SitePosition){travel_key(delivery)->text, location};
		else if (chord(&site->location, &location) > survey->slack &&
				 compare_keys(travel_key(delivery), divided) < 0)
			divided = travel_key(delivery);
	}
	return divided;
}

static char *
figure(double value)
{
	return decimal_text(decimal_trim(decimal_round(decimal_from_double(value), 2)));
}

static void
survey_leg(LegSurvey *survey, const SitePosition *from, const Leg *leg)
{
	const SitePosition *to = &survey->sites[leg->destination];
	double line = chord(&from->location, &to->location);
	double most = TOO_LONG * (line + survey->slack);
	double least = line - survey->slack;
	DoubtfulLegs *kind;

	if (from->name == NULL || to->name == NULL || isinf(leg->duration))
		return;
	survey->all_zero &= leg->duration == 0 || leg->length == 0;
	if (most > 0 && (leg->length > most || leg->duration * survey->slowest > most))
		kind = &survey->too_long;
	else if ((leg->length >= 0 && leg->length < TOO_SHORT * least) ||
			 leg->duration * survey->fastest * TOO_FAST < least)
		kind = &survey->too_short;
	else
		return;

	if (kind->count++ == 0)
		kind->first =
			psprintf("The first is from \"%s\" to \"%s\": %s minutes%s, for a straight line of %s.",
					 from->name, to->name, figure(leg->duration / SECS_PER_MINUTE),
					 leg->length >= 0 ? psprintf(" and a distance of %s", figure(leg->length)) : "",
					 figure(line));
}

void
warn_of_doubtful_legs(const Input *input)
{
	const Travel *travel = input->travel;
	LegSurvey survey = {.input = input, .slowest = INFINITY, .all_zero = true};
	const Key *divided;

	if (travel == NULL)
		return;
	survey.sites = palloc0(sizeof(SitePosition) * travel->site_count);
	measure_day(&survey);
	divided = position_sites(&survey);
	for (int32 site = 0; site < travel->site_count; site++)
	{
		CHECK_FOR_INTERRUPTS();
		for (int32 i = 0; i < travel->from[site].count; i++)
			survey_leg(&survey, &survey.sites[site], &travel->from[site].legs[i]);
	}
	pfree(survey.sites);

	if (divided != NULL)
		tell_caller(input->call, WARNING,
					psprintf("key \"%s\" of \"travel\" has orders at two places", divided->text),
					"The same legs are used for both.",
					"Give each address a key of its own, and name that column in the options: "
					"{\"columns\": {\"place\": \"...\"}}.");
	if (survey.too_long.count > 0)
		tell_caller(
			input->call, WARNING,
			psprintf("\"travel\" has legs that are hundreds of times their straight line: %lld",
					 (long long) survey.too_long.count),
			survey.too_long.first,
			"Distances are in kilometres, and not in metres. Where there is no road, set "
			"\"blocked\".");
	if (survey.too_short.count > 0 && survey.all_zero)
		tell_caller(input->call, WARNING,
					"every leg of \"travel\" has a duration or a distance of zero",
					survey.too_short.first, "Write null for a figure that is not known.");
	else if (survey.too_short.count > 0)
		tell_caller(
			input->call, WARNING,
			psprintf("\"travel\" has legs that are far shorter than their straight line: %lld",
					 (long long) survey.too_short.count),
			survey.too_short.first, "Look for a place that lies off the road map.");
}
