/*
 * plan_task.c
 *	  Work on copies of plans, as tasks that the host may run side by side.
 */
#include "solver/model/plan_task.h"

#include <string.h>

#include "solver/base/packing.h"
#include "solver/base/tasks.h"
#include "solver/model/listing.h"

/* About what it takes to send an item out and to take it back, and how often that must fit. */
#define SECONDS_PER_ITEM 6e-7
#define LEAST_TIMES_THAT 8

/* A worker takes a few hundredths of a second to start. */
#define LEAST_SECONDS 0.1
#define FEWEST_ROUTES 6

/* What goes both ways. */
typedef struct TaskOutput
{
	Listing listing;
	size_t terms_size;
	char *terms;
	int64_t work;
} TaskOutput;

typedef struct TaskInput
{
	Instance rules; /* with no orders */
	Problem problem;
	TaskOutput report;
	uint64_t random;
	double seconds;
	double freight; /* for the progress, as is the next */
	double lower_bound;
} TaskInput;

static void
carry_output_parts(Packer *packer, const TaskOutput *report)
{
	CARRY(packer, report->listing.routes, report->listing.route_count);
	CARRY(packer, report->listing.items, report->listing.item_count);
	CARRY(packer, report->terms, report->terms_size);
}

static void *
carry_output(Packer *packer, const void *root)
{
	TaskOutput *report = carry_root(packer, root, sizeof(TaskOutput));

	carry_output_parts(packer, report);
	return report;
}

/* The problem's other pointers are set again from the rules. */
static void *
carry_input(Packer *packer, const void *root)
{
	TaskInput *request = carry_root(packer, root, sizeof(TaskInput));
	const Problem *problem = &request->problem;

	carry_instance(packer, &request->rules);
	CARRY(packer, problem->items, problem->item_count);
	CARRY(packer, problem->sibling, problem->item_count);
	CARRY(packer, problem->mate, problem->item_count);
	CARRY(packer, problem->timings, problem->item_count);
	CARRY(packer, problem->pickups, problem->item_count);
	CARRY(packer, problem->previous_route, problem->item_count);
	CARRY(packer, problem->lock_vehicle, problem->lock_count);
	carry_output_parts(packer, &request->report);
	return request;
}

static TaskOutput
report_plan(const Plan *plan, void *terms, size_t terms_size)
{
	return (TaskOutput){list_plan(plan, NULL, 0), terms_size, terms, 0};
}

static Bytes
pack_for_host(const Host *host, Carrier carry, const void *root)
{
	return pack(carry, root, host->allocate(host->context, packed_size(carry, root)));
}

static Bytes
pack_input(const PlanTask *task, double seconds)
{
	const Problem *problem = task->plan->problem;
	Run *run = problem->run;
	TaskInput request = {.rules = {.stop_count = problem->stop_count,
								   .stops = problem->stops,
								   .vehicle_count = problem->vehicle_count,
								   .vehicles = problem->vehicles,
								   .lock_count = problem->lock_count,
								   .locks = problem->locks,
								   .zone_count = problem->zone_count,
								   .driving = problem->driving},
						 .problem = *problem,
						 .report = report_plan(task->plan, task->terms, task->terms_size),
						 .random = random_bits(run),
						 .seconds = seconds,
						 .freight = run->progress.freight,
						 .lower_bound = run->progress.lower_bound};
	Bytes input;

	FOR_EACH_BIT (category, problem->categories)
		request.rules.compatible[category] = problem->compatible[category];
	input = pack_for_host(run->host, carry_input, &request);
	listing_free(run, &request.report.listing);
	spend(run, INT64_C(20) * problem->item_count);
	return input;
}

Bytes
do_plan_task(const Host *host, Bytes input, double seconds, PlanWork body)
{
	TaskInput *request = unpack(carry_input, input);
	Problem *problem = &request->problem;
	TaskOutput report = request->report;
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
	write_listing(plan, &report.listing);
	body(plan, report.terms,
		 seconds < 0 ? request->seconds : seconds - SECONDS_PER_ITEM / 4 * problem->item_count);
	report = report_plan(plan, report.terms, report.terms_size);
	report.work = run.work;
	output = pack_for_host(host, carry_output, &report);
	plan_free(plan);
	listing_free(&run, &report.listing);
	run_release(&run, run.scratch);
	return output;
}

void
run_plan_tasks(Run *run, PlanTask *plan_tasks, int32_t count, double until)
{
	Task *tasks = ALLOCATE(run, Task, count);
	double seconds = MAX(until - run->now, 1e-6);

	for (int32_t e = 0; e < count; e++)
	{
		tasks[e] = (Task){.run = plan_tasks[e].run,
						  .input = pack_input(&plan_tasks[e], seconds * plan_tasks[e].share),
						  .expected_seconds = seconds * plan_tasks[e].share};
		until -= SECONDS_PER_ITEM / 2 * plan_tasks[e].plan->problem->item_count;
	}
	run_pause(run);
	run_tasks(run->host, tasks, count, run->time_limit < 0 ? -1 : MAX(until - run->now, 0));
	for (int32_t e = 0; e < count; e++)
	{
		const TaskOutput *report = unpack(carry_output, tasks[e].output);

		plan_reset(plan_tasks[e].plan);
		write_listing(plan_tasks[e].plan, &report->listing);
		memcpy(plan_tasks[e].terms, report->terms, report->terms_size);
		run->work += report->work;
		RELEASE(run, tasks[e].input.data, tasks[e].output.data);
	}
	run_pause(run);
	run_release(run, tasks);
}

bool
tasks_suit(const Plan *plan, double seconds)
{
	return plan->route_count >= FEWEST_ROUTES && seconds >= LEAST_SECONDS &&
		   seconds >= LEAST_TIMES_THAT * SECONDS_PER_ITEM * plan->problem->item_count;
}
