/*
 * vehicle_choice.c
 *	  A transportation problem of routes and types, solved by cancelling negative cycles.
 *
 * The graph has a node for each type, and one for all the idle vehicles.  An arc
 * from one type to another moves the route that loses least by it.
 */
#include "solver/model/vehicle_choice.h"

#include "solver/model/itinerary.h"

/* A step up in size counts as this fraction of the dearest route, which only settles ties. */
#define SIZE_PREMIUM 1e-13

/* The work that one call may do: this much, and more for each price in the table. */
#define LEAST_WORK 5000000
#define WORK_PER_PRICE 400

typedef struct Transfer
{
	double cost;
	int32_t row;
} Transfer;

typedef struct PriceTable
{
	Plan *plan;
	int32_t types; /* also the number of the idle vehicles' node */
	int32_t *routes;
	double *prices;      /* [row * types + type], with a row for each of `routes` */
	Transfer *transfers; /* [from * types + to] */
	double premium[MAX_VEHICLES];
	double tolerance;
} PriceTable;

static void
price_routes(PriceTable *table)
{
	Plan *plan = table->plan;
	const Problem *problem = plan->problem;
	int32_t *items = ALLOCATE(problem->run, int32_t, problem->driving ? problem->item_count : 0);
	Itinerary itinerary;

	for (int32_t row = 0; row < plan->route_count; row++)
	{
		int32_t route = table->routes[row];
		double *prices = table->prices + (size_t) row * table->types;

		if (problem->driving != NULL)
			itinerary_measure(&itinerary, plan, items, list_items(plan, route, items));
		else
			plan_zones_without(plan, route, NONE, itinerary.zones);
		for (int32_t v = 0; v < table->types; v++)
			prices[v] =
				problem->on_shifts & BIT(plan->routes[route].vehicle) ? INFINITY
				: problem->driving != NULL
					? itinerary_freight(&itinerary, v)
					: cargo_freight(problem, &plan->routes[route].cargo, itinerary.zones, v);
		prices[plan->routes[route].vehicle] = plan->routes[route].freight;
		table->tolerance = MAX(table->tolerance, plan->routes[route].freight);
		spend(problem->run, INT64_C(8) * table->types);
	}
	run_release(problem->run, items);
}

static void
rank_by_size(PriceTable *table)
{
	double step = SIZE_PREMIUM * (table->tolerance > 0 ? table->tolerance : 1);

	for (int32_t v = 0; v < table->types; v++)
		for (int32_t other = 0; other < table->types; other++)
			table->premium[v] += vehicle_is_smaller(table->plan->problem, other, v) ? step : 0;
	table->tolerance = step / 4;
	spend(table->plan->problem->run, (int64_t) table->types * table->types);
}

static double
transfer_cost(const PriceTable *table, int32_t row, int32_t from, int32_t to)
{
	const double *prices = table->prices + (size_t) row * table->types;

	return prices[to] - prices[from] + (table->premium[to] - table->premium[from]);
}

static void
move_route(const PriceTable *table, int32_t row, int32_t to)
{
	int32_t route = table->routes[row];

	plan_settle(table->plan, route, &table->plan->routes[route].cargo,
				(Quote){table->prices[(size_t) row * table->types + to], to});
}

/* The moves that need no other route to give way. */
static void
take_spare_vehicles(const PriceTable *table)
{
	const Plan *plan = table->plan;

	for (int32_t row = 0; row < plan->route_count; row++)
	{
		int32_t best = plan->routes[table->routes[row]].vehicle;

		for (int32_t v = 0; v < table->types; v++)
			if (plan->fleet_left[v] > 0 && transfer_cost(table, row, best, v) < -table->tolerance)
				best = v;
		if (best != plan->routes[table->routes[row]].vehicle)
			move_route(table, row, best);
		spend(plan->problem->run, INT64_C(2) * table->types);
	}
}

/* Finds the arcs out of these types afresh. */
static void
list_transfers(const PriceTable *table, uint64_t types)
{
	const Plan *plan = table->plan;

	FOR_EACH_BIT (from, types)
		for (int32_t to = 0; to < table->types; to++)
			table->transfers[from * table->types + to] = (Transfer){INFINITY, NONE};
	for (int32_t row = 0; row < plan->route_count; row++)
	{
		int32_t from = plan->routes[table->routes[row]].vehicle;
		Transfer *transfers = table->transfers + (size_t) from * table->types;

		for (int32_t to = 0; to < table->types && (types & BIT(from)); to++)
			if (transfer_cost(table, row, from, to) < transfers[to].cost)
				transfers[to] = (Transfer){transfer_cost(table, row, from, to), row};
		spend(plan->problem->run, 2 + (types & BIT(from) ? INT64_C(2) * table->types : 0));
	}
}

static double
arc_cost(const PriceTable *table, int32_t from, int32_t to)
{
	if (from == table->types)
		return 0;
	if (to == table->types)
		return table->plan->fleet_left[from] > 0 ? 0 : INFINITY;
	return table->transfers[from * table->types + to].cost;
}

/* Bellman and Ford.  Returns a node of a negative cycle, which `before` then traces, or NONE. */
static int32_t
find_cycle(const PriceTable *table, int32_t *before)
{
	int32_t nodes = table->types + 1;
	double distance[MAX_VEHICLES + 1] = {0};

	for (int32_t node = 0; node < nodes; node++)
		before[node] = NONE;
	for (int32_t round = 0; round <= nodes; round++)
	{
		int32_t node = NONE;

		for (int32_t from = 0; from < nodes; from++)
			for (int32_t to = 0; to < nodes; to++)
				if (distance[from] + arc_cost(table, from, to) < distance[to] - table->tolerance)
				{
					distance[to] = distance[from] + arc_cost(table, from, to);
					before[node = to] = from;
				}
		spend(table->plan->problem->run, INT64_C(2) * nodes * nodes);
		if (node == NONE)
			break;
		for (int32_t steps = 0; steps < nodes && node != NONE; steps++)
			node = before[node];
		if (node != NONE)
			return node;
	}
	return NONE;
}

static void
cancel_cycles(const PriceTable *table)
{
	Run *run = table->plan->problem->run;
	int64_t last_work =
		run->work + LEAST_WORK +
		(int64_t) (run->expired ? 0 : WORK_PER_PRICE) * table->plan->route_count * table->types;
	uint64_t stale = all_types(table->plan->problem);
	int32_t before[MAX_VEHICLES + 1];

	while (run->work < last_work)
	{
		int32_t start;
		int32_t to;

		list_transfers(table, stale);
		to = start = find_cycle(table, before);
		if (start == NONE)
			return;
		stale = 0;
		do
		{
			int32_t from = before[to];

			if (from != table->types && to != table->types)
			{
				move_route(table, table->transfers[from * table->types + to].row, to);
				stale |= BIT(from) | BIT(to);
			}
			to = from;
		} while (to != start);
	}
}

void
choose_vehicles(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	size_t types = (size_t) problem->vehicle_count;
	PriceTable table = {.plan = plan, .types = problem->vehicle_count};

	if (types == 1 || plan->route_count == 0)
		return;
	table.routes = list_routes(plan);
	table.prices = ALLOCATE(run, double, types * plan->route_count);
	table.transfers = ALLOCATE(run, Transfer, types * types);
	price_routes(&table);
	rank_by_size(&table);
	take_spare_vehicles(&table);
	if (problem->fleet_limited)
		cancel_cycles(&table);
	RELEASE(run, table.routes, table.prices, table.transfers);
}
