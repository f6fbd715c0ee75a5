/*
 * classes.c
 *	  The classes of route that q-routes are priced for.
 */
#include "solver/bound/qroutes/classes.h"

/* A batch may take no more memory than this many labels do. */
#define MOST_LABELS 6e5

static void
add_limit(RouteClass *class, Use use, double room, double total)
{
	if (room < total)
		class->limits[class->limit_count++] = (UseLimit){use, room * (1 + SIZE_ERROR), 0};
}

static void
add_bill(RouteClass *class, Use use, double room, double price)
{
	if (room == 0 && class->spare == 0)
		class->prices[use] += price;
	else if (price > 0)
		class->limits[class->limit_count++] = (UseLimit){use, room, price};
}

static RouteClass
make_class(const Graph *graph, int32_t v, Charge charge)
{
	const Discretisation *discrete = graph->discrete;
	const Problem *problem = &discrete->problem;
	const Vehicle *vehicle = &problem->vehicles[v];
	const DutyBound *duty = &graph->relaxation->duties[v];
	double empty = charge.haul + charge.rate * vehicle->minimum_quantity;
	RouteClass class = {.vehicle = v,
						.ends = problem->driving->closes,
						.base = MAX(empty, vehicle->minimum_freight),
						.prices[USE_TIME] = duty->per_second};

	class.spare = class.base - empty;
	class.base = least_rounded(problem, class.base) + duty->per_trip;
	if (discrete->by_time || discrete->tick != (double) common_size(problem, false))
		add_limit(&class, USE_QUANTITY, (double) vehicle->capacity,
				  (double) problem->total_quantity);
	add_limit(&class, USE_VOLUME, (double) vehicle->volume, (double) MAX_LOAD);
	add_limit(&class, USE_STOPS, vehicle->max_stops, problem->item_count);
	add_limit(&class, USE_LENGTH, problem->driving->drivers[v].max_length + LENGTH_TOLERANCE,
			  INFINITY);
	if (problem->timings != NULL)
		add_limit(&class, USE_TIME, duty->longest + TIME_TOLERANCE * (problem->item_count + 1),
				  INFINITY);
	add_bill(&class, USE_QUANTITY, vehicle->minimum_quantity, charge.rate);
	add_bill(&class, USE_STOPS, vehicle->free_stops, vehicle->cost_per_stop);
	add_bill(&class, USE_LENGTH, 0, vehicle->cost_per_km_driven);
	return class;
}

/* Unless the ticks count the load, far routes must not share its multiplier with near ones. */
static double
level_key(const Graph *graph, int32_t vehicle, const Level *level)
{
	const Domains *domains = graph->relaxation->domains;
	double per_km = domains->problem->vehicles[vehicle].cost_per_km_driven;

	return level->charge.haul + level->charge.rate * domains->capacity[vehicle][QUANTITY] +
		   (graph->discrete->by_time ? per_km * level->reach / 2 : 0);
}

/* The latest departure from which a route could reach its longest within the day; or 0. */
static double
last_bound_departure(const Graph *graph, int32_t vehicle)
{
	const Discretisation *discrete = graph->discrete;
	double opens = discrete->problem.driving->opens;
	double longest = graph->relaxation->duties[vehicle].longest;

	if (!discrete->by_time || longest >= SHORT_DUTY * (discrete->horizon - opens))
		return 0;
	return fmin(discrete->last_start, discrete->horizon - SHORT_DUTY * longest);
}

/* A route that leaves within one span ends within its longest duration of that span's end. */
static void
add_departures(const Graph *graph, RouteClasses *list, RouteClass class, int32_t spans)
{
	double opens = graph->discrete->problem.driving->opens;
	double span = (last_bound_departure(graph, class.vehicle) - opens) / spans;

	for (int32_t s = 0; s < spans; s++)
	{
		RouteClass *added = &list->classes[list->count++];

		*added = class;
		added->leaves = s > 0 ? opens + s * span : 0;
		if (s + 1 < spans)
			added->ends = fmin(class.ends, opens + (s + 1) * span +
											   graph->relaxation->duties[class.vehicle].longest);
	}
}

static void
add_classes(const Graph *graph, RouteClasses *list, int32_t vehicle, int32_t clique, int32_t most)
{
	const Relaxation *relaxation = graph->relaxation;
	const Ranking *ranking = &relaxation->rankings[vehicle];
	const Level *levels = ranking->levels;
	double spread = level_key(graph, vehicle, &levels[ranking->level_count - 1]) -
					level_key(graph, vehicle, levels);
	bool hauls_differ = levels[ranking->level_count - 1].charge.haul - levels->charge.haul >
						CLASS_WIDTH * relaxation->route_cost;
	int32_t spans =
		last_bound_departure(graph, vehicle) <= graph->discrete->problem.driving->opens
			? 1
			: MIN(hauls_differ ? MAX(most / MOST_HAUL_CLASSES, 1) : most, DEPARTURE_CLASSES);
	int32_t runs = most / spans;
	double width = fmax(CLASS_WIDTH * relaxation->route_cost, spread / runs);

	for (int32_t first = 0, end = 0; first < ranking->level_count; first = end)
	{
		double last_key =
			--runs == 0 ? INFINITY : level_key(graph, vehicle, &levels[first]) + width;
		Charge least = levels[first].charge;
		RouteClass class;

		for (; end < ranking->level_count && level_key(graph, vehicle, &levels[end]) <= last_key;
			 end++)
			least = (Charge){MIN(least.haul, levels[end].charge.haul),
							 MIN(least.rate, levels[end].charge.rate)};
		class = make_class(graph, vehicle, least);
		class.clique = clique;
		class.level = end - 1;
		add_departures(graph, list, class, spans);
		spend(relaxation->run, 100 * spans + 10 * (end - first));
	}
}

static bool
drive_alike(const Problem *problem, int32_t a, int32_t b)
{
	const Driver *drivers = problem->driving->drivers;

	return problem->timings == NULL ||
		   (drivers[a].speed == drivers[b].speed && drivers[a].stop_time == drivers[b].stop_time);
}

/* Its farthest item, where that is its dearest. */
static inline int32_t
last_item(const Relaxation *relaxation, const RouteClass *class)
{
	const Ranking *ranking = &relaxation->rankings[class->vehicle];

	return ranking->items[ranking->levels[class->level].end - 1];
}

/* Adds what a batch takes.  Its first class has the largest vehicle. */
static void
estimate_batch(const Graph *graph, RouteClasses *list, const RouteClass *first, int32_t count)
{
	const Relaxation *relaxation = graph->relaxation;
	double labels = 0;
	double vertices = 0;
	double quick = 0;

	for (int32_t v = 0; v < graph->count; v++)
	{
		const DomainItem *item = &relaxation->domains->items[graph->vertices[v].item];
		int32_t own = count_labels(graph, first->vehicle, v);
		bool carried = false;

		for (const RouteClass *class = first; class < first + count; class ++)
			carried |= (item->cliques & BIT(class->clique)) && item_fits(item, class->vehicle) &&
					   (relaxation->domains->problem->zoned != 0 ||
						graph->vertices[v].item <= last_item(relaxation, class));
		labels += own;
		vertices += carried;
		quick += carried *
				 (1000 + 40 * count + own * (80 + 20.0 * (v - graph->vertices[v].first_of_stop)));
	}
	spend(relaxation->run, INT64_C(50) * graph->count);
	list->quick_seconds += labels > MOST_LABELS ? INFINITY : quick * SECONDS_PER_WORK;
	list->thorough_seconds +=
		(3 * quick + vertices * vertices * (20 + 3 * count)) * SECONDS_PER_WORK;
}

RouteClasses
list_classes(const Graph *graph, int32_t most, double seconds)
{
	const Relaxation *relaxation = graph->relaxation;
	const Domains *domains = relaxation->domains;
	const Problem *problem = domains->problem;
	int32_t pairs = domains->clique_count * problem->vehicle_count;
	int32_t each = MIN(most, MAX_VEHICLES * MAX_CATEGORIES / pairs);
	RouteClasses list = {.classes = RESERVE(relaxation->run, RouteClass, each * pairs)};
	SortEntry by_size[MAX_VEHICLES];

	sort_by_size(domains, by_size);
	for (int32_t i = 0; i < problem->vehicle_count; i++)
		for (int32_t clique = 0; clique < domains->clique_count; clique++)
			if ((graph->vehicles & BIT(by_size[i].index)) &&
				relaxation->rankings[by_size[i].index].level_count > 0)
				add_classes(graph, &list, by_size[i].index, clique, each);
	for (int32_t first = 0, end = 1; first < list.count && list.quick_seconds <= seconds;
		 first = end++)
	{
		for (; end < MIN(first + BATCH, list.count) &&
			   drive_alike(problem, list.classes[first].vehicle, list.classes[end].vehicle);
			 end++)
			list.classes[end].joins = true;
		estimate_batch(graph, &list, &list.classes[first], end - first);
	}
	return list;
}
