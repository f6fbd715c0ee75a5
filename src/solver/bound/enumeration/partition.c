/*
 * partition.c
 *	  Set partitioning by a depth-first search, in which the farthest item left takes a column.
 *
 * A plan costs at least the duals' bound plus the reduced costs of its columns, so those may add up
 * to no more than the gap.  Each pass allows a larger part of the gap, and proves that much.
 */
#include "solver/bound/enumeration/partition.h"

#include <string.h>

#include "solver/bound/enumeration/duals.h"
#include "solver/bound/enumeration/tuning.h"

/* Reduced costs may be off by this fraction of the freight. */
#define ROUNDING_ERROR 1e-11

/* A column within the gap. */
typedef struct GapRoute
{
	uint64_t items;
	double reduced;
	const EnumeratedRoute *column;
} GapRoute;

/* The least freight at which the search has been in some state. */
typedef struct VisitedState
{
	uint64_t key;
	double freight;
} VisitedState;

typedef struct PartitionNode
{
	uint64_t open;     /* the items that have no column yet */
	uint64_t grounded; /* those whose bundle rides on a route without them */
	uint64_t drawn;    /* a hash of what is drawn on the quotas */
	double freight;
	double reduced;
	int32_t depth;
} PartitionNode;

typedef struct Partitioner
{
	Plan *best;
	Plan *found;
	RouteList columns;
	ListDuals duals;
	GapRoute *options;
	int32_t ends[MOST_COLUMN_ITEMS];
	uint64_t mates[MOST_COLUMN_ITEMS];
	uint64_t quota_keys[MOST_QUOTAS];
	const EnumeratedRoute *chosen[MOST_COLUMN_ITEMS];
	VisitedState *memos;
	double ceiling; /* on the freight of the plan sought */
	double limit;   /* of the reduced costs, in this pass */
	double until;
} Partitioner;

/* The reduced costs of any plan under the ceiling come to less than this. */
static double
gap_of(const Partitioner *search)
{
	return search->ceiling * (1 - FREIGHT_TOLERANCE / 4) - search->duals.bound;
}

static void
list_options(Partitioner *search)
{
	const RouteList *columns = &search->columns;
	Run *run = columns->problem->run;
	SortEntry *entries = RESERVE(run, SortEntry, columns->count);
	double gap = gap_of(search);
	int32_t count = 0;

	for (int32_t leader = 0, c = 0; leader < columns->problem->item_count; leader++)
	{
		int32_t first = count;

		for (; c < columns->ends[leader]; c++)
		{
			entries[count] = (SortEntry){reduced_cost(&search->duals, &columns->columns[c]), c};
			count += entries[count].key < gap;
			spend(run, 10);
		}
		sort_entries(run, entries + first, count - first);
		search->ends[leader] = count;
	}
	search->options = RESERVE(run, GapRoute, count);
	for (int32_t o = 0; o < count; o++)
		search->options[o] = (GapRoute){columns->columns[entries[o].index].items, entries[o].key,
										&columns->columns[entries[o].index]};
	run_release(run, entries);
}

static void
take_plan(Partitioner *search, int32_t depth)
{
	plan_reset(search->found);
	for (int32_t d = 0; d < depth; d++)
	{
		const EnumeratedRoute *column = search->chosen[d];
		int32_t items[MOST_COLUMN_ITEMS];
		int32_t count = 0;

		FOR_EACH_BIT (i, column->items)
			items[count++] = (int32_t) i;
		if (column->vehicle != NONE)
			plan_write_route(search->found, items, count,
							 (Quote){column->freight, column->vehicle});
	}
	plan_keep_better(search->best, search->found);
	search->ceiling = search->found->freight;
	search->limit = MIN(search->limit, gap_of(search));
}

static uint64_t
scramble(uint64_t bits)
{
	bits = (bits ^ (bits >> 31)) * UINT64_C(0xbf58476d1ce4e5b9);
	return (bits ^ (bits >> 29)) * UINT64_C(0x94d049bb133111eb);
}

static bool
was_reached_cheaper(const Partitioner *search, const PartitionNode *node)
{
	uint64_t key = scramble(scramble(node->open) + (node->grounded & node->open)) + node->drawn;
	VisitedState *memo = &search->memos[(key >> 32) % MEMO_SIZE];

	if (memo->key == key && memo->freight <= node->freight)
		return true;
	*memo = (VisitedState){key, node->freight};
	return false;
}

static PartitionNode
choose(const Partitioner *search, const PartitionNode *node, const GapRoute *option)
{
	const EnumeratedRoute *column = option->column;
	PartitionNode child = {node->open & ~option->items,
						   node->grounded,
						   node->drawn,
						   node->freight + column->freight,
						   node->reduced + option->reduced,
						   node->depth + 1};

	if (column->quota != NONE)
		child.drawn += search->quota_keys[column->quota] * (uint64_t) column->draws;
	if (column->vehicle != NONE && search->columns.problem->mate != NULL)
		FOR_EACH_BIT (i, option->items)
			child.grounded |= search->mates[i];
	return child;
}

/* Returns false if time ran out. */
static bool
descend(Partitioner *search, const PartitionNode *node)
{
	Run *run = search->columns.problem->run;
	int64_t *quotas = search->columns.quotas;
	int32_t leader = lowest_bit(node->open);
	const GapRoute *first = search->options + (leader == 0 ? 0 : search->ends[leader - 1]);
	const GapRoute *option = first;
	bool in_time = run->now < search->until;

	for (; in_time && option < search->options + search->ends[leader] &&
		   node->reduced + option->reduced < search->limit;
		 option++)
	{
		const EnumeratedRoute *column = option->column;
		PartitionNode child;

		if ((option->items & ~node->open) != 0 ||
			(column->vehicle != NONE && (option->items & node->grounded) != 0) ||
			(column->quota != NONE && column->draws > quotas[column->quota]))
			continue;
		child = choose(search, node, option);
		search->chosen[node->depth] = column;
		spend(run, 25);
		if (child.open == 0 && freight_below(child.freight, search->ceiling))
			take_plan(search, child.depth);
		if (child.open == 0 || was_reached_cheaper(search, &child))
			continue;
		if (column->quota != NONE)
			quotas[column->quota] -= column->draws;
		in_time = descend(search, &child);
		if (column->quota != NONE)
			quotas[column->quota] += column->draws;
	}
	spend(run, 10 + (option - first));
	return in_time;
}

/* Returns the bound. */
static double
run_passes(Partitioner *search)
{
	const Problem *problem = search->columns.problem;
	PartitionNode root = {.open = UINT64_MAX >> (64 - problem->item_count)};
	double gap = gap_of(search);
	double proved = 0;

	for (int32_t i = 0; i < problem->item_count && problem->mate != NULL; i++)
		for (int32_t mate = problem->mate[i]; mate != i; mate = problem->mate[mate])
			search->mates[i] |= BIT(mate);
	for (int32_t q = 0; q < search->columns.quota_count; q++)
		search->quota_keys[q] = random_bits(problem->run) | 1;
	for (int32_t pass = 1; pass <= PARTITION_PASSES && proved < gap_of(search); pass++)
	{
		search->limit = MIN(gap * ((double) (pass * pass) / (PARTITION_PASSES * PARTITION_PASSES)),
							gap_of(search));
		memset(search->memos, 0, sizeof(VisitedState) * MEMO_SIZE);
		spend(problem->run, MEMO_SIZE);
		if (!descend(search, &root))
			break;
		proved = search->limit;
	}
	return search->duals.bound + proved - ROUNDING_ERROR * search->ceiling;
}

/* Whether every plan that serves as much as this one keeps within its quotas. */
static bool
quotas_cover_all(const Plan *plan)
{
	const Problem *problem = plan->problem;
	bool weightless = false;

	for (int32_t i = 0; i < problem->item_count; i++)
		weightless |= problem->items[i].weightless > 0;
	return plan_serves_all(plan) || (!weightless && shortfall_priority(&plan->shortfall) == 0);
}

double
partition_items(Plan *best, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double most = MIN((until - run->now) / SECONDS_PER_COLUMN, MOST_COLUMNS);
	Partitioner search = {.best = best, .ceiling = best->freight, .until = until};
	bool covers_all = quotas_cover_all(best);
	double bound;

	if (problem->item_count > MOST_COLUMN_ITEMS || most < problem->item_count ||
		best->freight <= 0 || !list_columns(&search.columns, problem, best, (int32_t) most))
		return 0;
	search.duals =
		find_duals(&search.columns, best->freight, share_of_rest(run, until, DUALS_SHARE));
	search.found = plan_create(problem);
	search.memos = RESERVE(run, VisitedState, MEMO_SIZE);
	list_options(&search);
	bound = run_passes(&search);
	plan_free(search.found);
	RELEASE(run, search.columns.columns, search.options, search.memos);
	return covers_all ? MAX(MIN(bound, search.ceiling), 0) : 0;
}
