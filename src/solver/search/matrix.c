/*
 * matrix.c
 *	  Tables the roads, and ranks each item's neighbours.
 */
#include "solver/search/matrix.h"
#include "solver/search/tuning.h"

Road
matrix_compute(const Matrix *matrix, int32_t from, int32_t to)
{
	const Driving *driving = matrix->problem->driving;
	Road road = {0, 0};

	if (to != OPEN_END_ROW && from != to)
		road = road_between(driving, matrix->stop_at[from], matrix->stop_at[to]);
	spend(matrix->problem->run, driving->site_count > 0 ? 20 : 4);
	return road_is_blocked(road) ? (Road){matrix->blocked_length, 0} : road;
}

static void
enter_road(const Matrix *matrix, int32_t direction, size_t cell, Road road)
{
	matrix->lengths[direction][cell] = road.length;
	if (matrix->durations[direction] != NULL)
		matrix->durations[direction][cell] = road.duration;
}

void
matrix_fill(const Matrix *matrix, int32_t row, int32_t other)
{
	enter_road(matrix, LEAVING, other, matrix_compute(matrix, row, other));
	enter_road(matrix, ARRIVING, other, matrix_compute(matrix, other, row));
}

/* A step reads the cells of a few nearby routes, which then share lines of the cache. */
static void
number_rows(Matrix *matrix)
{
	const Problem *problem = matrix->problem;
	Point *points = RESERVE(problem->run, Point, problem->stop_count);

	matrix->size = problem->stop_count + 2;
	matrix->row_of = RESERVE(problem->run, int32_t, problem->stop_count);
	matrix->stop_at = RESERVE(problem->run, int32_t, matrix->size);
	matrix->locations = RESERVE(problem->run, Location, matrix->size);
	matrix->stop_at[DEPOT_ROW] = matrix->stop_at[OPEN_END_ROW] = DEPOT;
	for (int32_t stop = 0; stop < problem->stop_count; stop++)
		points[stop] = (Point){problem->stops[stop].x, problem->stops[stop].y};
	order_along_curve(problem->run, points, problem->stop_count, matrix->stop_at + 2);
	for (int32_t row = 2; row < matrix->size; row++)
		matrix->row_of[matrix->stop_at[row]] = row;
	for (int32_t row = 0; row < matrix->size; row++)
		matrix->locations[row] = *location_of(problem->driving, matrix->stop_at[row]);
	run_release(problem->run, points);
}

static double
find_blocked_length(const Problem *problem)
{
	const Driving *driving = problem->driving;
	int64_t legs = driving->site_count > 0 ? driving->first_leg[driving->site_count] : 0;
	double longest = 1;
	bool any = false;

	for (int64_t l = 0; l < legs; l++)
	{
		bool blocked = driving->legs[l].duration == INFINITY;

		any |= blocked;
		longest = blocked ? longest : MAX(longest, driving->legs[l].length);
		spend(problem->run, 1);
	}
	for (int32_t stop = 0; stop < problem->stop_count && any; stop++)
		longest = MAX(longest, 3 * straight_length(&depot_location, &driving->locations[stop],
												   driving->curvature));
	return any ? 4 * longest * (problem->item_count + 1) : INFINITY;
}

/* Straight lines are the same both ways, so both directions then share a table. */
static void
table_roads(Matrix *matrix)
{
	const Driving *driving = matrix->problem->driving;
	Run *run = matrix->problem->run;
	size_t size = matrix->size;
	size_t cells = matrix->tabled ? size * size : size;
	bool roads = driving->site_count > 0;

	matrix->lengths[LEAVING] = matrix->lengths[ARRIVING] = ALLOCATE(run, double, cells);
	if (roads)
		matrix->lengths[ARRIVING] = ALLOCATE(run, double, cells);
	for (int32_t direction = 0; direction < 2 && roads && driving->timed; direction++)
		matrix->durations[direction] = ALLOCATE(run, double, cells);
	for (int32_t from = 0; from < matrix->size && matrix->tabled; from++)
	{
		matrix->tabled = !run->expired;
		for (int32_t to = 0; to < matrix->size; to++)
		{
			Road road = matrix_compute(matrix, from, to);

			enter_road(matrix, LEAVING, from * size + to, road);
			if (roads)
				enter_road(matrix, ARRIVING, to * size + from, road);
		}
	}
}

/* The time from one item to the next, with some of the wait or the lateness that it must bring. */
static double
time_apart(const Timing *from, double travel, const Timing *to)
{
	double wait = to->window_start - (from->window_end + from->service + travel);
	double late = from->window_start + from->service + travel - to->window_end;

	return travel + NEIGHBOUR_WAIT_WEIGHT * MAX(wait, 0) + NEIGHBOUR_LATE_WEIGHT * MAX(late, 0);
}

/* Vidal's measure of how well two items follow each other, in the better of the two orders. */
static double
proximity(const Matrix *matrix, int32_t a, int32_t b)
{
	const Problem *problem = matrix->problem;
	int32_t rows[2] = {matrix->row_of[problem->items[a].stop],
					   matrix->row_of[problem->items[b].stop]};
	Road there = matrix_road(matrix, rows[0], rows[1]);
	Road back = problem->driving->site_count > 0 ? matrix_road(matrix, rows[1], rows[0]) : there;
	const Driver *driver = problem->driving->drivers;

	if ((problem->compatible[problem->items[a].category] & BIT(problem->items[b].category)) == 0 ||
		(all_types(problem) & ~problem->items[a].barred & ~problem->items[b].barred) == 0)
		return INFINITY;
	if (problem->timings == NULL)
		return MIN(there.length, back.length);
	return MIN(time_apart(&problem->timings[a], road_time(driver, there), &problem->timings[b]),
			   time_apart(&problem->timings[b], road_time(driver, back), &problem->timings[a]));
}

/* The nearest on the plane, ranked again by the roads, the windows and the categories. */
static void
rank_neighbours(Matrix *matrix, double seconds)
{
	const Problem *problem = matrix->problem;
	double affordable = SETUP_SHARE * seconds / (NEIGHBOUR_SECONDS * problem->item_count);
	SortEntry ranking[MOST_NEIGHBOURS];

	matrix->width = (int32_t) MIN(MAX(affordable, FEWEST_NEIGHBOURS), MOST_NEIGHBOURS);
	matrix->width = MIN(matrix->width, problem->item_count - 1);
	matrix->neighbours = nearest_items(problem, matrix->width);
	if (matrix->neighbours == NULL)
		matrix->width = 0;
	if (problem->timings == NULL && problem->driving->site_count == 0 &&
		count_bits(problem->categories) == 1)
		return;
	for (int32_t item = 0; item < problem->item_count && matrix->width > 0; item++)
	{
		int32_t *neighbours = matrix->neighbours + (size_t) item * matrix->width;

		for (int32_t k = 0; k < matrix->width; k++)
			ranking[k] = (SortEntry){proximity(matrix, item, neighbours[k]), neighbours[k]};
		sort_entries(problem->run, ranking, matrix->width);
		for (int32_t k = 0; k < matrix->width; k++)
			neighbours[k] = ranking[k].index;
		spend(problem->run, INT64_C(12) * matrix->width);
	}
}

Matrix *
matrix_create(const Problem *problem, double seconds)
{
	Matrix *matrix = ALLOCATE(problem->run, Matrix, 1);
	double cell_seconds = problem->driving->site_count > 0 ? 25e-9 : 5e-9;

	matrix->problem = problem;
	matrix->roads = problem->driving->site_count > 0;
	matrix->curvature = problem->driving->curvature;
	matrix->blocked_length = find_blocked_length(problem);
	number_rows(matrix);
	matrix->tabled = matrix->size <= (matrix->roads ? MOST_TABLED_STOPS : MOST_STRAIGHT_STOPS) &&
					 cell_seconds * matrix->size * matrix->size <= SETUP_SHARE * seconds;
	table_roads(matrix);
	rank_neighbours(matrix, seconds);
	return matrix;
}

void
matrix_free(Matrix *matrix)
{
	Run *run = matrix->problem->run;

	if (matrix->lengths[ARRIVING] != matrix->lengths[LEAVING])
		run_release(run, matrix->lengths[ARRIVING]);
	RELEASE(run, matrix->row_of, matrix->stop_at, matrix->locations, matrix->lengths[LEAVING],
			matrix->durations[LEAVING], matrix->durations[ARRIVING], matrix->neighbours, matrix);
}
