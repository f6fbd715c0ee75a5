/*
 * mspt.c
 *	  Iwayama and Cunha's Multi Start Perturbation Tabu: algorithm 1 of their paper.
 */
#include "solver/paper/mspt.h"

#include "solver/paper/construct.h"
#include "solver/paper/perturb.h"
#include "solver/paper/tabu.h"

/* Adaptive choice: a construction's weight moves this far towards each new score. */
#define REACTION 0.2
#define SCORE_NEW_BEST 10.0
#define SCORE_PROMISING 3.0
#define SCORE_DISCARDED 1.0

typedef enum Construction
{
	SEQUENTIAL_SAVINGS,
	PARALLEL_SAVINGS,
	CLUSTERS,
	CONSTRUCTION_COUNT
} Construction;

typedef struct Mspt
{
	const Parameters *parameters;
	double until;
	Plan *best;
	Plan *current;
	Plan *savings[2]; /* these two constructions always give the same plan */
	double weights[CONSTRUCTION_COUNT];
	Tabu *tabu;
	RouteIndex *route_index;
	SortEntry *removed;
} Mspt;

static Construction
choose_construction(const Mspt *search)
{
	const double *weights = search->weights;
	double drawn = random_fraction(search->best->problem->run) *
				   (weights[SEQUENTIAL_SAVINGS] + weights[PARALLEL_SAVINGS] + weights[CLUSTERS]);

	if (drawn < weights[SEQUENTIAL_SAVINGS])
		return SEQUENTIAL_SAVINGS;
	return drawn < weights[SEQUENTIAL_SAVINGS] + weights[PARALLEL_SAVINGS] ? PARALLEL_SAVINGS
																		   : CLUSTERS;
}

static void
construct(Mspt *search, Construction construction)
{
	if (construction == CLUSTERS)
	{
		construct_clusters(search->current);
		return;
	}
	if (search->savings[construction] == NULL)
	{
		search->savings[construction] = plan_create(search->best->problem);
		if (construction == SEQUENTIAL_SAVINGS)
			construct_sequential_savings(search->savings[construction], search->parameters);
		else
			construct_parallel_savings(search->savings[construction], search->parameters);
	}
	plan_copy(search->current, search->savings[construction]);
}

static bool
time_is_up(const Mspt *search)
{
	const Run *run = search->best->problem->run;

	return run->expired || run->now >= search->until;
}

/* Returns whether it found a new best plan. */
static bool
improve(Mspt *search)
{
	const Parameters *parameters = search->parameters;
	double most_stalled = parameters->stall * parameters->iterations;
	int64_t period = (int64_t) ceil(parameters->perturb_every * parameters->iterations - 1e-9);
	int32_t stalled = 0;
	bool improved = false;

	if (search->tabu == NULL)
		search->tabu = tabu_create(search->current);
	for (int32_t i = 0; i < parameters->iterations && stalled < most_stalled && !time_is_up(search);
		 i++)
	{
		bool perturbing = period > 0 && i % period == 0;

		if (perturbing)
			perturb(search->current, search->route_index, search->removed);
		if (perturbing || i == 0)
			tabu_reload(search->tabu);
		tabu_swap(search->tabu, search->best->freight);
		tabu_relocate(search->tabu, search->best->freight);
		stalled++;
		if (plan_keep_better(search->best, search->current))
		{
			stalled = 0;
			improved = true;
		}
	}
	return improved;
}

void
mspt(Plan *best, const Parameters *parameters, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Mspt search = {.parameters = parameters,
				   .until = until,
				   .best = best,
				   .current = plan_create(problem),
				   .weights = {SCORE_PROMISING, SCORE_PROMISING, SCORE_PROMISING},
				   .removed = ALLOCATE(run, SortEntry, problem->item_count)};
	int64_t improved = 0;  /* the paper's k */
	int64_t discarded = 0; /* the paper's l */

	search.route_index = route_index_create(search.current);
	do
	{
		Construction construction = choose_construction(&search);
		double score = SCORE_DISCARDED;
		bool new_best;

		construct(&search, construction);
		new_best = plan_keep_better(best, search.current);
		if (search.current->freight < best->freight * parameters->quality && !time_is_up(&search))
		{
			improved++;
			new_best |= improve(&search);
			score = SCORE_PROMISING;
		}
		else
			discarded++;
		if (parameters->adaptive)
			search.weights[construction] +=
				REACTION * ((new_best ? SCORE_NEW_BEST : score) - search.weights[construction]);
	} while (improved <= parameters->restarts && discarded <= parameters->restarts &&
			 !time_is_up(&search));

	for (int32_t i = 0; i < 2; i++)
		if (search.savings[i] != NULL)
			plan_free(search.savings[i]);
	if (search.tabu != NULL)
		tabu_free(search.tabu);
	route_index_free(search.route_index);
	plan_free(search.current);
	run_release(run, search.removed);
}
