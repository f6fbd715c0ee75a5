/*
 * errands.c
 *	  Work on copies of plans, as tasks that the host may run side by side.
 */
#include "solver/model/errands.h"

#include <string.h>

#include "solver/base/packing.h"
#include "solver/base/tasks.h"
#include "solver/model/itinerary.h"

/* About what it takes to send an item out and to take it back, and how often that must fit. */
#define SECONDS_PER_ITEM 6e-7
#define LEAST_TIMES_THAT 8

/* A worker takes a few hundredths of a second to start. */
#define LEAST_SECONDS 0.1
#define FEWEST_ROUTES 6

/* What goes both ways. */
typedef struct Report
{
	int32_t route_count;
	PlanRoute *routes;
	int32_t rider_count;
	int32_t *riders;
	size_t terms_size;
	char *terms;
	int64_t work;
} Report;

typedef struct Request
{
	Instance rules; /* with no orders */
	Problem problem;
	Report report;
	uint64_t random;
	double seconds;
	double freight; /* for the progress, as is the next */
	double lower_bound;
} Request;

static void
carry_report_parts(Packer *packer, const Report *report)
{
	CARRY(packer, report->routes, report->route_count);
	CARRY(packer, report->riders, report->rider_count);
	CARRY(packer, report->terms, report->terms_size);
}

static void *
carry_report(Packer *packer, const void *root)
{
	Report *report = carry_root(packer, root, sizeof(Report));

	carry_report_parts(packer, report);
	return report;
}

/* The problem's other pointers are set again from the rules. */
static void *
carry_request(Packer *packer, const void *root)
{
	Request *request = carry_root(packer, root, sizeof(Request));
	const Problem *problem = &request->problem;

	carry_instance(packer, &request->rules);
	CARRY(packer, problem->items, problem->item_count);
	CARRY(packer, problem->sibling, problem->item_count);
	CARRY(packer, problem->mate, problem->item_count);
	CARRY(packer, problem->timings, problem->item_count);
	CARRY(packer, problem->lock_vehicle, problem->lock_count);
	carry_report_parts(packer, &request->report);
	return request;
}

static Report
report_plan(const Plan *plan, void *terms, size_t terms_size)
{
	Run *run = plan->problem->run;
	Report report = {.routes = ALLOCATE(run, PlanRoute, plan->route_count),
					 .riders = ALLOCATE(run, int32_t, plan->problem->item_count),
					 .terms_size = terms_size,
					 .terms = terms};

	for (int32_t r = 0; r < plan->route_limit; r++)
	{
		const Route *route = &plan->routes[r];

		if (route->count == 0)
			continue;
		report.routes[report.route_count++] =
			(PlanRoute){route->vehicle, report.rider_count, route->count, route->freight, NONE};
		report.rider_count += list_items(plan, r, report.riders + report.rider_count);
	}
	return report;
}

/* The plan is new, or reset. */
static void
read_report(const Report *report, Plan *plan)
{
	for (const PlanRoute *route = report->routes; route < report->routes + report->route_count;
		 route++)
		plan_write_route(plan, report->riders + route->first, route->count,
						 (Quote){route->freight, route->vehicle});
}

static Bytes
pack_for_host(const Host *host, Carrier carry, const void *root)
{
	return pack(carry, root, host->allocate(host->context, packed_size(carry, root)));
}

static Bytes
pack_request(const Errand *errand, double seconds)
{
	const Problem *problem = errand->plan->problem;
	Run *run = problem->run;
	Request request = {.rules = {.stop_count = problem->stop_count,
								 .stops = problem->stops,
								 .vehicle_count = problem->vehicle_count,
								 .vehicles = problem->vehicles,
								 .lock_count = problem->lock_count,
								 .locks = problem->locks,
								 .zone_count = problem->zone_count,
								 .driving = problem->driving},
					   .problem = *problem,
					   .report = report_plan(errand->plan, errand->terms, errand->terms_size),
					   .random = random_bits(run),
					   .seconds = seconds,
					   .freight = run->progress.freight,
					   .lower_bound = run->progress.lower_bound};
	Bytes input;

	FOR_EACH_BIT (category, problem->categories)
		request.rules.compatible[category] = problem->compatible[category];
	input = pack_for_host(run->host, carry_request, &request);
	RELEASE(run, request.report.routes, request.report.riders);
	spend(run, INT64_C(20) * problem->item_count);
	return input;
}

Bytes
do_errand(const Host *host, Bytes input, double seconds, ErrandBody body)
{
	Request *request = unpack(carry_request, input);
	Problem *problem = &request->problem;
	Report report = request->report;
	Run run;
	Plan *plan;
	Bytes output;

	run_start(&run, host, 0, seconds);
	run.random = request->random;
	run.progress.freight = request->freight;
	run.progress.lower_bound = request->lower_bound;
	problem->run = &run;
	problem->stops = request->rules.stops;
	problem->vehicles = (Vehicle *) request->rules.vehicles;
	problem->locks = (Lock *) request->rules.locks;
	problem->compatible = request->rules.compatible;
	problem->driving = request->rules.driving;
	plan = plan_create(problem);
	read_report(&report, plan);
	body(plan, report.terms,
		 seconds < 0 ? request->seconds : seconds - SECONDS_PER_ITEM / 4 * problem->item_count);
	report = report_plan(plan, report.terms, report.terms_size);
	report.work = run.work;
	output = pack_for_host(host, carry_report, &report);
	plan_free(plan);
	RELEASE(&run, report.routes, report.riders, run.scratch);
	return output;
}

void
run_errands(Run *run, Errand *errands, int32_t count, double until)
{
	Task *tasks = ALLOCATE(run, Task, count);
	double seconds = MAX(until - run->now, 1e-6);

	for (int32_t e = 0; e < count; e++)
	{
		tasks[e] = (Task){.run = errands[e].task,
						  .input = pack_request(&errands[e], seconds * errands[e].share),
						  .expected_seconds = seconds * errands[e].share};
		until -= SECONDS_PER_ITEM / 2 * errands[e].plan->problem->item_count;
	}
	run_pause(run);
	run_tasks(run->host, tasks, count, run->time_limit < 0 ? -1 : MAX(until - run->now, 0));
	for (int32_t e = 0; e < count; e++)
	{
		const Report *report = unpack(carry_report, tasks[e].output);

		plan_reset(errands[e].plan);
		read_report(report, errands[e].plan);
		memcpy(errands[e].terms, report->terms, report->terms_size);
		run->work += report->work;
		RELEASE(run, tasks[e].input.data, tasks[e].output.data);
	}
	run_pause(run);
	run_release(run, tasks);
}

bool
errands_suit(const Plan *plan, double seconds)
{
	return plan->route_count >= FEWEST_ROUTES && seconds >= LEAST_SECONDS &&
		   seconds >= LEAST_TIMES_THAT * SECONDS_PER_ITEM * plan->problem->item_count;
}
