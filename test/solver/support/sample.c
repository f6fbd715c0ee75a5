/*
 * sample.c
 *	  The plainest instance, from which every other is made.
 */
#include "sample.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "test_host.h"

void
place_stop(Stop *stop, int32_t azimuth, double distance)
{
	double radians = azimuth * (2 * M_PI / FULL_CIRCLE);

	*stop = (Stop){.x = distance * sin(radians), .y = distance * cos(radians), .azimuth = azimuth};
}

Sample *
plain_sample(int32_t order_count)
{
	Sample *sample = test_calloc(1, sizeof(Sample));

	sample->orders = test_calloc((size_t) order_count, sizeof(Order));
	sample->stops = test_calloc((size_t) order_count, sizeof(Stop));
	sample->locks = test_calloc((size_t) order_count, sizeof(Lock));
	sample->locations = test_calloc((size_t) order_count, sizeof(Location));
	sample->timings = test_calloc((size_t) order_count, sizeof(Timing));
	sample->windows = test_calloc((size_t) order_count * MOST_WINDOWS, sizeof(Window));
	sample->pickups = test_calloc((size_t) order_count, sizeof(Pickup));
	for (int32_t i = 0; i < order_count; i++)
	{
		sample->orders[i] = (Order){
			.quantity = 1, .distance = 10, .stop = i, .bundle = i, .lock = NONE, .zone = NONE};
		place_stop(&sample->stops[i], 0, 10);
		sample->locks[i].vehicle = NONE;
		sample->timings[i].window_end = INFINITY;
	}
	for (int32_t type = 0; type < MAX_VEHICLES; type++)
		sample->vehicles[type] = (Vehicle){.capacity = 10,
										   .volume = MAX_LOAD,
										   .max_stops = UNLIMITED,
										   .available = UNLIMITED,
										   .cost_per_km = 1,
										   .bands = sample->bands[type]};
	sample->instance = (Instance){.order_count = order_count,
								  .orders = sample->orders,
								  .stop_count = order_count,
								  .stops = sample->stops,
								  .vehicle_count = 1,
								  .vehicles = sample->vehicles,
								  .max_angle = 60 * ANGLE_PER_DEGREE,
								  .category_count = 1,
								  .compatible = {1}};
	return sample;
}

void
place_order(Sample *sample, int32_t order, double x, double y)
{
	int32_t azimuth = (int32_t) lround(atan2(x, y) * FULL_CIRCLE / (2 * M_PI));

	sample->stops[sample->orders[order].stop] =
		(Stop){.x = x, .y = y, .azimuth = (azimuth + FULL_CIRCLE) % FULL_CIRCLE};
	sample->orders[order].distance = hypot(x, y);
}

void
start_driving(Sample *sample, double speed)
{
	sample->instance.driving = &sample->driving;
	sample->driving = (Driving){.drivers = sample->drivers,
								.locations = sample->locations,
								.timed = speed > 0,
								.closes = INFINITY,
								.timings = sample->timings,
								.windows = sample->windows,
								.shifts = sample->shifts};
	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
		sample->drivers[type] = (Driver){.speed = speed / HOUR,
										 .max_duration = INFINITY,
										 .max_length = INFINITY,
										 .returns = true};
	for (int32_t s = 0; s < sample->instance.stop_count; s++)
		sample->locations[s] =
			(Location){.x = sample->stops[s].x, .y = sample->stops[s].y, .site = NONE};
}

void
set_windows(Sample *sample, int32_t order, const Window *windows, int32_t count)
{
	Timing *timing = &sample->timings[order];
	size_t size = sizeof(Window) * (size_t) count;

	timing->window_start = windows[0].start;
	timing->window_end = windows[count - 1].end;
	timing->first_window = timing->window_count = 0;
	if (count == 1)
		return;
	for (int32_t i = 0; i < sample->instance.order_count; i++)
		if (sample->timings[i].window_count == count &&
			memcmp(sample->windows + sample->timings[i].first_window, windows, size) == 0)
		{
			timing->first_window = sample->timings[i].first_window;
			timing->window_count = count;
			return;
		}
	timing->first_window = sample->driving.window_count;
	timing->window_count = count;
	memcpy(sample->windows + timing->first_window, windows, size);
	sample->driving.window_count += count;
}

Shift *
add_shift(Sample *sample, int32_t type)
{
	Shift *shift = &sample->shifts[sample->driving.shift_count++];

	*shift = (Shift){.vehicle = type,
					 .available = 1,
					 .max_trips = 1,
					 .ends = INFINITY,
					 .break_latest = INFINITY};
	sample->drivers[type].has_shifts = true;
	count_trips(sample);
	return shift;
}

void
count_trips(Sample *sample)
{
	double trips[MAX_VEHICLES] = {0};

	for (const Shift *shift = sample->shifts; shift < sample->shifts + sample->driving.shift_count;
		 shift++)
	{
		trips[shift->vehicle] += (double) shift->available * shift->max_trips;
		sample->vehicles[shift->vehicle].available =
			(int32_t) fmin(trips[shift->vehicle], UNLIMITED);
	}
}

void
share_place(Sample *sample, int32_t stop, int32_t with)
{
	if (sample->locations[with].place == 0)
		sample->locations[with].place = with + 1;
	sample->locations[stop].place = sample->locations[with].place;
	sample->locations[stop].site = sample->locations[with].site;
}

void
free_sample(Sample *sample)
{
	free(sample->orders);
	free(sample->stops);
	free(sample->locks);
	free(sample->locations);
	free(sample->timings);
	free(sample->windows);
	free(sample->pickups);
	free(sample->first_leg);
	free(sample->legs);
	free(sample);
}
