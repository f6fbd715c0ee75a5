/*
 * relaxation.c
 *	  The Lagrangian relaxation of the rows that have every item served.
 */
#include "solver/bound/master/relaxation.h"

#include <string.h>

#include "solver/bound/master/tuning.h"

/* Beside a column's items and counts. */
#define SPARE_ENTRIES 1024

static double
fill_of(const Domains *domains, int32_t item, int32_t vehicle)
{
	double fill = 0;

	for (int32_t r = 0; r < domains->resource_count; r++)
		fill = MAX(fill, domains->items[item].size[r] / domains->capacity[vehicle][r]);
	return fill;
}

/* Each item's part of a full vehicle, on the cheapest type that is not free. */
static void
share_out_vehicles(const Relaxation *relaxation, double *shares)
{
	const Domains *domains = relaxation->domains;
	const Problem *problem = domains->problem;
	double per_route = (double) domains->item_count / relaxation->scale.route_count;

	for (int32_t d = 0; d < domains->item_count; d++)
		shares[d] = INFINITY;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Ranking *ranking = &relaxation->rankings[v];

		for (int32_t place = 0; place < ranking->count; place++)
		{
			const Level *level = &ranking->levels[ranking->level_at[place]];
			int32_t d = ranking->items[place];
			double full = tariff_price(&problem->vehicles[v], level->charge,
									   domains->capacity[v][QUANTITY], 1, 2 * level->reach);
			double fill = MAX(fill_of(domains, d, v), LEAST_SCALE / per_route);

			if (full > 0)
				shares[d] = MIN(shares[d], fill * full + problem->vehicles[v].cost_per_stop *
															 domains->items[d].visits);
			spend(problem->run, 20);
		}
	}
}

static void
add_item_rows(Relaxation *relaxation)
{
	const Domains *domains = relaxation->domains;
	double *shares = ALLOCATE(relaxation->run, double, domains->item_count);
	double total = relaxation->route_cost * relaxation->scale.route_count;
	double mean = total / domains->item_count;

	share_out_vehicles(relaxation, shares);
	master_add_rows(relaxation->master, domains->item_count);
	for (int32_t d = 0; d < domains->item_count; d++)
	{
		double spot = problem_item(domains, d)->spot_freight;
		double share = MIN(shares[d], spot);

		if (isinf(share))
			share = item_is_closed(domains, d) ? relaxation->route_cost : mean;
		master_set_row(relaxation->master, d, 1, MAX(share, LEAST_SCALE * LEAST_SCALE * mean),
					   INFINITY);
		master_set_dual(relaxation->master, d, share);
		spend(relaxation->run, 15);
	}
	run_release(relaxation->run, shares);
}

static void
add_fleet_rows(Relaxation *relaxation)
{
	const Problem *problem = relaxation->domains->problem;
	CountRows *counts = relaxation->counts;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		CountRow limit = count_of_routes(BIT(v), -1, problem->vehicles[v].available);

		relaxation->fleet_rows[v] = vehicle_is_scarce(problem, v) && limit.limit > 0
										? counts->first_row + counts_add(counts, limit, NULL)
										: NONE;
	}
	counts_settle(counts);
}

static void
list_closed_locks(Relaxation *relaxation, int32_t vehicle, Level *charges)
{
	const Domains *domains = relaxation->domains;
	const Problem *problem = domains->problem;
	const Consumption *consumption = &relaxation->consumption;
	bool returns = problem->driving != NULL && problem->driving->drivers[vehicle].returns;

	charge_items(domains, vehicle, charges);
	for (int32_t d = 0; d < domains->item_count; d++)
	{
		const double *own = consumption->own + (size_t) d * consumption->measure_count;
		double length = (returns ? 2 : 1) * charges[d].reach;
		double price;

		if (!item_is_closed(domains, d) || !item_fits(&domains->items[d], vehicle))
			continue;
		if (problem->driving != NULL)
			length = MAX(length, own[MEASURE_WAY]) * consumption->least_length;
		price =
			tariff_price(&problem->vehicles[vehicle], charges[d].charge,
						 domains->items[d].size[QUANTITY], (int32_t) own[MEASURE_STOPS], length);
		if (!isinf(price))
			relaxation->singles[relaxation->single_count++] = (SingleColumn){
				{NONE, d, vehicle, 0, 0}, round_freight(problem, price * (1 - 1e-14)), 0};
	}
}

static void
list_singles(Relaxation *relaxation, const Allowance *allowance)
{
	const Domains *domains = relaxation->domains;
	const Problem *problem = domains->problem;
	size_t closed = 0;
	size_t optional = 0;

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		const Item *item = problem_item(domains, d);

		closed += item_is_closed(domains, d);
		optional += !item_must_ride(item) || may_stay_behind(allowance, item);
		spend(relaxation->run, 5);
	}
	relaxation->singles =
		ALLOCATE(relaxation->run, SingleColumn, optional + closed * problem->vehicle_count);
	for (int32_t d = 0; d < domains->item_count && optional > 0; d++)
	{
		const Item *item = problem_item(domains, d);
		SingleColumn single = {{NONE, d, NONE, 0, 0}, item->spot_freight, 0};

		if (may_stay_behind(allowance, item))
		{
			single.cost = 0;
			if (item->priority == allowance->priority)
				single.allowance = (double) allowance_taken(allowance, item) /
								   (double) allowance->amount * (1 - SIZE_ERROR / 100);
		}
		if (!isinf(single.cost))
			relaxation->singles[relaxation->single_count++] = single;
		spend(relaxation->run, 10);
	}
	if (closed > 0)
	{
		Level *charges = ALLOCATE(relaxation->run, Level, domains->item_count);

		for (int32_t v = 0; v < problem->vehicle_count; v++)
			list_closed_locks(relaxation, v, charges);
		run_release(relaxation->run, charges);
	}
}

static void
add_allowance_row(Relaxation *relaxation, const Allowance *allowance)
{
	const Problem *problem = relaxation->domains->problem;
	double part =
		(double) allowance->amount /
		(double) MAX(allowance->by_orders ? problem->item_count : problem->total_quantity, 1);
	double worth = relaxation->route_cost * relaxation->scale.route_count * part;

	relaxation->allowance_row = master_add_rows(relaxation->master, 1);
	if (allowance->priority == NONE)
		return;
	master_set_row(relaxation->master, relaxation->allowance_row, -1, worth, INFINITY);
	master_set_dual(relaxation->master, relaxation->allowance_row, worth);
}

Relaxation *
relaxation_create(Domains *domains, const Proof *proof, PlanScale scale)
{
	Run *run = domains->problem->run;
	Relaxation *relaxation = ALLOCATE(run, Relaxation, 1);
	double items = domains->item_count + 16.0;
	double entries =
		MAX(MIN(ENTRIES_PER_ITEM * items, MOST_ENTRIES), FEWEST_ENTRIES_PER_ITEM * items);

	scale.route_count = MAX(scale.route_count, 1);
	*relaxation = (Relaxation){
		.run = run,
		.domains = domains,
		.rankings = rankings_create(domains),
		.consumption = consumption_create(domains),
		.scale = scale,
		.route_cost = scale.freight / scale.route_count,
		.master =
			master_create(run,
						  (int32_t) MIN(COLUMNS_PER_ITEM * items,
										entries / (4 + items / MAX(scale.route_count, 1) / 2)),
						  (int32_t) entries),
		.leads = ALLOCATE(run, LeaderProfit, domains->item_count),
		.draft = ALLOCATE(run, Coefficient, domains->item_count + MOST_COUNTS + SPARE_ENTRIES),
		.tally = ALLOCATE(run, Tally, 1)};
	add_item_rows(relaxation);
	memcpy(relaxation->duties, proof->duties, sizeof(proof->duties));
	add_allowance_row(relaxation, &proof->allowance);
	relaxation->counts =
		counts_create(domains, relaxation->rankings, relaxation->master, relaxation->route_cost);
	add_fleet_rows(relaxation);
	list_singles(relaxation, &proof->allowance);
	return relaxation;
}

void
relaxation_free(Relaxation *relaxation)
{
	counts_free(relaxation->counts);
	master_free(relaxation->master);
	consumption_free(relaxation->run, &relaxation->consumption);
	rankings_free(relaxation->domains, relaxation->rankings);
	domains_free(relaxation->domains);
	RELEASE(relaxation->run, relaxation->singles, relaxation->leads, relaxation->draft,
			relaxation->tally, relaxation);
}

void
relaxation_strike(Relaxation *relaxation, const uint64_t *items, const int32_t *fleet_left)
{
	const Domains *domains = relaxation->domains;
	CountRows *counts = relaxation->counts;

	for (int32_t d = 0; d < domains->item_count; d++)
		if (has_bit(items, d))
			master_set_row(relaxation->master, d, 0, 0, 0);
	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
	{
		ranking_strike(domains, &relaxation->rankings[v], items);
		if (relaxation->fleet_rows[v] != NONE)
			counts->counts[relaxation->fleet_rows[v] - counts->first_row].limit = fleet_left[v];
	}
	counts_strike(counts, items);
}

void
relaxation_set_limit(Relaxation *relaxation, int32_t row, double typical, bool billed)
{
	master_set_row(relaxation->master, row, 0, relaxation->route_cost / (typical * typical),
				   billed ? 1 : INFINITY);
	master_set_dual(relaxation->master, row, billed);
}

void
relaxation_offer(Relaxation *relaxation, RouteType type, double cost, int32_t length)
{
	length += counts_write(relaxation->counts, &type, relaxation->draft, length);
	master_add_column(relaxation->master, type, cost, relaxation->draft, length);
}

static void
price_singles(Relaxation *relaxation)
{
	const double *duals = relaxation->master->duals;
	Tally *tally = relaxation->tally;

	for (int32_t s = 0; s < relaxation->single_count; s++)
	{
		const SingleColumn *single = &relaxation->singles[s];
		int32_t item = single->type.level;
		double limit = single->allowance * duals[relaxation->allowance_row];
		double profit;

		if (s == 0 || single->type.vehicle != tally->vehicle)
			tally_open(tally, relaxation->counts, single->type.vehicle);
		tally_restart(tally, NONE);
		tally_add(tally, item);
		profit = duals[item] + tally_bonus(tally) - limit - single->cost;
		if (!(profit > 0))
			continue;
		if (single->type.vehicle != NONE)
			note_profit(relaxation, item, single->type.vehicle, profit, single->cost);
		else
		{
			relaxation->leads[item] = (LeaderProfit){profit, single->cost};
			relaxation->singles_profit += profit;
		}
		relaxation->draft[0] = (Coefficient){item, 1};
		relaxation->draft[1] = (Coefficient){relaxation->allowance_row, (float) -single->allowance};
		relaxation_offer(relaxation, single->type, single->cost, single->allowance > 0 ? 2 : 1);
	}
}

double
relaxation_value(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	double value = 0;

	for (int32_t r = 0; r < master->row_count; r++)
		value += master->duals[r] * master->steps[r].need;
	spend(master->run, master->row_count);
	return value;
}

/*
 * With all duals but the fleet's cut to a fraction f, a route that gained g and is billed c gains
 * at most f g - (1 - f) c.  Returns the least that the bound loses by that cut and those gains.
 */
static double
loss_by_leaders(const Relaxation *relaxation, double scaled_value)
{
	Run *run = relaxation->run;
	SortEntry *leaders = ALLOCATE(run, SortEntry, relaxation->domains->item_count);
	int32_t count = 0;
	double slope = 0;
	double fraction = 1;
	double loss;

	for (int32_t d = 0; d < relaxation->domains->item_count; d++)
	{
		const LeaderProfit *lead = &relaxation->leads[d];

		if (lead->most_profit > 0)
			leaders[count++] =
				(SortEntry){lead->least_cost / (lead->most_profit + lead->least_cost), d};
	}
	spend(run, INT64_C(2) * relaxation->domains->item_count + INT64_C(8) * count);
	sort_entries(run, leaders, count);
	for (int32_t l = 0; l < count && slope <= scaled_value; l++)
	{
		const LeaderProfit *lead = &relaxation->leads[leaders[l].index];

		slope += lead->most_profit + lead->least_cost;
		fraction = slope > scaled_value ? leaders[l].key : 1;
	}
	loss = (1 - fraction) * scaled_value;
	for (int32_t l = 0; l < count; l++)
	{
		const LeaderProfit *lead = &relaxation->leads[leaders[l].index];

		loss += MAX(fraction * lead->most_profit - (1 - fraction) * lead->least_cost, 0);
	}
	run_release(run, leaders);
	return loss;
}

/* Where only types that can run out have any gain, there are few routes to have it. */
static double
loss_by_vehicles(const Relaxation *relaxation)
{
	const Problem *problem = relaxation->domains->problem;
	double loss = relaxation->singles_profit;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		loss +=
			relaxation->most_profit[v] * MIN(problem->vehicles[v].available, problem->item_count);
	return loss;
}

/* A running sum in a knapsack errs by a few ulps for each item that passed through it. */
static double
rounding_error(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	double magnitude = 0;

	for (int32_t r = 0; r < master->row_count; r++)
		magnitude += master->duals[r] * fabs(master->steps[r].need);
	return magnitude * (1e-11 + 1e-15 * relaxation->domains->item_count * 64);
}

double
relaxation_price(Pricer *pricer, bool thorough)
{
	Relaxation *relaxation = pricer->relaxation;
	const Master *master = relaxation->master;
	double value = relaxation_value(relaxation);
	double scaled_value = value;
	double bound;

	for (int32_t d = 0; d < relaxation->domains->item_count; d++)
		relaxation->leads[d] = (LeaderProfit){0, INFINITY};
	memset(relaxation->most_profit, 0, sizeof(relaxation->most_profit));
	relaxation->singles_profit = 0;
	relaxation->gave_up = false;
	price_singles(relaxation);
	pricer->price(pricer, thorough);
	for (int32_t v = 0; v < relaxation->domains->problem->vehicle_count; v++)
		if (relaxation->fleet_rows[v] != NONE)
			scaled_value -= master->duals[relaxation->fleet_rows[v]] *
							master->steps[relaxation->fleet_rows[v]].need;
	bound = value - fmin(loss_by_leaders(relaxation, scaled_value), loss_by_vehicles(relaxation)) -
			rounding_error(relaxation);
	return relaxation->run->expired || relaxation->gave_up || !isfinite(bound) ? -INFINITY : bound;
}
