/*
 * shorten.c
 *	  The second objective: the order of the visits, and less driving at no more freight.
 */
#include "solver/search/shorten.h"
#include "solver/model/first_fit.h"
#include "solver/model/vehicle_choice.h"
#include "solver/search/search.h"
#include "solver/tours/direction.h"
#include "solver/tours/sequence.h"

/* A problem, and what it may point to. */
typedef struct StraightLines
{
	Problem problem;
	Driving driving;
	Driver drivers[MAX_VEHICLES];
} StraightLines;

Problem *
with_driving(const Problem *problem)
{
	StraightLines *lines = ALLOCATE(problem->run, StraightLines, 1);
	Location *locations;

	lines->problem = *problem;
	if (problem->driving != NULL)
		return &lines->problem;
	locations = RESERVE(problem->run, Location, problem->stop_count);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		lines->drivers[v] = (Driver){.max_duration = INFINITY,
									 .max_length = INFINITY,
									 .returns = !problem->vehicles[v].stays_out};
	for (int32_t s = 0; s < problem->stop_count; s++)
	{
		locations[s] = (Location){.x = problem->stops[s].x, .y = problem->stops[s].y, .site = NONE};
		spend(problem->run, 10);
	}
	lines->driving =
		(Driving){.drivers = lines->drivers, .locations = locations, .closes = INFINITY};
	lines->problem.driving = &lines->driving;
	return &lines->problem;
}

void
with_driving_free(Problem *copy, const Problem *problem)
{
	RELEASE(problem->run, problem->driving == NULL ? (void *) copy->driving->locations : NULL,
			copy);
}

static bool
any_route_stays_out(const Plan *plan)
{
	bool any = false;

	for (const Route *route = plan->routes; route < plan->routes + plan->route_limit; route++)
		any |= route->count > 0 && plan->problem->vehicles[route->vehicle].stays_out;
	return any;
}

static void
search_shorter(Plan *plan, bool confined, double until)
{
	const Problem *problem = plan->problem;
	Problem *driven = with_driving(problem);
	Stage stage = whole_cooling(SHORTEN, until);

	stage.confined = confined;
	plan->problem = driven;
	search_in_parallel(plan, plan, stage);
	plan->problem = problem;
	with_driving_free(driven, problem);
}

void
shorten_plan(Plan *plan, double seconds, bool confined, double until)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	double started = run->now;

	/* The search may have freed a vehicle, or some room. */
	if (problem->driving == NULL)
		insert_unserved(plan);
	else if (!plan_serves_all(plan) && !run->expired)
		complete_plan(plan, 0, false);
	choose_vehicles(plan);

	run->progress.phase = "sequencing";
	if (problem->driving == NULL)
	{
		sequence_routes(plan);

		/* Sequencing again takes about half as long. */
		until -= (run->now - started) / 2;
		if (any_route_stays_out(plan) && seconds == 0 && !run->expired)
			until = run->now + (seconds = OPEN_ROUTE_SECONDS * problem->item_count);
	}
	if (seconds > 0 && run->now < until)
	{
		search_shorter(plan, confined, until);
		choose_vehicles(plan);
		if (problem->driving == NULL)
			resequence_routes(plan);
	}
	choose_directions(plan);
}
