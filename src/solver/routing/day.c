/*
 * day.c
 *	  Passes over a plan's districts.
 */
#include "solver/routing/day.h"

#include "solver/routing/insertion.h"
#include "solver/routing/partition.h"
#include "solver/routing/tidying.h"
#include "solver/routing/weights.h"

/* A district has at most this many items, or else about this many routes. */
#define DISTRICT_ITEMS 700
#define DISTRICT_ROUTES 12
#define MOST_DISTRICT_ITEMS 4000

/* A large day gets as many passes as leave each of them this long for an item. */
#define PASS_SECONDS 3e-4
#define MOST_PASSES 12

/* The last pass starts this far into the cooling. */
#define LAST_PASS_PROGRESS 0.6

/* Steps for each job of a tour that breaks a limit: before jobs are shed, and before it is given
 * up. */
#define FIRST_MENDING_STEPS 10
#define LAST_MENDING_STEPS 1000
#define MOST_MENDING_WORK 3e7 /* steps times the jobs of a tour */

typedef struct Pass Pass;

struct Pass
{
	void (*work)(Routing *routing, Pass *pass);
	bool searches;
	Stage stage; /* of the district that is being worked on */
	bool confined;
	int32_t broken_lock;
};

static int32_t
district_size(const Plan *plan)
{
	int32_t riding = plan->problem->item_count - plan->routes[NONE].count;

	return (int32_t) MIN(
		MAX((double) DISTRICT_ROUTES * riding / MAX(plan->route_count, 1), DISTRICT_ITEMS),
		MOST_DISTRICT_ITEMS);
}

int32_t
count_districts(const Plan *plan)
{
	return (plan->problem->item_count - 1) / district_size(plan) + 1;
}

static void
note_broken_lock(const Routing *routing, Pass *pass)
{
	for (int32_t t = 0; t < routing->tour_limit && pass->broken_lock == NONE; t++)
		if (!bill_is_valid(&routing->tours[t].bill))
			pass->broken_lock = routing->terms[t].lock;
}

/* Each district gets its share of the time, and of the idle vehicles, by its size. */
static int32_t
make_pass(const Day *day, Pass pass, int32_t size)
{
	Run *run = day->plan->problem->run;
	Partition partition = partition_plan(day->plan, size);
	int32_t waiting = day->plan->problem->item_count;
	Stage whole = pass.stage;

	pass.broken_lock = NONE;
	for (int32_t d = 0; d < partition.count && !(pass.searches && run->now >= whole.until); d++)
	{
		double share = (double) partition.sizes[d] / waiting;
		double until = share_of_rest(run, whole.until, share);
		Routing *routing = take_district(day, partition.districts[d], share, pass.searches);

		pass.stage =
			(Stage){whole.progress, until,
					partition.count == 1 || isinf(whole.enough) ? whole.enough : -INFINITY};
		if (routing->district->job_count > 0 && !(pass.searches && run->now >= until))
			pass.work(routing, &pass);
		note_broken_lock(routing, &pass);
		return_district(day, partition.districts[d], routing);
		waiting -= partition.sizes[d];
		if (!day->plan->problem->is_subproblem)
			run->progress.freight = day->plan->freight;
	}
	partition_free(run, &partition);
	return pass.broken_lock;
}

static void
mend_tours(Routing *routing, int64_t steps_per_job)
{
	int64_t jobs = 0;
	int32_t longest = 1;

	for (int32_t t = 0; t < routing->tour_limit; t++)
		if (!bill_is_valid(&routing->tours[t].bill))
		{
			jobs += routing->tours[t].count;
			longest = MAX(longest, routing->tours[t].count);
		}
	if (jobs > 0)
		reorder_tours(routing, 0, MIN(steps_per_job * jobs, (int64_t) MOST_MENDING_WORK / longest));
}

static void
complete_district(Routing *routing, Pass *pass)
{
	if (!routing->run->expired)
		mend_tours(routing, FIRST_MENDING_STEPS);
	shed_excess(routing);
	mend_tours(routing, LAST_MENDING_STEPS);
	weigh_for_construction(routing);
	insert_loose_jobs(routing, pass->stage.progress == 0 && routing->previous == NULL ? 4 : 1);
}

int32_t
complete_day(const Day *day)
{
	int32_t broken = make_pass(day, (Pass){.work = complete_district}, district_size(day->plan));

	/* A lock may need a vehicle that another district had. */
	if (broken != NONE && count_districts(day->plan) > 1)
		broken = make_pass(day, (Pass){.work = complete_district}, INT32_MAX);
	return broken;
}

static void
cheapen_district(Routing *routing, Pass *pass)
{
	cheapen_tours(routing, pass->stage);
}

void
improve_day(const Day *day, Stage stage)
{
	const Plan *plan = day->plan;
	Run *run = plan->problem->run;
	int32_t items = plan->problem->item_count;
	double affordable = (stage.until - run->now) / (PASS_SECONDS * items);
	int32_t passes =
		count_districts(plan) == 1 ? 1 : (int32_t) MIN(MAX(affordable, 1), MOST_PASSES);

	for (int32_t p = 0; p < passes && run->now < stage.until &&
						!(p > 0 && plan_serves_all(plan) && plan->freight <= stage.enough);
		 p++)
	{
		Stage turn = {MAX(stage.progress, LAST_PASS_PROGRESS * p / MAX(passes - 1, 1)),
					  share_of_rest(run, stage.until, 1.0 / (passes - p)), stage.enough};

		make_pass(day, (Pass){.work = cheapen_district, .searches = true, .stage = turn},
				  district_size(plan));
	}
}

static void
shorten_district(Routing *routing, Pass *pass)
{
	routing->confined = pass->confined;
	shorten_ways(routing, pass->stage.until);
}

/* A smaller vehicle frees a larger one, which may take a job that was left behind. */
static void
tidy_district(Routing *routing, Pass *pass)
{
	int32_t before;

	(void) pass;
	routing->weights.length = routing->weights.travel = 1e-12;
	do
	{
		before = routing->loose_count;
		break_ties(routing);
		insert_loose_jobs(routing, 1);
	} while (routing->loose_count < before && !routing->run->expired);
}

void
finish_day(const Day *day, double until, bool confined)
{
	const Plan *plan = day->plan;
	const Run *run = plan->problem->run;

	if (run->now < until)
		make_pass(day, (Pass){shorten_district, true, {0, until, 0}, confined, NONE},
				  district_size(plan));
	if (!run->expired)
		make_pass(day, (Pass){.work = tidy_district}, district_size(plan));
	if (!run->expired && !plan_serves_all(plan) && count_districts(plan) > 1)
		make_pass(day, (Pass){.work = tidy_district}, INT32_MAX);
}

bool
lock_can_run(const Day *day, int32_t lock)
{
	Selection selection = {&lock, 1};
	Routing *routing = take_district(day, selection, 0, false);
	bool runs;

	for (int32_t v = 0; v < day->plan->problem->vehicle_count; v++)
		routing->fleet_left[v] = 1;
	shed_excess(routing);
	mend_tours(routing, LAST_MENDING_STEPS);
	runs = routing_is_valid(routing);
	routing_free(routing);
	return runs;
}
