/*
 * consumption.c
 *	  What each item takes up of a route.
 *
 * Time is measured by energetic reasoning.  A visit, with the way to it, keeps a vehicle busy for
 * a stretch that its window lets slide.  The part that falls within a period wherever it slides
 * is work for that period, and one vehicle cannot do more work than the period is long.
 */
#include "solver/bound/domains/consumption.h"

#include "solver/bound/domains/tuning.h"
#include "solver/model/clock.h"

/* Something that lasts so long, and starts between two moments. */
typedef struct Activity
{
	double earliest;
	double latest;
	double length;
} Activity;

/* What is known of a stop, whichever of its items a route takes. */
typedef struct StopSummary
{
	double way;
	double way_in; /* the part of that which surely comes before it */
	double earliest;
	double latest;
	double least_service; /* of one item */
	double all_service;
	int32_t lock; /* the last that was counted there, or NONE */
	bool needed;
	bool several_visits; /* its items may have unlike windows */
	bool shares_place;   /* with another stop, whose stop_time may serve for both */
	bool claimed;        /* by a visit, or by a lock */
} StopSummary;

typedef struct Survey
{
	const Domains *domains;
	const Driving *driving;
	Consumption consumption;
	StopSummary *summaries; /* for each stop */
	double least_stop_time;
	double most_stop_time;
	double pace; /* of the fastest driver */
} Survey;

static double
work_within(Activity activity, Period period)
{
	double early =
		MIN(activity.earliest + activity.length, period.end) - MAX(activity.earliest, period.start);
	double late =
		MIN(activity.latest + activity.length, period.end) - MAX(activity.latest, period.start);

	return MAX(MIN(early, late), 0);
}

/* The stops of one site may lie apart, so a leg is set against the farthest that they can. */
static void
survey_roads(Survey *survey)
{
	const Driving *driving = survey->driving;
	const Problem *problem = survey->domains->problem;
	Consumption *consumption = &survey->consumption;
	const Location **centres = ALLOCATE(problem->run, const Location *, driving->site_count);
	double *radii = ALLOCATE(problem->run, double, driving->site_count);

	centres[DEPOT_SITE] = &depot_location;
	for (int32_t stop = 0; stop < problem->stop_count; stop++)
	{
		const Location *location = &driving->locations[stop];

		if (location->site == NONE || !survey->summaries[stop].needed)
			continue;
		if (centres[location->site] == NULL)
			centres[location->site] = location;
		radii[location->site] =
			fmax(radii[location->site], straight_length(centres[location->site], location, 0));
		spend(problem->run, 10);
	}
	for (int32_t from = 0; from < driving->site_count; from++)
		for (int64_t l = driving->first_leg[from]; l < driving->first_leg[from + 1]; l++)
		{
			const Leg *leg = &driving->legs[l];
			double apart;

			spend(problem->run, 12);
			if (centres[from] == NULL || centres[leg->destination] == NULL)
				continue;
			apart = straight_length(centres[from], centres[leg->destination], 0) + radii[from] +
					radii[leg->destination];
			if (leg->length >= 0 && leg->length < consumption->least_length * apart)
				consumption->least_length = leg->length / apart;
			if (apart > 0)
				consumption->least_pace = MIN(consumption->least_pace, leg->duration / apart);
		}
	RELEASE(problem->run, centres, radii);
}

static inline double
dot(const Location *a, const Location *b)
{
	return a->x * b->x + a->y * b->y + a->z * b->z;
}

/* The unit vector, square to `other`, along which some stop lies farthest; or zero. */
static Location
widest_axis(const Survey *survey, const Location *other)
{
	Location axis = {0};
	double longest = 0;

	for (int32_t stop = 0; stop < survey->domains->problem->stop_count; stop++)
	{
		const Location *at = &survey->driving->locations[stop];
		double along = dot(at, other);
		Location rest = {.x = at->x - along * other->x,
						 .y = at->y - along * other->y,
						 .z = at->z - along * other->z};
		double length = sqrt(dot(&rest, &rest));

		if (length > longest && length > 1e-3 * fabs(along))
		{
			longest = length;
			axis = (Location){.x = rest.x / length, .y = rest.y / length, .z = rest.z / length};
		}
		spend(survey->domains->problem->run, 10);
	}
	return axis;
}

/* A little low, for the errors of the projection. */
static inline double
least_apart(Point a, Point b)
{
	return MAX(point_distance(a, b) * (1 - 1e-9) - 1e-12 * point_distance(a, DEPOT_POINT), 0);
}

static bool
all_return(const Problem *problem)
{
	bool returns = true;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		returns &= problem->driving->drivers[v].returns || problem->vehicles[v].available == 0;
	return returns;
}

/*
 * Stops are projected on a plane, which brings none farther apart.  On routes that return, a stop
 * has half of its way in and half of its way out.  Those lead to two others, unless they lead to
 * the depot or to a stop with several visits.  On other routes it has all of its way in.
 */
static void
survey_ways(Survey *survey)
{
	const Problem *problem = survey->domains->problem;
	Location east = widest_axis(survey, &depot_location);
	Location north = widest_axis(survey, &east);
	Point *points = ALLOCATE(problem->run, Point, problem->stop_count + 1);
	int32_t *stops = ALLOCATE(problem->run, int32_t, problem->stop_count + 1);
	bool returns = all_return(problem);
	int32_t count = 1; /* the depot is first */
	int32_t width;
	int32_t *nearest;

	for (int32_t stop = 0; stop < problem->stop_count; stop++)
		if (survey->summaries[stop].needed)
		{
			stops[count] = stop;
			points[count++] = (Point){dot(&survey->driving->locations[stop], &east),
									  dot(&survey->driving->locations[stop], &north)};
		}
	width = count > 2 ? 2 : 1;
	nearest = nearest_neighbours(problem->run, points, count, width);
	for (int32_t p = 1; p < count && nearest != NULL; p++)
	{
		StopSummary *summary = &survey->summaries[stops[p]];
		const int32_t *near = nearest + (size_t) p * width;
		bool twice = near[0] == 0 || survey->summaries[stops[near[0]]].several_visits;

		summary->way = summary->way_in = least_apart(points[p], points[near[0]]);
		if (!returns)
			continue;
		summary->way_in /= 2;
		if (!twice)
			summary->way = summary->way_in + least_apart(points[p], points[near[width - 1]]) / 2;
	}
	RELEASE(problem->run, points, stops, nearest);
}

static void
survey_stops(Survey *survey)
{
	const Problem *problem = survey->domains->problem;

	survey->summaries = ALLOCATE(problem->run, StopSummary, problem->stop_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		StopSummary *summary = &survey->summaries[problem->items[i].stop];
		Timing timing = problem->timings != NULL ? problem->timings[i] : ANY_TIME;

		if (!summary->needed)
			*summary = (StopSummary){.earliest = timing.window_start,
									 .latest = timing.window_end,
									 .least_service = INFINITY,
									 .lock = NONE,
									 .needed = true};
		else
			summary->several_visits |=
				timing.window_start != summary->earliest || timing.window_end != summary->latest;
		summary->several_visits |= timing.window_count > 0;
		summary->earliest = MIN(summary->earliest, timing.window_start);
		summary->latest = MAX(summary->latest, timing.window_end);
		summary->least_service = MIN(summary->least_service, timing.service);
		summary->all_service += timing.service;
		summary->claimed |= problem->items[i].lock != NONE;
		spend(problem->run, 15);
	}
}

static void
survey_places(Survey *survey)
{
	const Problem *problem = survey->domains->problem;
	SortEntry *placed = RESERVE(problem->run, SortEntry, problem->stop_count);
	int32_t count = 0;

	for (int32_t stop = 0; stop < problem->stop_count; stop++)
		if (survey->summaries[stop].needed && survey->driving->locations[stop].place != 0)
			placed[count++] = (SortEntry){survey->driving->locations[stop].place, stop};
	sort_entries(problem->run, placed, count);
	for (int32_t p = 1; p < count; p++)
		if (placed[p].key == placed[p - 1].key)
			survey->summaries[placed[p].index].shares_place =
				survey->summaries[placed[p - 1].index].shares_place = true;
	run_release(problem->run, placed);
}

static void
survey_drivers(Survey *survey)
{
	const Problem *problem = survey->domains->problem;

	survey->least_stop_time = survey->pace = INFINITY;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Driver *driver = &survey->driving->drivers[v];

		if (problem->vehicles[v].available == 0)
			continue;
		survey->least_stop_time = MIN(survey->least_stop_time, driver->stop_time);
		survey->most_stop_time = MAX(survey->most_stop_time, driver->stop_time);
		survey->pace = MIN(survey->pace, least_pace(&survey->consumption, driver));
	}
}

/* Its way, and the shortest stay.  It lies within the depot's hours. */
static Activity
activity_of_stop(const Survey *survey, int32_t stop)
{
	const Driving *driving = survey->driving;
	const StopSummary *summary = &survey->summaries[stop];
	double way = summary->way * survey->pace;
	double way_in = summary->way_in * survey->pace;
	double stay = (summary->shares_place ? 0 : survey->least_stop_time) +
				  driving->locations[stop].service + summary->least_service;
	double earliest = MAX(summary->earliest - way, driving->opens);

	return (Activity){
		earliest, MAX(MIN(summary->latest, driving->closes - stay) - way_in, earliest), way + stay};
}

/* The rest of an item's service, which is taken to come after all that. */
static Activity
activity_of_item(const Survey *survey, int32_t item)
{
	const Problem *problem = survey->domains->problem;
	const Timing *timing = &problem->timings[item];
	int32_t stop = problem->items[item].stop;
	const StopSummary *summary = &survey->summaries[stop];

	return (Activity){MAX(timing->window_start, survey->driving->opens),
					  timing->window_end + survey->most_stop_time +
						  survey->driving->locations[stop].service + summary->all_service +
						  summary->way * survey->pace,
					  timing->service - summary->least_service};
}

static void
keep_period(Consumption *consumption, double *crowding, Period period, double density)
{
	int32_t at = MIN(consumption->period_count, MOST_PERIODS - 1);

	if (density <= crowding[at])
		return;
	consumption->period_count = at + 1;
	for (; at > 0 && crowding[at - 1] < density; at--)
	{
		crowding[at] = crowding[at - 1];
		consumption->periods[at] = consumption->periods[at - 1];
	}
	crowding[at] = density;
	consumption->periods[at] = period;
}

/* For each of the likeliest starts the end that is most crowded, and of those the best. */
static void
choose_periods(Survey *survey)
{
	const Problem *problem = survey->domains->problem;
	Run *run = problem->run;
	int32_t count = MIN(problem->item_count, SAMPLED_STOPS);
	Activity *activities = ALLOCATE(run, Activity, count);
	SortEntry *starts = ALLOCATE(run, SortEntry, count);
	SortEntry *ends = ALLOCATE(run, SortEntry, count);
	double crowding[MOST_PERIODS] = {0};
	double last_start = -INFINITY;

	for (int32_t j = 0; j < count; j++)
	{
		activities[j] = activity_of_stop(
			survey, problem->items[(int64_t) j * problem->item_count / count].stop);
		starts[j].key = activities[j].earliest;
		ends[j].key = activities[j].latest + activities[j].length;
	}
	sort_entries(run, starts, count);
	sort_entries(run, ends, count);
	for (int32_t s = 0; s < QUANTILES; s++)
	{
		Period best = {starts[s * count / QUANTILES].key, 0};
		double densest = 0;

		for (int32_t e = 1; e <= 2 * QUANTILES && best.start > last_start + 600; e++)
		{
			Period period = {best.start, ends[e * (count - 1) / (2 * QUANTILES)].key};
			double work = 0;

			for (int32_t j = 0; j < count && period.end > period.start && !isinf(period.end); j++)
				work += work_within(activities[j], period);
			spend(run, INT64_C(4) * count);
			if (work > 0 && work > densest * (period.end - period.start))
			{
				densest = work / (period.end - period.start);
				best = period;
			}
		}
		last_start = densest > 0 ? best.start : last_start;
		keep_period(&survey->consumption, crowding, best, densest);
	}
	RELEASE(run, activities, starts, ends);
}

static void
add_activity(const Survey *survey, Activity activity, double *measures)
{
	for (int32_t p = 0; p < survey->consumption.period_count; p++)
		measures[MEASURE_PERIOD + p] += work_within(activity, survey->consumption.periods[p]);
}

static void
add_stop(const Survey *survey, int32_t stop, double *measures)
{
	measures[MEASURE_STOPS]++;
	if (survey->driving == NULL)
		return;
	measures[MEASURE_WAY] += survey->summaries[stop].way;
	if (survey->domains->problem->timings == NULL)
		return;
	measures[MEASURE_PARKINGS] += !survey->summaries[stop].shares_place;
	measures[MEASURE_SERVICE] +=
		survey->driving->locations[stop].service + survey->summaries[stop].least_service;
	add_activity(survey, activity_of_stop(survey, stop), measures);
}

static void
measure_items(Survey *survey)
{
	const Domains *domains = survey->domains;
	const Problem *problem = domains->problem;
	size_t width = survey->consumption.measure_count;
	SortEntry *locked = ALLOCATE(problem->run, SortEntry, problem->item_count);
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		double *own = survey->consumption.own + domains->item_of[i] * width;

		own[MEASURE_QUANTITY] += (double) item->quantity;
		own[MEASURE_VOLUME] += (double) item->volume;
		own[MEASURE_LOCKS] = item->lock != NONE;
		if (item->lock != NONE)
			locked[count++] = (SortEntry){item->lock, i};
		if (survey->driving != NULL && problem->timings != NULL)
		{
			Activity activity = activity_of_item(survey, i);

			own[MEASURE_SERVICE] += activity.length;
			add_activity(survey, activity, own);
		}
		spend(problem->run, 10 + 4 * (int64_t) width);
	}
	sort_entries(problem->run, locked, count);
	for (int32_t l = 0; l < count; l++)
	{
		const Item *item = &problem->items[locked[l].index];

		if (survey->summaries[item->stop].lock != item->lock)
			add_stop(survey, item->stop,
					 survey->consumption.own + domains->item_of[locked[l].index] * width);
		survey->summaries[item->stop].lock = item->lock;
		spend(problem->run, 10 + 4 * (int64_t) width);
	}
	run_release(problem->run, locked);
}

/*
 * A stop is paid for by its locks if it has any, and else by one run of its items that every
 * vehicle ranks alike.  Its other items pay nothing, so no route pays twice.
 */
static void
list_visits(Survey *survey)
{
	const Domains *domains = survey->domains;
	Consumption *consumption = &survey->consumption;

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		const Item *item = problem_item(domains, d);
		const Item *before = d > 0 ? problem_item(domains, d - 1) : item;
		bool continues = d > 0 && consumption->visit[d - 1] == item->stop &&
						 before->distance == item->distance &&
						 (before->zone == item->zone || domains->problem->zoned == 0);

		consumption->visit[d] =
			continues || !survey->summaries[item->stop].claimed ? item->stop : NONE;
		survey->summaries[item->stop].claimed = true;
		if (consumption->visit[d] != NONE)
			add_stop(survey, item->stop,
					 consumption->shared + (size_t) d * consumption->measure_count);
		spend(domains->problem->run, 15 + 4 * consumption->measure_count);
	}
}

Consumption
consumption_create(const Domains *domains)
{
	const Problem *problem = domains->problem;
	Run *run = problem->run;
	Survey survey = {.domains = domains,
					 .driving = problem->driving,
					 .consumption = {.least_length = 1, .least_pace = INFINITY}};
	Consumption *consumption = &survey.consumption;

	survey_stops(&survey);
	consumption->measure_count = MEASURE_WAY;
	if (problem->driving != NULL)
	{
		if (problem->driving->site_count > 0)
			survey_roads(&survey);
		survey_ways(&survey);
		consumption->measure_count = MEASURE_SERVICE;
	}
	if (problem->driving != NULL && problem->timings != NULL)
	{
		survey_places(&survey);
		survey_drivers(&survey);
		choose_periods(&survey);
		consumption->measure_count = MEASURE_PERIOD + consumption->period_count;
	}
	consumption->visit = ALLOCATE(run, int32_t, domains->item_count);
	consumption->own =
		ALLOCATE(run, double, (size_t) domains->item_count * consumption->measure_count);
	consumption->shared =
		ALLOCATE(run, double, (size_t) domains->item_count * consumption->measure_count);
	measure_items(&survey);
	list_visits(&survey);
	run_release(run, survey.summaries);
	return *consumption;
}

void
consumption_free(Run *run, Consumption *consumption)
{
	RELEASE(run, consumption->visit, consumption->own, consumption->shared);
}
