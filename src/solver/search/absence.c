/*
 * absence.c
 *	  What the search charges itself for leaving an item behind.
 */
#include "solver/search/absence.h"

#include "solver/search/opening.h"

/* Each priority weighs this much more than the next, up to so many from the one that runs short. */
#define PRIORITY_FACTOR 6
#define PRIORITY_REACH 3

/* An item of no size still weighs this share of a mean one. */
#define LEAST_WEIGHT 0.05

/* Where all must be served, an item's price starts at this many times its share of the freight. */
#define STUCK_PRICE 10
#define WAITING_WEIGHT 0.01

/* The share of its route that an item would fill, on average over the plan and its resources. */
static void
weigh_by_size(Absence *absence, const Plan *plan)
{
	const Problem *problem = plan->problem;
	double capacity = 1;
	double volume = 1;
	double stops = 1;

	for (int32_t r = 0; r < plan->route_limit; r++)
	{
		const Vehicle *vehicle = &problem->vehicles[MAX(plan->routes[r].vehicle, 0)];

		if (plan->routes[r].count == 0)
			continue;
		capacity += (double) vehicle->capacity;
		volume += (double) vehicle->volume;
		stops += vehicle->max_stops;
	}
	for (int32_t i = 0; i < problem->item_count; i++)
		absence->weights[i] =
			LEAST_WEIGHT +
			problem->item_count * ((double) problem->items[i].quantity / capacity +
								   (double) problem->items[i].volume / volume + 1 / stops);
	spend(problem->run, INT64_C(5) * (problem->item_count + plan->route_limit));
}

static void
weigh_by_service(Absence *absence, const Plan *plan)
{
	const Problem *problem = plan->problem;
	double mean = (double) MAX(problem->total_quantity, 1) / problem->item_count;
	int32_t marginal = shortfall_priority(&plan->shortfall);

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		int32_t above = MAX(MIN(item->priority - marginal, PRIORITY_REACH), -PRIORITY_REACH);

		absence->weights[i] =
			pow(PRIORITY_FACTOR, above) * ((double) item->quantity / mean + (above > 0)) +
			LEAST_WEIGHT * item->weightless;
		spend(problem->run, 20);
	}
}

/* Of an item, whether it rides or not; above zero. */
static double
mean_freight(const Plan *plan)
{
	const Problem *problem = plan->problem;
	double freight = plan->freight;

	FOR_EACH_ITEM (i, plan, NONE)
		if (item_must_ride(&problem->items[i]))
			freight += share_of_freight(problem, &problem->items[i]);
	return (freight > 0 ? freight : 1) / problem->item_count;
}

Absence
absence_open(const Plan *plan, Policy policy)
{
	const Problem *problem = plan->problem;
	Absence absence = {.problem = problem, .policy = policy};

	if (policy == NEVER_LEAVE)
		return absence;
	absence.scale = mean_freight(plan);
	absence.weights = ALLOCATE(problem->run, double, problem->item_count);
	absence.change = shortfall_create(problem);
	if (policy == LEAVE_IF_STUCK)
	{
		weigh_by_size(&absence, plan);
		absence.scale *= STUCK_PRICE;
	}
	else
		weigh_by_service(&absence, plan);
	return absence;
}

void
absence_close(Absence *absence)
{
	RELEASE(absence->problem->run, absence->weights, absence->change.by_priority);
}

void
absence_learn(Absence *absence, const Candidate *candidate)
{
	const Plan *plan = candidate->plan;

	for (int32_t p = 0; p < candidate->pool_count; p++)
		if (plan->route_of[candidate->pool[p]] == NONE)
			absence->weights[candidate->pool[p]] += WAITING_WEIGHT;
}

int
absence_compare(Absence *absence, const Candidate *candidate)
{
	const Plan *plan = candidate->plan;
	const Item *items = plan->problem->items;
	Shortfall *change = &absence->change;
	int32_t highest = 0;
	int64_t decisive;

	for (int32_t p = 0; p < candidate->pool_count; p++)
	{
		int32_t i = candidate->pool[p];

		if (item_must_ride(&items[i]))
			shortfall_add(change, &items[i],
						  (candidate->target[i] == NONE) - (plan->route_of[i] == NONE));
	}
	decisive = change->quantity != 0 ? change->quantity : change->weightless;
	for (int32_t p = 0; p < candidate->pool_count && change->by_priority != NULL; p++)
	{
		int32_t priority = items[candidate->pool[p]].priority;

		if (priority > highest && change->by_priority[priority] != 0)
			decisive = change->by_priority[highest = priority];
		change->by_priority[priority] = 0;
	}
	change->quantity = change->weightless = change->items = 0;
	spend(plan->problem->run, INT64_C(4) * candidate->pool_count);
	return (decisive > 0) - (decisive < 0);
}
