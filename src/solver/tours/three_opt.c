/*
 * three_opt.c
 *	  Lin's 3-opt on a closed tour of points.
 *
 * An exchange that shortens the tour can be walked, removing and adding edges in turn, so that
 * every partial sum gains.  Each new edge therefore goes to a near neighbour, and the search
 * over neighbours stops at the first that is too far.
 */
#include "solver/tours/three_opt.h"

#define NEIGHBOURS 10

/* Reversing part of an array takes linear time, so a very long tour gets only local exchanges. */
#define LONGEST_REVERSAL 2000

typedef struct CyclicTour
{
	Run *run;
	const Point *points;
	int32_t count;
	int32_t *order;
	int32_t *position;
	int32_t width;
	int32_t *neighbours;
	bool *active; /* points whose edges changed since they were last tried */
	double least_gain;
} CyclicTour;

static double
edge(const CyclicTour *tour, int32_t a, int32_t b)
{
	return point_distance(tour->points[a], tour->points[b]);
}

/* An edge is named by the position that it leaves.  This is the one on a side of a point. */
static int32_t
edge_beside(const CyclicTour *tour, int32_t point, bool forward)
{
	int32_t at = tour->position[point];

	return forward ? at : (at == 0 ? tour->count : at) - 1;
}

static int32_t
head_of(const CyclicTour *tour, int32_t edge_at)
{
	return tour->order[edge_at + 1 == tour->count ? 0 : edge_at + 1];
}

static int32_t
beside(const CyclicTour *tour, int32_t point, bool forward)
{
	int32_t at = edge_beside(tour, point, forward);

	return forward ? head_of(tour, at) : tour->order[at];
}

static void
reverse(CyclicTour *tour, int32_t first, int32_t last)
{
	spend(tour->run, INT64_C(2) * (last - first + 1));
	for (; first < last; first++, last--)
	{
		int32_t a = tour->order[first];
		int32_t b = tour->order[last];

		tour->order[first] = b;
		tour->order[last] = a;
		tour->position[b] = first;
		tour->position[a] = last;
	}
}

/*
 * Cuts three edges, of which two may be the same, and joins the pieces in the best of all ways:
 * either piece between the cuts may turn round, and they may change places.
 */
static bool
reconnect(CyclicTour *tour, int32_t cut1, int32_t cut2, int32_t cut3)
{
	int32_t i = MIN(cut1, MIN(cut2, cut3));
	int32_t k = MAX(cut1, MAX(cut2, cut3));
	int32_t j = cut1 + cut2 + cut3 - i - k;
	int32_t ends[6] = {tour->order[i],   head_of(tour, i), tour->order[j],
					   head_of(tour, j), tour->order[k],   head_of(tour, k)};
	double lengths[8];
	int32_t best = 0;

	if (k - i > LONGEST_REVERSAL || i == k)
		return false;
	spend(tour->run, 80);
	if (i == j || j == k)
	{
		if (edge(tour, ends[0], ends[4]) + edge(tour, ends[1], ends[5]) + tour->least_gain >=
			edge(tour, ends[0], ends[1]) + edge(tour, ends[4], ends[5]))
			return false;
		reverse(tour, i + 1, k);
	}
	else
	{
		for (int32_t way = 0; way < 8; way++)
		{
			int32_t turn1 = way & 1;
			int32_t turn2 = (way >> 1) & 1;
			int32_t path[4] = {ends[1 + turn1], ends[2 - turn1], ends[3 + turn2], ends[4 - turn2]};
			int32_t flip = (way & 4) ? 3 : 0;

			lengths[way] = edge(tour, ends[0], path[flip]) + edge(tour, path[1], path[2]) +
						   edge(tour, path[3 - flip], ends[5]);
			if (lengths[way] + tour->least_gain < lengths[best])
				best = way;
		}
		if (best == 0)
			return false;
		if (best & 1)
			reverse(tour, i + 1, j);
		if (best & 2)
			reverse(tour, j + 1, k);
		if (best & 4)
			reverse(tour, i + 1, k);
	}
	for (int32_t end = 0; end < 6; end++)
		tour->active[ends[end]] = true;
	return true;
}

/* With two edges cut and one added for `gain`, tries each third cut near the loose end t4. */
static bool
try_third_cut(CyclicTour *tour, int32_t t1, int32_t t4, double gain, int32_t cut1, int32_t cut2)
{
	const int32_t *neighbours = tour->neighbours + (size_t) t4 * tour->width;

	for (int32_t k = 0; k < tour->width; k++)
	{
		int32_t t5 = neighbours[k];
		double left = gain - edge(tour, t4, t5);

		if (left <= 0)
			break;
		spend(tour->run, 25);
		for (int32_t side = 0; side < 2; side++)
		{
			int32_t t6 = beside(tour, t5, side);

			if (left + edge(tour, t5, t6) - edge(tour, t6, t1) > tour->least_gain &&
				reconnect(tour, cut1, cut2, edge_beside(tour, t5, side)))
				return true;
		}
	}
	return false;
}

static bool
improve_at(CyclicTour *tour, int32_t t2, bool forward)
{
	const int32_t *neighbours = tour->neighbours + (size_t) t2 * tour->width;
	int32_t t1 = beside(tour, t2, forward);
	int32_t cut1 = edge_beside(tour, t2, forward);

	for (int32_t k = 0; k < tour->width; k++)
	{
		int32_t t3 = neighbours[k];
		double left = edge(tour, t1, t2) - edge(tour, t2, t3);

		spend(tour->run, 25);
		if (left <= 0)
			break;
		for (int32_t side = 0; side < 2; side++)
		{
			int32_t t4 = beside(tour, t3, side);
			int32_t cut2 = edge_beside(tour, t3, side);
			double gain = left + edge(tour, t3, t4);

			if (gain - edge(tour, t4, t1) > tour->least_gain && reconnect(tour, cut1, cut2, cut2))
				return true;
			if (try_third_cut(tour, t1, t4, gain, cut1, cut2))
				return true;
		}
	}
	return false;
}

void
three_opt(Run *run, const Point *points, int32_t *order, int32_t count)
{
	CyclicTour tour = {.run = run, .points = points, .count = count, .order = order};
	bool exhaustive = count <= EXHAUSTIVE_TOUR;
	bool improved = true;

	if (count < 4 || run->expired)
		return;
	tour.width = exhaustive ? count - 1 : NEIGHBOURS;
	tour.neighbours = nearest_neighbours(run, points, count, tour.width);
	tour.position = ALLOCATE(run, int32_t, count);
	tour.active = ALLOCATE(run, bool, count);
	for (int32_t at = 0; at < count; at++)
	{
		tour.position[order[at]] = at;
		tour.active[at] = true;
		tour.least_gain = MAX(tour.least_gain, 1e-12 * (fabs(points[at].x) + fabs(points[at].y)));
	}
	while (improved && !run->expired)
	{
		improved = false;
		for (int32_t point = 0; point < count && !run->expired; point++)
		{
			if (!tour.active[point] && !exhaustive)
				continue;
			tour.active[point] = false;
			while (improve_at(&tour, point, true) || improve_at(&tour, point, false))
				improved = true;
		}
		spend(run, count);
	}
	RELEASE(run, tour.neighbours, tour.position, tour.active);
}
