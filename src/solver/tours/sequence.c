/*
 * sequence.c
 *	  The visiting order of each route.
 */
#include "solver/tours/sequence.h"

#include "solver/tours/three_opt.h"

#define CURVE_BITS 16

/* The depot is door 0, and a route's stops are the doors after it. */
typedef struct Doors
{
	int32_t count;
	Point *points;
	int32_t *last_item;
	int32_t *earlier_item; /* for each item: another at its door, or NONE */
	int32_t *door_of;      /* for each stop; 0 between routes */
	int32_t *tour;
	SortEntry *along_curve;
} Doors;

/* How far along a Hilbert curve through the unit square the point lies. */
static double
curve_position(double unit_x, double unit_y)
{
	uint32_t x = (uint32_t) (unit_x * ((1 << CURVE_BITS) - 1));
	uint32_t y = (uint32_t) (unit_y * ((1 << CURVE_BITS) - 1));
	uint32_t position = 0;

	for (int32_t bit = CURVE_BITS - 1; bit >= 0; bit--)
	{
		uint32_t east = (x >> bit) & 1;
		uint32_t north = (y >> bit) & 1;

		position = position << 2 | east << 1 | (east ^ north);
		if (!north)
		{
			uint32_t old_x = x;

			x = east ? ~y : y;
			y = east ? ~old_x : old_x;
		}
	}
	return position;
}

static void
follow_curve(Run *run, Doors *doors)
{
	Point low = doors->points[1];
	double size = 0;

	for (int32_t door = 1; door < doors->count; door++)
		low = (Point){MIN(low.x, doors->points[door].x), MIN(low.y, doors->points[door].y)};
	for (int32_t door = 1; door < doors->count; door++)
		size = MAX(size, MAX(doors->points[door].x - low.x, doors->points[door].y - low.y));
	if (size == 0)
		return;
	for (int32_t door = 1; door < doors->count; door++)
	{
		Point point = doors->points[door];

		doors->along_curve[door - 1] =
			(SortEntry){curve_position((point.x - low.x) / size, (point.y - low.y) / size), door};
		spend(run, 50);
	}
	sort_entries(run, doors->along_curve, doors->count - 1);
	for (int32_t at = 1; at < doors->count; at++)
		doors->tour[at] = doors->along_curve[at - 1].index;
}

static void
list_doors(const Plan *plan, int32_t route, Doors *doors)
{
	const Problem *problem = plan->problem;

	doors->count = 1;
	FOR_EACH_ITEM (item, plan, route)
	{
		int32_t *door = &doors->door_of[problem->items[item].stop];

		if (*door == 0)
		{
			*door = doors->count++;
			doors->points[*door] = item_point(problem, item);
			doors->last_item[*door] = NONE;
			doors->tour[*door] = *door;
		}
		doors->earlier_item[item] = doors->last_item[*door];
		doors->last_item[*door] = item;
		spend(problem->run, 30);
	}
}

/* Moves the doors that are at the depot itself to the front, and returns where the others begin. */
static int32_t
serve_depot_first(Doors *doors)
{
	int32_t first = doors->count;

	for (int32_t at = doors->count - 1; at > 0; at--)
	{
		int32_t door = doors->tour[at];

		if (squared_distance(doors->points[door], DEPOT_POINT) == 0)
			continue;
		doors->tour[at] = doors->tour[--first];
		doors->tour[first] = door;
	}
	return first;
}

/*
 * A tour is as long either way round, so it goes the way in which its quantity rides less far, or
 * failing that its visits come sooner.
 */
static void
unload_sooner(const Problem *problem, Doors *doors)
{
	double way = 0;
	double quantity = 0;
	double carried = 0; /* each quantity times its way, as `visited` is for each visit */
	double visited = 0;
	int32_t first = serve_depot_first(doors);
	double lead;

	for (int32_t at = first; at < doors->count; at++)
	{
		int32_t door = doors->tour[at];

		way += point_distance(doors->points[doors->tour[at - 1]], doors->points[door]);
		visited += way;
		for (int32_t item = doors->last_item[door]; item != NONE; item = doors->earlier_item[item])
		{
			quantity += (double) problem->items[item].quantity;
			carried += (double) problem->items[item].quantity * way;
			spend(problem->run, 10);
		}
	}
	way += point_distance(doors->points[doors->tour[doors->count - 1]], DEPOT_POINT);
	lead = 2 * carried - quantity * way;
	if (fabs(lead) <= 1e-9 * quantity * way)
		lead = 2 * visited - (doors->count - first) * way * (1 + 1e-9);
	for (int32_t a = first, b = doors->count - 1; lead > 0 && a < b; a++, b--)
	{
		int32_t door = doors->tour[a];

		doors->tour[a] = doors->tour[b];
		doors->tour[b] = door;
	}
}

static void
sequence_route(Plan *plan, int32_t route, Doors *doors, bool afresh)
{
	const Problem *problem = plan->problem;

	list_doors(plan, route, doors);
	if (afresh && doors->count > 3)
		follow_curve(problem->run, doors);
	three_opt(problem->run, doors->points, doors->tour, doors->count);
	unload_sooner(problem, doors);
	for (int32_t at = doors->count - 1; at > 0; at--)
		for (int32_t item = doors->last_item[doors->tour[at]]; item != NONE;
			 item = doors->earlier_item[item])
		{
			doors->door_of[problem->items[item].stop] = 0;
			plan_move(plan, item, route);
			spend(problem->run, 20);
		}
}

static void
sequence_some(Plan *plan, const bool *changed)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t most = 0;
	Doors doors;

	for (int32_t route = 0; route < plan->route_limit; route++)
		most = MAX(most, plan->routes[route].count);
	doors = (Doors){.points = ALLOCATE(run, Point, most + 1),
					.last_item = ALLOCATE(run, int32_t, most + 1),
					.earlier_item = ALLOCATE(run, int32_t, problem->item_count),
					.door_of = ALLOCATE(run, int32_t, problem->stop_count),
					.tour = ALLOCATE(run, int32_t, most + 1),
					.along_curve = ALLOCATE(run, SortEntry, most)};
	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0 && (changed == NULL || changed[route]))
			sequence_route(plan, route, &doors, changed == NULL);
	RELEASE(run, doors.points, doors.last_item, doors.earlier_item, doors.door_of, doors.tour,
			doors.along_curve);
}

void
sequence_routes(Plan *plan)
{
	sequence_some(plan, NULL);
}

void
resequence_routes(Plan *plan, const bool *changed)
{
	sequence_some(plan, changed);
}
