/*
 * workload.c
 *	  What each item takes up of a route.
 *
 * Time is measured by energetic reasoning.  A visit, with the way to it, keeps a vehicle busy for
 * a stretch that its window lets slide.  The part that falls within a period wherever it slides
 * is work for that period, and one vehicle cannot do more work than the period is long.
 */
#include "solver/prices/workload.h"

#include "solver/model/clock.h"

/* Periods start and end at this many quantiles of the windows, as judged on a sample of stops. */
#define QUANTILES 16
#define SAMPLE 1024

/* Something that lasts so long, and starts between two moments. */
typedef struct Job
{
	double earliest;
	double latest;
	double length;
} Job;

/* What is known of a stop, whichever of its items a route takes. */
typedef struct Call
{
	double way;
	double earliest;
	double latest;
	double least_service; /* of one item */
	double all_service;
	int32_t lock; /* the last that was counted there, or NONE */
	bool needed;
	bool claimed; /* by a visit, or by a lock */
} Call;

typedef struct Survey
{
	const Lanes *lanes;
	const Driving *driving;
	Workload workload;
	Call *calls; /* for each stop */
	double least_stop_time;
	double most_stop_time;
	double pace; /* of the fastest driver */
} Survey;

static double
work_within(Job job, Period period)
{
	double early = MIN(job.earliest + job.length, period.end) - MAX(job.earliest, period.start);
	double late = MIN(job.latest + job.length, period.end) - MAX(job.latest, period.start);

	return MAX(MIN(early, late), 0);
}

/* The stops of one site may lie apart, so a leg is set against the farthest that they can. */
static void
survey_roads(Survey *survey)
{
	const Driving *driving = survey->driving;
	const Problem *problem = survey->lanes->problem;
	Workload *workload = &survey->workload;
	const Location **centres = ALLOCATE(problem->run, const Location *, driving->site_count);
	double *radii = ALLOCATE(problem->run, double, driving->site_count);

	centres[DEPOT_SITE] = &depot_location;
	for (int32_t stop = 0; stop < problem->stop_count; stop++)
	{
		const Location *location = &driving->locations[stop];

		if (location->site == NONE || !survey->calls[stop].needed)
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
			if (leg->length >= 0 && leg->length < workload->least_length * apart)
				workload->least_length = leg->length / apart;
			if (apart > 0)
				workload->least_pace = MIN(workload->least_pace, leg->duration / apart);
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

	for (int32_t stop = 0; stop < survey->lanes->problem->stop_count; stop++)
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
		spend(survey->lanes->problem->run, 10);
	}
	return axis;
}

/* Stops are projected on a plane, which brings none farther apart. */
static void
survey_ways(Survey *survey)
{
	const Problem *problem = survey->lanes->problem;
	Location east = widest_axis(survey, &depot_location);
	Location north = widest_axis(survey, &east);
	Point *points = ALLOCATE(problem->run, Point, problem->stop_count + 1);
	int32_t count = 1; /* the depot is first */
	int32_t *nearest;

	for (int32_t stop = 0; stop < problem->stop_count; stop++)
		if (survey->calls[stop].needed)
			points[count++] = (Point){dot(&survey->driving->locations[stop], &east),
									  dot(&survey->driving->locations[stop], &north)};
	nearest = nearest_neighbours(problem->run, points, count, 1);
	for (int32_t stop = 0, p = 1; stop < problem->stop_count && nearest != NULL; stop++)
		if (survey->calls[stop].needed)
		{
			survey->calls[stop].way =
				MAX(point_distance(points[p], points[nearest[p]]) * (1 - 1e-9) -
						1e-12 * point_distance(points[p], DEPOT_POINT),
					0);
			p++;
		}
	RELEASE(problem->run, points, nearest);
}

static void
survey_calls(Survey *survey)
{
	const Problem *problem = survey->lanes->problem;

	survey->calls = ALLOCATE(problem->run, Call, problem->stop_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		Call *call = &survey->calls[problem->items[i].stop];
		Timing timing = problem->timings != NULL ? problem->timings[i] : ANY_TIME;

		if (!call->needed)
			*call = (Call){0, INFINITY, 0, INFINITY, 0, NONE, true, false};
		call->earliest = MIN(call->earliest, timing.window_start);
		call->latest = MAX(call->latest, timing.window_end);
		call->least_service = MIN(call->least_service, timing.service);
		call->all_service += timing.service;
		call->claimed |= problem->items[i].lock != NONE;
		spend(problem->run, 15);
	}
}

static void
survey_drivers(Survey *survey)
{
	const Problem *problem = survey->lanes->problem;

	survey->least_stop_time = survey->pace = INFINITY;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Driver *driver = &survey->driving->drivers[v];

		if (problem->vehicles[v].available == 0)
			continue;
		survey->least_stop_time = MIN(survey->least_stop_time, driver->stop_time);
		survey->most_stop_time = MAX(survey->most_stop_time, driver->stop_time);
		survey->pace = MIN(survey->pace, least_pace(&survey->workload, driver));
	}
}

/* The way in, and the shortest stay.  It lies within the depot's hours. */
static Job
job_of_stop(const Survey *survey, int32_t stop)
{
	const Driving *driving = survey->driving;
	const Call *call = &survey->calls[stop];
	double way = call->way * survey->pace;
	double stay = survey->least_stop_time + driving->locations[stop].service + call->least_service;
	double earliest = MAX(call->earliest - way, driving->opens);

	return (Job){earliest, MAX(MIN(call->latest, driving->closes - stay) - way, earliest),
				 way + stay};
}

/* The rest of an item's service, which comes later in the visit. */
static Job
job_of_item(const Survey *survey, int32_t item)
{
	const Problem *problem = survey->lanes->problem;
	const Timing *timing = &problem->timings[item];
	int32_t stop = problem->items[item].stop;
	const Call *call = &survey->calls[stop];

	return (Job){MAX(timing->window_start, survey->driving->opens),
				 timing->window_end + survey->most_stop_time +
					 survey->driving->locations[stop].service + call->all_service,
				 timing->service - call->least_service};
}

static void
keep_period(Workload *workload, double *crowding, Period period, double density)
{
	int32_t at = MIN(workload->period_count, MOST_PERIODS - 1);

	if (density <= crowding[at])
		return;
	workload->period_count = at + 1;
	for (; at > 0 && crowding[at - 1] < density; at--)
	{
		crowding[at] = crowding[at - 1];
		workload->periods[at] = workload->periods[at - 1];
	}
	crowding[at] = density;
	workload->periods[at] = period;
}

/* For each of the likeliest starts the end that is most crowded, and of those the best. */
static void
choose_periods(Survey *survey)
{
	const Problem *problem = survey->lanes->problem;
	Run *run = problem->run;
	int32_t count = MIN(problem->item_count, SAMPLE);
	Job *jobs = ALLOCATE(run, Job, count);
	SortEntry *starts = ALLOCATE(run, SortEntry, count);
	SortEntry *ends = ALLOCATE(run, SortEntry, count);
	double crowding[MOST_PERIODS] = {0};
	double last_start = -INFINITY;

	for (int32_t j = 0; j < count; j++)
	{
		jobs[j] =
			job_of_stop(survey, problem->items[(int64_t) j * problem->item_count / count].stop);
		starts[j].key = jobs[j].earliest;
		ends[j].key = jobs[j].latest + jobs[j].length;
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
				work += work_within(jobs[j], period);
			spend(run, INT64_C(4) * count);
			if (work > 0 && work > densest * (period.end - period.start))
			{
				densest = work / (period.end - period.start);
				best = period;
			}
		}
		last_start = densest > 0 ? best.start : last_start;
		keep_period(&survey->workload, crowding, best, densest);
	}
	RELEASE(run, jobs, starts, ends);
}

static void
add_job(const Survey *survey, Job job, double *measures)
{
	for (int32_t p = 0; p < survey->workload.period_count; p++)
		measures[MEASURE_PERIOD + p] += work_within(job, survey->workload.periods[p]);
}

static void
add_stop(const Survey *survey, int32_t stop, double *measures)
{
	measures[MEASURE_STOPS]++;
	if (survey->driving == NULL)
		return;
	measures[MEASURE_WAY] += survey->calls[stop].way;
	if (survey->lanes->problem->timings == NULL)
		return;
	measures[MEASURE_SERVICE] +=
		survey->driving->locations[stop].service + survey->calls[stop].least_service;
	add_job(survey, job_of_stop(survey, stop), measures);
}

static void
measure_items(Survey *survey)
{
	const Lanes *lanes = survey->lanes;
	const Problem *problem = lanes->problem;
	size_t width = survey->workload.measure_count;
	SortEntry *locked = ALLOCATE(problem->run, SortEntry, problem->item_count);
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		double *own = survey->workload.own + lanes->item_of[i] * width;

		own[MEASURE_QUANTITY] += (double) item->quantity;
		own[MEASURE_VOLUME] += (double) item->volume;
		own[MEASURE_LOCKS] = item->lock != NONE;
		if (item->lock != NONE)
			locked[count++] = (SortEntry){item->lock, i};
		if (survey->driving != NULL && problem->timings != NULL)
		{
			Job job = job_of_item(survey, i);

			own[MEASURE_SERVICE] += job.length;
			add_job(survey, job, own);
		}
		spend(problem->run, 10 + 4 * (int64_t) width);
	}
	sort_entries(problem->run, locked, count);
	for (int32_t l = 0; l < count; l++)
	{
		const Item *item = &problem->items[locked[l].index];

		if (survey->calls[item->stop].lock != item->lock)
			add_stop(survey, item->stop,
					 survey->workload.own + lanes->item_of[locked[l].index] * width);
		survey->calls[item->stop].lock = item->lock;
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
	const Lanes *lanes = survey->lanes;
	Workload *workload = &survey->workload;

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		const Item *item = problem_item(lanes, d);
		const Item *before = d > 0 ? problem_item(lanes, d - 1) : item;
		bool continues = d > 0 && workload->visit[d - 1] == item->stop &&
						 before->distance == item->distance &&
						 (before->zone == item->zone || lanes->problem->zoned == 0);

		workload->visit[d] = continues || !survey->calls[item->stop].claimed ? item->stop : NONE;
		survey->calls[item->stop].claimed = true;
		if (workload->visit[d] != NONE)
			add_stop(survey, item->stop, workload->shared + (size_t) d * workload->measure_count);
		spend(lanes->problem->run, 15 + 4 * workload->measure_count);
	}
}

Workload
workload_create(const Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	Run *run = problem->run;
	Survey survey = {.lanes = lanes,
					 .driving = problem->driving,
					 .workload = {.least_length = 1, .least_pace = INFINITY}};
	Workload *workload = &survey.workload;

	survey_calls(&survey);
	workload->measure_count = MEASURE_WAY;
	if (problem->driving != NULL)
	{
		if (problem->driving->site_count > 0)
			survey_roads(&survey);
		survey_ways(&survey);
		workload->measure_count = MEASURE_SERVICE;
	}
	if (problem->driving != NULL && problem->timings != NULL)
	{
		survey_drivers(&survey);
		choose_periods(&survey);
		workload->measure_count = MEASURE_PERIOD + workload->period_count;
	}
	workload->visit = ALLOCATE(run, int32_t, lanes->item_count);
	workload->own = ALLOCATE(run, double, (size_t) lanes->item_count * workload->measure_count);
	workload->shared = ALLOCATE(run, double, (size_t) lanes->item_count * workload->measure_count);
	measure_items(&survey);
	list_visits(&survey);
	run_release(run, survey.calls);
	return *workload;
}

void
workload_free(Run *run, Workload *workload)
{
	RELEASE(run, workload->visit, workload->own, workload->shared);
}
