/*
 * geometry.c
 *	  Nearest neighbours by a k-d tree that is implicit in the order of an array, and the order
 *	  of points along a space-filling curve.
 */
#include "solver/base/geometry.h"

#define LEAF_SIZE 12
#define CURVE_BITS 16

typedef struct TreePoint
{
	Point point;
	int32_t index;
	bool splits_x; /* at the middle site of a range */
} TreePoint;

typedef struct Query
{
	const TreePoint *place; /* of the point in the tree */
	TreePoint from;
	SortEntry *nearest; /* sorted by squared distance */
	int32_t width;
	int64_t work;
} Query;

static inline double
coordinate(Point point, bool x)
{
	return x ? point.x : point.y;
}

/* Hoare's selection: no site before `middle` is greater, and none after it is less. */
static void
select_middle(Run *run, TreePoint *sites, int32_t count, int32_t middle, bool x)
{
	for (int32_t low = 0, high = count - 1; low < high;)
	{
		double pivot = coordinate(sites[low + random_below(run, high - low + 1)].point, x);
		int32_t i = low;
		int32_t j = high;

		spend(run, INT64_C(5) * (high - low));
		while (i <= j)
		{
			while (coordinate(sites[i].point, x) < pivot)
				i++;
			while (coordinate(sites[j].point, x) > pivot)
				j--;
			if (i <= j)
			{
				TreePoint swapped = sites[i];

				sites[i++] = sites[j];
				sites[j--] = swapped;
			}
		}
		if (j < middle)
			low = i;
		if (middle < i)
			high = j;
	}
}

static void
build_tree(Run *run, TreePoint *sites, int32_t count)
{
	Point low = {INFINITY, INFINITY};
	Point high = {-INFINITY, -INFINITY};
	int32_t middle = count / 2;
	bool x;

	if (count <= LEAF_SIZE || run->expired)
		return;
	for (int32_t i = 0; i < count; i++)
	{
		low = (Point){MIN(low.x, sites[i].point.x), MIN(low.y, sites[i].point.y)};
		high = (Point){MAX(high.x, sites[i].point.x), MAX(high.y, sites[i].point.y)};
	}
	x = high.x - low.x >= high.y - low.y;
	select_middle(run, sites, count, middle, x);
	sites[middle].splits_x = x;
	build_tree(run, sites, middle);
	build_tree(run, sites + middle + 1, count - middle - 1);
}

static void
consider(Query *query, const TreePoint *site)
{
	double squared = squared_distance(site->point, query->from.point);
	int32_t at = query->width - 1;

	query->work += 6;
	if (squared >= query->nearest[at].key || site->index == query->from.index)
		return;
	for (; at > 0 && query->nearest[at - 1].key > squared; at--)
		query->nearest[at] = query->nearest[at - 1];
	query->nearest[at] = (SortEntry){squared, site->index};
	query->work += 15 + query->width - at;
}

static void
search_tree(Query *query, const TreePoint *sites, int32_t count)
{
	const TreePoint *middle = sites + count / 2;
	const TreePoint *halves[2] = {sites, middle + 1};
	int32_t counts[2] = {count / 2, count - count / 2 - 1};
	double beyond;
	bool near;

	if (count <= LEAF_SIZE)
	{
		for (int32_t i = 0; i < count; i++)
			consider(query, &sites[i]);
		return;
	}
	beyond = coordinate(query->from.point, middle->splits_x) -
			 coordinate(middle->point, middle->splits_x);

	/*
	 * On a tie, stay on the point's own side, so that many points at one address are well linked.
	 */
	near = beyond == 0 ? query->place > middle : beyond > 0;
	search_tree(query, halves[near], counts[near]);
	consider(query, middle);
	if (beyond * beyond < query->nearest[query->width - 1].key)
		search_tree(query, halves[!near], counts[!near]);
}

int32_t *
nearest_neighbours(Run *run, const Point *points, int32_t count, int32_t width)
{
	int32_t *neighbours = ALLOCATE(run, int32_t, (size_t) count * width);
	TreePoint *sites = ALLOCATE(run, TreePoint, count);
	SortEntry *nearest = ALLOCATE(run, SortEntry, width);

	for (int32_t i = 0; i < count; i++)
		sites[i] = (TreePoint){points[i], i, false};
	build_tree(run, sites, count);
	for (int32_t i = 0; i < count && width > 0 && !run->expired; i++)
	{
		Query query = {&sites[i], sites[i], nearest, width, 0};

		for (int32_t k = 0; k < width; k++)
			nearest[k].key = INFINITY;
		search_tree(&query, sites, count);
		for (int32_t k = 0; k < width; k++)
			neighbours[(size_t) sites[i].index * width + k] = nearest[k].index;
		spend(run, query.work);
	}
	RELEASE(run, sites, nearest);
	if (!run->expired)
		return neighbours;
	run_release(run, neighbours);
	return NULL;
}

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

void
order_along_curve(Run *run, const Point *points, int32_t count, int32_t *order)
{
	SortEntry *entries = RESERVE(run, SortEntry, count);
	Point low = {INFINITY, INFINITY};
	double size = 0;

	for (int32_t i = 0; i < count; i++)
		low = (Point){MIN(low.x, points[i].x), MIN(low.y, points[i].y)};
	for (int32_t i = 0; i < count; i++)
		size = MAX(size, MAX(points[i].x - low.x, points[i].y - low.y));
	for (int32_t i = 0; i < count; i++)
	{
		entries[i] = (SortEntry){
			size > 0 ? curve_position((points[i].x - low.x) / size, (points[i].y - low.y) / size)
					 : 0,
			i};
		spend(run, 50);
	}
	sort_entries(run, entries, count);
	for (int32_t i = 0; i < count; i++)
		order[i] = entries[i].index;
	run_release(run, entries);
}
