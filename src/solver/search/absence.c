/*
 * absence.c
 *	  What the search charges itself for leaving an item behind.
 */
#include "solver/search/absence.h"

/* Each priority weighs this much more than the next, up to so many from the one that runs short. */
#define PRIORITY_FACTOR 6
#define PRIORITY_REACH 3

/* An item of no size still weighs this share of a mean one. */
#define LEAST_WEIGHT 0.05

/* What one step of waiting adds to an item's weight, and the share of steps that should serve all.
 */
#define WAITING_WEIGHT 0.01
#define COMPLETE_SHARE 0.3
#define SCALE_STEP 0.001
#define MOST_SCALE 1e200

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

		absence->weights[i] = pow(PRIORITY_FACTOR, above) * (double) item->quantity / mean +
							  LEAST_WEIGHT * item->weightless;
		spend(problem->run, 20);
	}
}

Absence
absence_open(const Plan *plan, Policy policy)
{
	const Problem *problem = plan->problem;
	int32_t riding = problem->item_count - plan->routes[NONE].count;
	Absence absence = {.problem = problem, .policy = policy};

	if (policy == NEVER_LEAVE)
		return absence;
	absence.scale = (plan->freight > 0 ? plan->freight : 1) / MAX(riding, 1);
	absence.weights = ALLOCATE(problem->run, double, problem->item_count);
	absence.change = shortfall_create(problem);
	if (policy == LEAVE_IF_STUCK)
		weigh_by_size(&absence, plan);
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

	if (plan_serves_all(plan))
	{
		absence->scale =
			MAX(absence->scale * (1 - SCALE_STEP * (1 - COMPLETE_SHARE)), 1 / MOST_SCALE);
		return;
	}
	absence->scale = MIN(absence->scale * (1 + SCALE_STEP * COMPLETE_SHARE), MOST_SCALE);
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
