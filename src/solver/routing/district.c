/*
 * district.c
 *	  Numbers a district's jobs and places, and tables the roads between them.
 */
#include "solver/routing/district.h"

#define MOST_TABLED_PLACES 1200
#define NEIGHBOURS 64

/* Ranks the entries' keys from `first` into `ranks`, by index, and returns the rank after all. */
static int32_t
rank_keys(Run *run, SortEntry *entries, int32_t count, int32_t first, int32_t *ranks)
{
	int32_t rank = first - 1;

	sort_entries(run, entries, count);
	for (int32_t i = 0; i < count; i++)
	{
		rank += i == 0 || entries[i].key != entries[i - 1].key;
		ranks[entries[i].index] = rank;
	}
	return rank + 1;
}

static double
reach_of(const Problem *problem, const Item *item)
{
	uint64_t types = (problem->zoned != 0 ? all_types(problem) : 0) & ~item->barred;
	double reach = types == 0 ? item->distance : 0;

	FOR_EACH_BIT (v, types)
	{
		const Vehicle *vehicle = &problem->vehicles[v];
		Charge charge = item_charge(problem, item, (int32_t) v);

		reach += (charge.haul - vehicle->fixed_cost +
				  charge.rate * (double) MIN(vehicle->capacity, problem->total_quantity)) /
				 count_bits(types);
		spend(problem->run, 10);
	}
	return reach;
}

static int32_t
find_mate(const District *district, int32_t job)
{
	const int32_t *mates = district->problem->mate;
	int32_t own = district->jobs[job].number;

	for (int32_t item = mates != NULL ? mates[own] : own; item != own; item = mates[item])
	{
		int32_t mate = district_job(district, item);

		spend(district->problem->run, 30);
		if (district->jobs[mate].number == item)
			return mate;
	}
	return job;
}

static void
list_jobs(District *district, SortEntry *entries)
{
	const Problem *problem = district->problem;
	Run *run = problem->run;
	int32_t count = district->job_count;
	Job *jobs = district->jobs = ALLOCATE(run, Job, count);
	int32_t *ranks = ALLOCATE(run, int32_t, count);

	for (int32_t j = 0; j < count; j++)
		entries[j].key = entries[j].index;
	sort_entries(run, entries, count);
	for (int32_t j = 0; j < count; j++)
	{
		int32_t i = entries[j].index;

		jobs[j] = (Job){.item = problem->items[i],
						.timing = problem->timings != NULL ? problem->timings[i] : ANY_TIME,
						.number = i,
						.reach = reach_of(problem, &problem->items[i])};
		jobs[j].least_haul = INFINITY;
		FOR_EACH_BIT (v, all_types(problem) & ~jobs[j].item.barred)
			jobs[j].least_haul =
				MIN(jobs[j].least_haul, item_charge(problem, &jobs[j].item, (int32_t) v).haul);
		jobs[j].remoteness = pow(jobs[j].reach, 8);
		entries[j] = (SortEntry){jobs[j].item.priority, j};
		spend(run, 40);
	}
	district->priority_count = rank_keys(run, entries, count, 0, ranks);
	for (int32_t j = 0; j < count; j++)
	{
		jobs[j].priority = ranks[j];
		entries[j] = (SortEntry){jobs[j].item.stop, j};
	}
	district->place_count = rank_keys(run, entries, count, OPEN_END + 1, ranks);
	district->stop_at = ALLOCATE(run, int32_t, district->place_count);
	district->stop_at[DEPOT_PLACE] = district->stop_at[OPEN_END] = DEPOT;
	for (int32_t i = 0; i < count; i++)
	{
		Job *job = &jobs[entries[i].index];

		job->place = ranks[entries[i].index];
		job->shares_place = (i > 0 && entries[i - 1].key == entries[i].key) ||
							(i + 1 < count && entries[i + 1].key == entries[i].key);
		district->stop_at[job->place] = job->item.stop;
	}
	for (int32_t j = 0; j < count; j++)
		jobs[j].mate = find_mate(district, j);
	run_release(run, ranks);
}

static void
enter_road(const District *district, int32_t direction, size_t cell, Road road)
{
	district->lengths[direction][cell] = (float) road.length;
	if (district->durations[direction] != NULL)
		district->durations[direction][cell] =
			(float) (road.duration >= 0 ? road.duration : road.length / district->speed);
}

void
district_measure(const District *district, int32_t place, int32_t other)
{
	enter_road(district, LEAVING, other, district_road(district, place, other));
	if (district->driving->site_count > 0)
		enter_road(district, ARRIVING, other, district_road(district, other, place));
}

/* Straight lines are the same both ways, so both directions then share a table. */
static void
table_roads(District *district)
{
	Run *run = district->problem->run;
	size_t places = district->place_count;
	size_t cells = district->tabled ? places * places : places;
	bool roads = district->driving->site_count > 0;

	district->lengths[LEAVING] = district->lengths[ARRIVING] = ALLOCATE(run, float, cells);
	if (roads)
		district->lengths[ARRIVING] = ALLOCATE(run, float, cells);
	for (int32_t direction = 0; direction < 2 && roads && district->driving->timed; direction++)
		district->durations[direction] = ALLOCATE(run, float, cells);
	for (int32_t from = 0; from < district->place_count && district->tabled; from++)
	{
		district->tabled = !run->expired;
		for (int32_t to = 0; to < district->place_count; to++)
		{
			Road road = district_road(district, from, to);

			enter_road(district, LEAVING, from * places + to, road);
			if (roads)
				enter_road(district, ARRIVING, to * places + from, road);
		}
		spend(run, (int64_t) places * (roads ? 25 : 5));
	}
}

static void
put_compatible_first(const District *district, int32_t job)
{
	uint64_t allowed = district->problem->compatible[district->jobs[job].item.category];
	int32_t *neighbours = district->neighbours;
	int32_t others[NEIGHBOURS];
	int32_t kept = job * district->width;
	int32_t count = 0;

	for (int32_t k = kept; k < (job + 1) * district->width; k++)
	{
		if (allowed & BIT(district->jobs[neighbours[k]].item.category))
			neighbours[kept++] = neighbours[k];
		else
			others[count++] = neighbours[k];
	}
	for (int32_t k = 0; k < count; k++)
		neighbours[kept++] = others[k];
	spend(district->problem->run, INT64_C(5) * district->width);
}

static void
find_neighbours(District *district)
{
	Run *run = district->problem->run;
	Point *points = ALLOCATE(run, Point, district->job_count);

	for (int32_t j = 0; j < district->job_count; j++)
		points[j] = item_point(district->problem, district->jobs[j].number);
	district->width = MIN(NEIGHBOURS, MAX(district->job_count - 1, 0));
	district->neighbours = nearest_neighbours(run, points, district->job_count, district->width);
	if (district->neighbours == NULL)
		district->width = 0;
	for (int32_t j = 0; j < district->job_count && count_bits(district->problem->categories) > 1;
		 j++)
		put_compatible_first(district, j);
	run_release(run, points);
}

static Scales
find_scales(const District *district)
{
	Scales totals = {0, 0, 0};

	for (int32_t j = 0; j < district->job_count; j++)
	{
		totals.quantity += (double) district->jobs[j].item.quantity;
		totals.volume += (double) district->jobs[j].item.volume;
		totals.length += district_road(district, DEPOT_PLACE, district->jobs[j].place).length;
		spend(district->problem->run, 15);
	}

	/* A job adds about a quarter of its distance from the depot. */
	return (Scales){district->job_count / MAX(totals.quantity, 1),
					district->job_count / MAX(totals.volume, 1),
					4 * district->job_count / MAX(totals.length, LENGTH_TOLERANCE)};
}

District *
district_create(const Problem *problem, const Driving *driving, SortEntry *items, int32_t count,
				bool long_search)
{
	District *district = ALLOCATE(problem->run, District, 1);

	*district = (District){.problem = problem, .driving = driving, .job_count = count};
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		district->speed += driving->drivers[v].speed / problem->vehicle_count;
	list_jobs(district, items);
	district->scales = find_scales(district);
	district->tabled = long_search && district->place_count <= MOST_TABLED_PLACES;
	table_roads(district);
	if (long_search)
		find_neighbours(district);
	return district;
}

void
district_free(District *district)
{
	Run *run = district->problem->run;

	if (district->lengths[ARRIVING] != district->lengths[LEAVING])
		run_release(run, district->lengths[ARRIVING]);
	RELEASE(run, district->jobs, district->stop_at, district->neighbours,
			district->lengths[LEAVING], district->durations[LEAVING], district->durations[ARRIVING],
			district);
}

int32_t
district_job(const District *district, int32_t item)
{
	int32_t low = 0;

	for (int32_t high = district->job_count - 1; low < high;)
	{
		int32_t middle = (low + high) / 2;

		if (district->jobs[middle].number < item)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}
