/*
 * sample.c
 *	  The plainest instance, from which every other is made.
 */
#include "sample.h"

#include <math.h>
#include <stdlib.h>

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
free_sample(Sample *sample)
{
	free(sample->orders);
	free(sample->stops);
	free(sample->locks);
	free(sample->locations);
	free(sample->timings);
	free(sample->first_leg);
	free(sample->legs);
	free(sample);
}
