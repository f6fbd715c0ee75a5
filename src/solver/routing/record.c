/*
 * record.c
 *	  Compares, keeps and restores a district's best tours.
 */
#include "solver/routing/record.h"

#include <string.h>

static double
total_excess(const Routing *routing)
{
	double excess = 0;

	for (int32_t t = 0; t < routing->tour_limit && !routing_is_valid(routing); t++)
		excess += routing->tours[t].bill.overload + routing->tours[t].bill.overtime / 60;
	return excess;
}

static void
take(Record *record)
{
	Routing *routing = record->routing;
	int32_t count = 0;

	record->totals = routing->totals;
	record->excess = total_excess(routing);
	record->tour_limit = routing->tour_limit;
	memcpy(record->left, routing->left, sizeof(int64_t) * routing->district->priority_count);
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		const Tour *tour = &routing->tours[t];

		record->vehicles[t] = tour->vehicle;
		record->counts[t] = tour->count;
		for (int32_t at = 1; at <= tour->count; at++)
			record->jobs[count++] = tour->drops[at].job;
	}
	spend(routing->run, count + INT64_C(4) * routing->tour_limit);
}

Record
record_open(Routing *routing)
{
	Run *run = routing->run;
	Record record = {.routing = routing,
					 .left = ALLOCATE(run, int64_t, routing->district->priority_count),
					 .vehicles = ALLOCATE(run, int32_t, routing->most_tours),
					 .counts = ALLOCATE(run, int32_t, routing->most_tours),
					 .jobs = ALLOCATE(run, int32_t, routing->district->job_count)};

	take(&record);
	return record;
}

void
record_close(Record *record)
{
	RELEASE(record->routing->run, record->left, record->vehicles, record->counts, record->jobs);
}

static bool
is_better(const Record *record)
{
	const Routing *routing = record->routing;
	const Totals *now = &routing->totals;
	double cost = now->freight + routing->weights.move * (now->moves - record->totals.moves);
	double tolerance = FREIGHT_TOLERANCE / 10 * record->totals.freight + 1e-10;

	if (record->excess > 0)
		return total_excess(routing) < record->excess;
	if (!routing_is_valid(routing))
		return false;
	for (int32_t priority = routing->district->priority_count - 1;
		 priority >= 0 && now->missing + record->totals.missing > 0; priority--)
		if (routing->left[priority] != record->left[priority])
			return routing->left[priority] < record->left[priority];
	if (now->weightless != record->totals.weightless)
		return now->weightless < record->totals.weightless;
	if (fabs(cost - record->totals.freight) > tolerance)
		return cost < record->totals.freight;
	return now->way < record->totals.way * (1 - 1e-10);
}

bool
record_offer(Record *record)
{
	if (!is_better(record))
		return false;
	take(record);
	return true;
}

void
record_restore(const Record *record)
{
	Routing *routing = record->routing;
	const int32_t *jobs = record->jobs;

	for (int32_t job = 0; job < routing->district->job_count; job++)
		routing_lift(routing, job);
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		if (routing->tours[t].count == 0)
			continue;
		routing_touch(routing, t);
		routing_prune(routing, t);
	}
	for (int32_t t = 0; t < record->tour_limit; jobs += record->counts[t++])
		if (record->counts[t] > 0)
			routing_fill(routing, t, record->vehicles[t], jobs, record->counts[t]);
	routing_keep(routing);
}
