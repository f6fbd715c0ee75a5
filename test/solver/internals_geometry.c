/*
 * internals_geometry.c
 *	  Arcs, nearest neighbours and 3-opt, against brute force.
 */
#include <stdlib.h>

#include "solver/base/arc.h"
#include "solver/tours/three_opt.h"
#include "support/suite.h"
#include "support/test_host.h"

#define MOST_AZIMUTHS 9
#define MOST_POINTS 300

static int32_t
narrowest_by_trial(const int32_t *azimuths, int32_t count)
{
	int32_t narrowest = FULL_CIRCLE;

	for (int32_t start = 0; start < count; start++)
	{
		int32_t width = 0;

		for (int32_t i = 0; i < count; i++)
			width = MAX(width, (azimuths[i] - azimuths[start] + FULL_CIRCLE) % FULL_CIRCLE);
		narrowest = MIN(narrowest, width);
	}
	return narrowest;
}

static bool
holds_all(Arc arc, const int32_t *azimuths, int32_t count)
{
	for (int32_t i = 0; i < count; i++)
		if ((azimuths[i] - arc.start + FULL_CIRCLE) % FULL_CIRCLE > arc.width)
			return false;
	return true;
}

/* An arc may be too wide only where it says so, under any limit that its azimuths meet. */
static void
expect_sound(Arc arc, const int32_t *azimuths, int32_t count, int32_t least_limit)
{
	int32_t narrowest = narrowest_by_trial(azimuths, count);

	EXPECT(holds_all(arc, azimuths, count));
	EXPECT(arc.width == narrowest || arc_may_reopen(arc, MAX(narrowest, least_limit)));
}

static void
arcs_agree_with_brute_force(void)
{
	TestHost host;
	Run run;

	test_host_open(&host);
	run_start(&run, &host.host, 1, -1);
	for (int32_t trial = 0; trial < seed_count(100000); trial++)
	{
		int32_t count = 1 + random_below(&run, MOST_AZIMUTHS);
		int32_t from = random_below(&run, 24);
		int32_t spread = 1 + random_below(&run, 24);
		int32_t azimuths[MOST_AZIMUTHS];
		SortEntry entries[MOST_AZIMUTHS];
		Arc halves[2] = {EMPTY_ARC, EMPTY_ARC};
		Arc grown = EMPTY_ARC;
		Arc narrowest;
		Span span;

		set_context("trial %d", trial);
		for (int32_t i = 0; i < count; i++)
		{
			/* Multiples of 15 degrees, and their neighbours: 0, 120 and 180 degrees come up often.
			 */
			int32_t step = (from + random_below(&run, spread)) % 24;

			azimuths[i] = turned(step * 15 * ANGLE_PER_DEGREE, random_below(&run, 5) / 2 - 1);
			entries[i].key = azimuths[i];
			grown = arc_with(arc_with(grown, azimuths[i]), NO_AZIMUTH);
			halves[i % 2] = arc_with(halves[i % 2], azimuths[i]);
		}
		narrowest = arc_narrowest(&run, entries, count);
		EXPECT(narrowest.width == narrowest_by_trial(azimuths, count));
		expect_sound(narrowest, azimuths, count, 0);
		expect_sound(grown, azimuths, count, 0);
		expect_sound(arc_union(halves[0], halves[1]), azimuths, count, 0);
		span = span_open(narrowest);
		for (int32_t i = count / 2; i < count; i++)
			span_add(&span, azimuths[i]);
		expect_sound(span_close(span), azimuths + count / 2, count - count / 2, narrowest.width);
	}
	test_host_close(&host);
}

/* On a coarse grid, so that many points coincide. */
static void
scatter(Run *run, Point *points, int32_t count)
{
	int32_t side = 2 + random_below(run, 60);

	for (int32_t i = 0; i < count; i++)
		points[i] = (Point){random_below(run, side), random_below(run, side)};
}

static void
neighbours_are_the_nearest(void)
{
	TestHost host;
	Run run;

	test_host_open(&host);
	run_start(&run, &host.host, 2, -1);
	for (int32_t trial = 0; trial < seed_count(40); trial++)
	{
		int32_t count = 2 + random_below(&run, MOST_POINTS - 1);
		int32_t width = 1 + random_below(&run, MIN(count - 1, 12));
		Point points[MOST_POINTS];
		int32_t *neighbours;

		set_context("trial %d", trial);
		scatter(&run, points, count);
		neighbours = nearest_neighbours(&run, points, count, width);
		for (int32_t i = 0; i < count; i++)
		{
			SortEntry others[MOST_POINTS];

			for (int32_t j = 0; j < count; j++)
				others[j] =
					(SortEntry){j == i ? INFINITY : squared_distance(points[i], points[j]), j};
			sort_entries(&run, others, count);
			for (int32_t k = 0; k < width; k++)
				EXPECT(neighbours[i * width + k] != i &&
					   squared_distance(points[i], points[neighbours[i * width + k]]) ==
						   others[k].key);
		}
	}
	test_host_close(&host);
}

/* The most that any reconnection gains after cutting the edges that leave i, j and k. */
static double
best_gain(const Point *tour, int32_t count, int32_t i, int32_t j, int32_t k)
{
	Point ends[4] = {tour[i + 1], tour[j], tour[j + 1], tour[k]};
	int32_t ways[8][4] = {{0, 1, 2, 3}, {1, 0, 2, 3}, {0, 1, 3, 2}, {1, 0, 3, 2},
						  {2, 3, 0, 1}, {3, 2, 0, 1}, {2, 3, 1, 0}, {3, 2, 1, 0}};
	double lengths[8];
	double gain = 0;

	for (int32_t w = 0; w < 8; w++)
	{
		lengths[w] = point_distance(tour[i], ends[ways[w][0]]) +
					 point_distance(ends[ways[w][1]], ends[ways[w][2]]) +
					 point_distance(ends[ways[w][3]], tour[(k + 1) % count]);
		gain = MAX(gain, lengths[0] - lengths[w]);
	}
	return gain;
}

static void
no_three_edges_shorten_a_tour(void)
{
	TestHost host;
	Run run;

	test_host_open(&host);
	run_start(&run, &host.host, 3, -1);
	for (int32_t trial = 0; trial < seed_count(200); trial++)
	{
		int32_t count = 1 + random_below(&run, EXHAUSTIVE_TOUR);
		Point points[EXHAUSTIVE_TOUR];
		Point tour[EXHAUSTIVE_TOUR];
		int32_t order[EXHAUSTIVE_TOUR] = {0};
		uint64_t visited = 0;
		double gain = 0;

		set_context("trial %d", trial);
		scatter(&run, points, count);
		for (int32_t i = 0; i < count; i++)
			order[i] = i;
		three_opt(&run, points, order, count);
		for (int32_t i = 0; i < count; i++)
		{
			tour[i] = points[order[i]];
			visited |= BIT(order[i]);
		}
		for (int32_t k = 0; k < count; k++)
			for (int32_t j = 0; j < k; j++)
				for (int32_t i = 0; i < j; i++)
					gain = MAX(gain, best_gain(tour, count, i, j, k));
		EXPECT(order[0] == 0 && count_bits(visited) == count);
		EXPECT(gain < 1e-8);
	}
	test_host_close(&host);
}

int
main(void)
{
	RUN(arcs_agree_with_brute_force);
	RUN(neighbours_are_the_nearest);
	RUN(no_three_edges_shorten_a_tour);
	return suite_status();
}
