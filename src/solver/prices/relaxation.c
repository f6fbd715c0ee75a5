/*
 * relaxation.c
 *	  The Lagrangian relaxation in which items have prices instead of having to be served.
 */
#include "solver/prices/relaxation.h"

#include <string.h>

/* The pool's room: for each item, and at least, and at most unless the items call for more. */
#define COLUMNS_PER_ITEM 4
#define ENTRIES_PER_ITEM 120
#define MOST_ENTRIES 2e6
#define FEWEST_ENTRIES_PER_ITEM 8

/* Beside a column's items and counts. */
#define SPARE_ENTRIES 1024

/* No item's price moves as if it were below this part of the mean. */
#define LEAST_SCALE 0.1

static double
fill_of(const Lanes *lanes, int32_t item, int32_t vehicle)
{
	double fill = 0;

	for (int32_t r = 0; r < lanes->resource_count; r++)
		fill = MAX(fill, lanes->items[item].size[r] / lanes->capacity[vehicle][r]);
	return fill;
}

/* Each item's part of a full vehicle, on the cheapest type that is not free. */
static void
share_out_vehicles(const Relaxation *relaxation, double *shares)
{
	const Lanes *lanes = relaxation->lanes;
	const Problem *problem = lanes->problem;
	double per_route = (double) lanes->item_count / relaxation->aim.route_count;

	for (int32_t d = 0; d < lanes->item_count; d++)
		shares[d] = INFINITY;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Ranking *ranking = &relaxation->rankings[v];

		for (int32_t place = 0; place < ranking->count; place++)
		{
			const Level *level = &ranking->levels[ranking->level_at[place]];
			int32_t d = ranking->items[place];
			double full = tariff_price(&problem->vehicles[v], level->charge,
									   lanes->capacity[v][QUANTITY], 1, 2 * level->reach);
			double fill = MAX(fill_of(lanes, d, v), LEAST_SCALE / per_route);

			if (full > 0)
				shares[d] = MIN(shares[d], fill * full + problem->vehicles[v].cost_per_stop *
															 lanes->items[d].visits);
			spend(problem->run, 20);
		}
	}
}

static void
add_item_rows(Relaxation *relaxation)
{
	const Lanes *lanes = relaxation->lanes;
	double *shares = ALLOCATE(relaxation->run, double, lanes->item_count);
	double total = relaxation->route_cost * relaxation->aim.route_count;
	double mean = total / lanes->item_count;

	share_out_vehicles(relaxation, shares);
	master_add_rows(relaxation->master, lanes->item_count);
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		double spot = problem_item(lanes, d)->spot_freight;
		double share = MIN(shares[d], spot);

		if (isinf(share))
			share = item_is_closed(lanes, d) ? relaxation->route_cost : mean;
		master_set_row(relaxation->master, d, 1, MAX(share, LEAST_SCALE * LEAST_SCALE * mean),
					   INFINITY);
		master_set_price(relaxation->master, d, share);
		spend(relaxation->run, 15);
	}
	run_release(relaxation->run, shares);
}

static void
add_fleet_rows(Relaxation *relaxation)
{
	const Problem *problem = relaxation->lanes->problem;
	Counts *counts = relaxation->counts;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		Count limit = count_of_routes(BIT(v), -1, problem->vehicles[v].available);

		relaxation->fleet_rows[v] = vehicle_is_scarce(problem, v) && limit.limit > 0
										? counts->first_row + counts_add(counts, limit, NULL)
										: NONE;
	}
	counts_settle(counts);
}

static void
list_closed_locks(Relaxation *relaxation, int32_t vehicle, Level *charges)
{
	const Lanes *lanes = relaxation->lanes;
	const Problem *problem = lanes->problem;
	const Workload *workload = &relaxation->workload;
	bool returns = problem->driving != NULL && problem->driving->drivers[vehicle].returns;

	charge_items(lanes, vehicle, charges);
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		const double *own = workload->own + (size_t) d * workload->measure_count;
		double length = (returns ? 2 : 1) * charges[d].reach;
		double price;

		if (!item_is_closed(lanes, d) || !item_fits(&lanes->items[d], vehicle))
			continue;
		if (problem->driving != NULL)
			length = MAX(length, own[MEASURE_WAY]) * workload->least_length;
		price = tariff_price(&problem->vehicles[vehicle], charges[d].charge,
							 lanes->items[d].size[QUANTITY], (int32_t) own[MEASURE_STOPS], length);
		if (!isinf(price))
			relaxation->singles[relaxation->single_count++] =
				(Single){{NONE, d, vehicle, 0, 0}, round_freight(problem, price * (1 - 1e-14)), 0};
	}
}

static void
list_singles(Relaxation *relaxation, const Allowance *allowance)
{
	const Lanes *lanes = relaxation->lanes;
	const Problem *problem = lanes->problem;
	size_t closed = 0;
	size_t optional = 0;

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		const Item *item = problem_item(lanes, d);

		closed += item_is_closed(lanes, d);
		optional += !item_must_ride(item) || may_stay_behind(allowance, item);
		spend(relaxation->run, 5);
	}
	relaxation->singles =
		ALLOCATE(relaxation->run, Single, optional + closed * problem->vehicle_count);
	for (int32_t d = 0; d < lanes->item_count && optional > 0; d++)
	{
		const Item *item = problem_item(lanes, d);
		Single single = {{NONE, d, NONE, 0, 0}, item->spot_freight, 0};

		if (may_stay_behind(allowance, item))
		{
			single.cost = 0;
			if (item->priority == allowance->priority)
				single.allowance =
					(double) item->quantity / (double) allowance->quantity * (1 - SIZE_ERROR / 100);
		}
		if (!isinf(single.cost))
			relaxation->singles[relaxation->single_count++] = single;
		spend(relaxation->run, 10);
	}
	if (closed > 0)
	{
		Level *charges = ALLOCATE(relaxation->run, Level, lanes->item_count);

		for (int32_t v = 0; v < problem->vehicle_count; v++)
			list_closed_locks(relaxation, v, charges);
		run_release(relaxation->run, charges);
	}
}

static void
add_allowance_row(Relaxation *relaxation, const Allowance *allowance)
{
	double part =
		(double) allowance->quantity / (double) MAX(relaxation->lanes->problem->total_quantity, 1);
	double worth = relaxation->route_cost * relaxation->aim.route_count * part;

	relaxation->allowance_row = master_add_rows(relaxation->master, 1);
	if (allowance->priority == NONE)
		return;
	master_set_row(relaxation->master, relaxation->allowance_row, -1, worth, INFINITY);
	master_set_price(relaxation->master, relaxation->allowance_row, worth);
}

Relaxation *
relaxation_create(Lanes *lanes, const Allowance *allowance, Aim aim)
{
	Run *run = lanes->problem->run;
	Relaxation *relaxation = ALLOCATE(run, Relaxation, 1);
	double items = lanes->item_count + 16.0;
	double entries =
		MAX(MIN(ENTRIES_PER_ITEM * items, MOST_ENTRIES), FEWEST_ENTRIES_PER_ITEM * items);

	aim.route_count = MAX(aim.route_count, 1);
	*relaxation = (Relaxation){
		.run = run,
		.lanes = lanes,
		.rankings = rankings_create(lanes),
		.workload = workload_create(lanes),
		.aim = aim,
		.route_cost = aim.freight / aim.route_count,
		.master = master_create(run,
								(int32_t) MIN(COLUMNS_PER_ITEM * items,
											  entries / (4 + items / MAX(aim.route_count, 1) / 2)),
								(int32_t) entries),
		.leads = ALLOCATE(run, Lead, lanes->item_count),
		.draft = ALLOCATE(run, Entry, lanes->item_count + MOST_COUNTS + SPARE_ENTRIES),
		.tally = ALLOCATE(run, Tally, 1)};
	add_item_rows(relaxation);
	add_allowance_row(relaxation, allowance);
	relaxation->counts =
		counts_create(lanes, relaxation->rankings, relaxation->master, relaxation->route_cost);
	add_fleet_rows(relaxation);
	list_singles(relaxation, allowance);
	return relaxation;
}

void
relaxation_free(Relaxation *relaxation)
{
	counts_free(relaxation->counts);
	master_free(relaxation->master);
	workload_free(relaxation->run, &relaxation->workload);
	rankings_free(relaxation->lanes, relaxation->rankings);
	lanes_free(relaxation->lanes);
	RELEASE(relaxation->run, relaxation->singles, relaxation->leads, relaxation->draft,
			relaxation->tally, relaxation);
}

void
relaxation_strike(Relaxation *relaxation, const uint64_t *items, const int32_t *fleet_left)
{
	const Lanes *lanes = relaxation->lanes;
	Counts *counts = relaxation->counts;

	for (int32_t d = 0; d < lanes->item_count; d++)
		if (has_bit(items, d))
			master_set_row(relaxation->master, d, 0, 0, 0);
	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
	{
		ranking_strike(lanes, &relaxation->rankings[v], items);
		if (relaxation->fleet_rows[v] != NONE)
			counts->counts[relaxation->fleet_rows[v] - counts->first_row].limit = fleet_left[v];
	}
	counts_strike(counts, items);
}

void
relaxation_set_toll(Relaxation *relaxation, int32_t row, double typical, bool billed)
{
	master_set_row(relaxation->master, row, 0, relaxation->route_cost / (typical * typical),
				   billed ? 1 : INFINITY);
	master_set_price(relaxation->master, row, billed);
}

void
relaxation_offer(Relaxation *relaxation, Type type, double cost, int32_t length)
{
	length += counts_write(relaxation->counts, &type, relaxation->draft + length);
	master_add_column(relaxation->master, type, cost, relaxation->draft, length);
}

static void
price_singles(Relaxation *relaxation)
{
	const double *prices = relaxation->master->prices;
	Tally *tally = relaxation->tally;

	for (int32_t s = 0; s < relaxation->single_count; s++)
	{
		const Single *single = &relaxation->singles[s];
		int32_t item = single->type.level;
		double toll = single->allowance * prices[relaxation->allowance_row];
		double gain;

		if (s == 0 || single->type.vehicle != tally->vehicle)
			tally_open(tally, relaxation->counts, single->type.vehicle);
		tally_restart(tally, NONE);
		tally_add(tally, item);
		gain = prices[item] + tally_bonus(tally) - toll - single->cost;
		if (!(gain > 0))
			continue;
		if (single->type.vehicle != NONE)
			note_gain(relaxation, item, single->type.vehicle, gain, single->cost);
		else
		{
			relaxation->leads[item] = (Lead){gain, single->cost};
			relaxation->singles_gain += gain;
		}
		relaxation->draft[0] = (Entry){item, 1};
		relaxation->draft[1] = (Entry){relaxation->allowance_row, (float) -single->allowance};
		relaxation_offer(relaxation, single->type, single->cost, single->allowance > 0 ? 2 : 1);
	}
}

double
relaxation_value(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	double value = 0;

	for (int32_t r = 0; r < master->row_count; r++)
		value += master->prices[r] * master->strides[r].need;
	spend(master->run, master->row_count);
	return value;
}

/*
 * With all prices but the fleet's cut to a fraction f, a route that gained g and is billed c gains
 * at most f g - (1 - f) c.  Returns the least that the bound loses by that cut and those gains.
 */
static double
loss_by_leaders(const Relaxation *relaxation, double cut_prices)
{
	Run *run = relaxation->run;
	SortEntry *leaders = ALLOCATE(run, SortEntry, relaxation->lanes->item_count);
	int32_t count = 0;
	double slope = 0;
	double fraction = 1;
	double loss;

	for (int32_t d = 0; d < relaxation->lanes->item_count; d++)
	{
		const Lead *lead = &relaxation->leads[d];

		if (lead->most_gain > 0)
			leaders[count++] =
				(SortEntry){lead->least_cost / (lead->most_gain + lead->least_cost), d};
	}
	spend(run, INT64_C(2) * relaxation->lanes->item_count + INT64_C(8) * count);
	sort_entries(run, leaders, count);
	for (int32_t l = 0; l < count && slope <= cut_prices; l++)
	{
		const Lead *lead = &relaxation->leads[leaders[l].index];

		slope += lead->most_gain + lead->least_cost;
		fraction = slope > cut_prices ? leaders[l].key : 1;
	}
	loss = (1 - fraction) * cut_prices;
	for (int32_t l = 0; l < count; l++)
	{
		const Lead *lead = &relaxation->leads[leaders[l].index];

		loss += MAX(fraction * lead->most_gain - (1 - fraction) * lead->least_cost, 0);
	}
	run_release(run, leaders);
	return loss;
}

/* Where only types that can run out have any gain, there are few routes to have it. */
static double
loss_by_vehicles(const Relaxation *relaxation)
{
	const Problem *problem = relaxation->lanes->problem;
	double loss = relaxation->singles_gain;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		loss += relaxation->most_gain[v] * MIN(problem->vehicles[v].available, problem->item_count);
	return loss;
}

/* A running sum in a knapsack errs by a few ulps for each item that passed through it. */
static double
rounding_error(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	double magnitude = 0;

	for (int32_t r = 0; r < master->row_count; r++)
		magnitude += master->prices[r] * fabs(master->strides[r].need);
	return magnitude * (1e-11 + 1e-15 * relaxation->lanes->item_count * 64);
}

double
relaxation_price(Pricing *pricing, bool thorough)
{
	Relaxation *relaxation = pricing->relaxation;
	const Master *master = relaxation->master;
	double value = relaxation_value(relaxation);
	double cut_prices = value;
	double bound;

	for (int32_t d = 0; d < relaxation->lanes->item_count; d++)
		relaxation->leads[d] = (Lead){0, INFINITY};
	memset(relaxation->most_gain, 0, sizeof(relaxation->most_gain));
	relaxation->singles_gain = 0;
	price_singles(relaxation);
	pricing->price(pricing, thorough);
	for (int32_t v = 0; v < relaxation->lanes->problem->vehicle_count; v++)
		if (relaxation->fleet_rows[v] != NONE)
			cut_prices -= master->prices[relaxation->fleet_rows[v]] *
						  master->strides[relaxation->fleet_rows[v]].need;
	bound = value - fmin(loss_by_leaders(relaxation, cut_prices), loss_by_vehicles(relaxation)) -
			rounding_error(relaxation);
	return relaxation->run->expired || !isfinite(bound) ? -INFINITY : bound;
}
