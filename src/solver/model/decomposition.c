/*
 * decomposition.c
 *	  Recursive bisection of duties and unrouted items, by their polar coordinates.
 */
#include "solver/model/decomposition.h"

/* A part is cut by angle while it is wider than a random number of angle limits in this range. */
#define LEAST_WIDTH 1.5
#define MOST_WIDTH 3.5

/* A duty, or an item on no route. */
typedef struct Element
{
	double azimuth; /* of its centre, in turns */
	double distance;
	int32_t member; /* the first route, or the complement of the item */
	int32_t routes;
	int32_t items;
} Element;

typedef struct Bisection
{
	const Plan *plan;
	const Element *elements;
	int32_t most_routes;
	int32_t most_items;
	double origin; /* the azimuth of the first cut */
	Decomposition result;
	int32_t routes_placed;
	int32_t unrouted_placed;
} Bisection;

static double
azimuth_of(Point point)
{
	return atan2(point.x, point.y) / (2 * M_PI) + 1;
}

static Element
duty_element(const Plan *plan, int32_t first)
{
	Element element = {.member = first};
	Point sum = DEPOT_POINT;

	for (int32_t route = first; route != NONE; route = plan->routes[route].next_trip)
	{
		FOR_EACH_ITEM (item, plan, route)
			sum = (Point){sum.x + item_point(plan->problem, item).x,
						  sum.y + item_point(plan->problem, item).y};
		element.distance = MAX(element.distance, plan->routes[route].cargo.distance);
		element.items += plan->routes[route].count;
		element.routes++;
	}
	element.azimuth = azimuth_of(sum);
	spend(plan->problem->run, 40 + INT64_C(8) * element.items);
	return element;
}

/* It has no items unless this is the first of those that must ride together, and none rides. */
static Element
unrouted_element(const Plan *plan, int32_t item)
{
	const Problem *problem = plan->problem;
	Element element = {azimuth_of(item_point(problem, item)), problem->items[item].distance, ~item,
					   0, 1};

	spend(problem->run, 40);
	for (int32_t mate = next_mate(problem, item); mate != item; mate = next_mate(problem, mate))
	{
		if (mate < item || plan->route_of[mate] != NONE)
			return (Element){0};
		element.items++;
	}
	return element;
}

static void
add_part(Bisection *bisection, const SortEntry *entries, int32_t count, int32_t items)
{
	Decomposition *result = &bisection->result;
	int32_t *routes = result->routes + bisection->routes_placed;
	int32_t *unrouted = result->unrouted + bisection->unrouted_placed;
	Part part = {0, routes, 0, unrouted, items};

	for (int32_t i = 0; i < count; i++)
	{
		int32_t member = bisection->elements[entries[i].index].member;

		if (member < 0)
			unrouted[part.unrouted_count++] = ~member;
		for (; member >= 0; member = bisection->plan->routes[member].next_trip)
			routes[part.route_count++] = member;
	}
	bisection->routes_placed += part.route_count;
	bisection->unrouted_placed += part.unrouted_count;
	result->parts[result->count++] = part;
}

/*
 * Where only the farthest stop counts, routes trade with others of their length that the angle
 * limit allows.  Where the way counts, they trade with those in their direction, until the wedge is
 * several times as long as it is wide.
 */
static void
set_keys(const Bisection *bisection, SortEntry *entries, int32_t count, bool outermost)
{
	const Problem *problem = bisection->plan->problem;
	double widths = LEAST_WIDTH + (MOST_WIDTH - LEAST_WIDTH) * random_fraction(problem->run);
	double low[2] = {INFINITY, INFINITY};
	double high[2] = {0, 0};
	double turns;
	double shift;

	for (int32_t i = 0; i < count; i++)
	{
		const Element *element = &bisection->elements[entries[i].index];
		double polar[2] = {fmod(element->azimuth + bisection->origin, 1), element->distance};

		entries[i].key = polar[0];
		for (int32_t axis = 0; axis < 2; axis++)
		{
			low[axis] = MIN(low[axis], polar[axis]);
			high[axis] = MAX(high[axis], polar[axis]);
		}
		spend(problem->run, 20);
	}
	turns = high[0] - low[0];
	if (turns * FULL_CIRCLE > widths * problem->max_angle ||
		(problem->driving != NULL && 2 * M_PI * turns * high[1] * widths > high[1] - low[1]))
		return;

	/* A first cut at the median would always part the same routes, so it takes out a band. */
	shift = outermost ? random_fraction(problem->run) * (high[1] - low[1]) + low[1] : 0;
	for (int32_t i = 0; i < count; i++)
	{
		double distance = bisection->elements[entries[i].index].distance *
						  (1 + 0.02 * random_fraction(problem->run));

		entries[i].key = distance < shift ? distance + 2 * high[1] : distance;
	}
}

static void
bisect(Bisection *bisection, SortEntry *entries, int32_t count, double most_parts, bool outermost)
{
	int32_t routes = 0;
	int32_t items = 0;
	int32_t before = 0;
	int32_t cut = 0;
	double parts;

	for (int32_t i = 0; i < count; i++)
	{
		routes += bisection->elements[entries[i].index].routes;
		items += bisection->elements[entries[i].index].items;
	}
	parts =
		ceil(MAX((double) routes / bisection->most_routes, (double) items / bisection->most_items));
	parts = most_parts < INFINITY ? most_parts : parts;
	if (parts <= 1 || count == 1)
	{
		add_part(bisection, entries, count, items);
		return;
	}
	set_keys(bisection, entries, count, outermost);
	sort_entries(bisection->plan->problem->run, entries, count);
	do
		before += bisection->elements[entries[cut++].index].items;
	while (cut < count - 1 && before < items * floor(parts / 2) / parts);
	bisect(bisection, entries, cut, floor(most_parts / 2), false);
	bisect(bisection, entries + cut, count - cut, ceil(most_parts / 2), false);
}

/* A finite number of parts overrules the limits on their size. */
static Decomposition
cut_plan(const Plan *plan, int32_t most_routes, int32_t most_items, double parts)
{
	Run *run = plan->problem->run;
	int32_t most = plan->route_count + plan->routes[NONE].count;
	Element *elements = RESERVE(run, Element, most);
	SortEntry *entries = RESERVE(run, SortEntry, most);
	Bisection bisection = {.plan = plan,
						   .elements = elements,
						   .most_routes = MAX(most_routes, 1),
						   .most_items = MAX(most_items, 1),
						   .origin = random_fraction(run),
						   .result = {0, RESERVE(run, Part, most),
									  RESERVE(run, int32_t, plan->route_count),
									  RESERVE(run, int32_t, plan->routes[NONE].count)}};
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0 && plan->routes[route].duty_place.trip <= 1)
			elements[count++] = duty_element(plan, route);
	FOR_EACH_ITEM (item, plan, NONE)
	{
		elements[count] = unrouted_element(plan, item);
		count += elements[count].items > 0;
	}
	for (int32_t i = 0; i < count; i++)
		entries[i] = (SortEntry){0, i};
	if (count > 0)
		bisect(&bisection, entries, count, parts, true);
	RELEASE(run, elements, entries);
	return bisection.result;
}

Decomposition
decompose(const Plan *plan, int32_t most_routes, int32_t most_items)
{
	return cut_plan(plan, most_routes, most_items, INFINITY);
}

Decomposition
decompose_evenly(const Plan *plan, int32_t parts)
{
	return cut_plan(plan, INT32_MAX, INT32_MAX, parts);
}

void
decomposition_free(Run *run, Decomposition *decomposition)
{
	RELEASE(run, decomposition->parts, decomposition->routes, decomposition->unrouted);
}
