/*
 * generator.c
 *	  Draws a matrix, a fleet, stops, orders and locks, and then the further terms of the day.
 */
#include "generator.h"

#include <math.h>
#include <stddef.h>

#include "terms.h"

typedef struct Generator
{
	Sample *sample;
	Dice dice;
	unsigned features;
	int32_t capacity; /* of the largest vehicle; an order is up to 10 */
	bool whole;       /* distances are multiples of 5, as the edges of bands are */
} Generator;

static bool
has(const Generator *generator, Feature feature)
{
	return (generator->features & feature) != 0;
}

static void
draw_fleet(Generator *generator)
{
	Sample *sample = generator->sample;
	Dice *dice = &generator->dice;
	int32_t routes_needed = 3 + sample->instance.order_count * 5 / generator->capacity;

	if (has(generator, WITH_MIXED_FLEET))
		sample->instance.vehicle_count = roll(dice, 2, 4);
	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
	{
		Vehicle *vehicle = &sample->vehicles[type];

		vehicle->capacity = type == 0 ? generator->capacity : roll(dice, 4, generator->capacity);
		if (has(generator, WITH_VOLUME) && chance(dice, 75))
			vehicle->volume = roll(dice, 8, generator->capacity);
		if (has(generator, WITH_STOP_LIMITS) && chance(dice, 75))
			vehicle->max_stops = roll(dice, 1, 2 + generator->capacity / 10);
		if (has(generator, WITH_LIMITED_FLEET) && chance(dice, 75))
			vehicle->available = roll(dice, 0, routes_needed);
		draw_tariff(sample, dice, generator->features, type);
	}
}

static double
draw_distance(Generator *generator)
{
	return generator->whole ? 5.0 * roll(&generator->dice, 1, 20)
							: roll(&generator->dice, 1, 100000000) / 1e6;
}

/* A fan about north.  Multiples of 15 degrees meet the angle limit exactly, or miss it by one. */
static int32_t
draw_azimuth(Dice *dice, int32_t spread, bool on_grid)
{
	int32_t step = 15 * ANGLE_PER_DEGREE;
	int32_t azimuth = roll(dice, 0, spread * ANGLE_PER_DEGREE) - spread * ANGLE_PER_DEGREE / 2;

	if (on_grid)
		azimuth = azimuth / step * step + (chance(dice, 10) ? roll(dice, -1, 1) : 0);
	return (azimuth + FULL_CIRCLE) % FULL_CIRCLE;
}

static void
draw_load(Generator *generator, Order *order)
{
	Dice *dice = &generator->dice;

	order->quantity = roll(dice, 1, 10);
	order->volume = has(generator, WITH_VOLUME) ? roll(dice, 0, 8) : 0;
	if (has(generator, WITH_ODD_ORDERS) && chance(dice, 15))
		order->quantity = 0;
	else if (has(generator, WITH_ODD_ORDERS) && chance(dice, 8))
		order->quantity = generator->capacity + roll(dice, 0, 1);
}

static void
draw_orders(Generator *generator)
{
	static const int32_t spreads[] = {0, 60, 130, 200, 360, 360, 360};
	Sample *sample = generator->sample;
	Dice *dice = &generator->dice;
	int32_t spread = PICK(dice, spreads);
	bool on_grid = chance(dice, 50);
	int32_t same_stop = roll(dice, 0, 70);
	double distance = 0;

	sample->instance.stop_count = 0;
	for (int32_t i = 0; i < sample->instance.order_count; i++)
	{
		Order *order = &sample->orders[i];
		bool new_stop = i == 0 || !chance(dice, same_stop);

		if (new_stop)
		{
			Stop *stop = &sample->stops[sample->instance.stop_count++];
			bool at_depot = has(generator, WITH_ODD_ORDERS) && chance(dice, 10);

			/* Two customers may have one address. */
			if (i > 0 && has(generator, WITH_CLOCK) && chance(dice, 10))
				*stop = stop[-1];
			else
			{
				distance = at_depot ? 0 : draw_distance(generator);
				place_stop(stop, at_depot ? NO_AZIMUTH : draw_azimuth(dice, spread, on_grid),
						   distance);
			}
		}
		order->stop = sample->instance.stop_count - 1;
		order->distance = distance;
		if (has(generator, WITH_CONTRACT_DISTANCES) && chance(dice, 40))
			order->distance = draw_distance(generator);
		order->category = roll(dice, 0, sample->instance.category_count - 1);
		draw_load(generator, order);
		if (!new_stop && has(generator, WITH_BUNDLES) && chance(dice, 60))
		{
			order->category = order[-1].category;
			order->bundle = order[-1].bundle;
		}
	}
}

/* Each lock starts at a random order and takes a few of the next, if they are compatible. */
static void
draw_locks(Generator *generator)
{
	Sample *sample = generator->sample;
	Instance *instance = &sample->instance;
	Dice *dice = &generator->dice;

	for (int32_t tries = roll(dice, 1, 2 + instance->order_count / 40); tries > 0; tries--)
	{
		int32_t first = roll(dice, 0, instance->order_count - 1);
		int32_t end = first + roll(dice, 1, 3);
		const Order *leader = &sample->orders[first];

		if (leader->lock != NONE || leader->quantity > 10)
			continue;
		for (int32_t i = first; i < end && i < instance->order_count; i++)
		{
			Order *order = &sample->orders[i];

			if (order->lock == NONE && (order->stop == leader->stop || chance(dice, 30)) &&
				(instance->compatible[leader->category] >> order->category & 1))
				order->lock = instance->lock_count;
		}
		if (has(generator, WITH_LOADED_TRUCKS))
		{
			Lock *lock = &sample->locks[instance->lock_count];

			lock->vehicle = chance(dice, 40) ? roll(dice, 0, instance->vehicle_count - 1) : NONE;
			lock->closed = chance(dice, 40);
			instance->locks = sample->locks;
		}
		instance->lock_count++;
	}
}

/* From the small hours on, with gaps between them. */
static void
draw_several_windows(Generator *generator, int32_t order)
{
	Dice *dice = &generator->dice;
	Window windows[MOST_WINDOWS];
	int32_t count = roll(dice, 1, MOST_WINDOWS);
	int32_t hour = roll(dice, 6, 15 - 2 * count);

	for (int32_t i = 0; i < count; i++)
	{
		windows[i].start = hour * HOUR;
		hour += roll(dice, 0, 3);
		windows[i].end = hour * HOUR;
		hour += roll(dice, 1, 3);
	}
	set_windows(generator->sample, order, windows, count);
}

/* Whole hours, so that windows meet end to end; mostly about a moment that a stop's orders share.
 */
static void
draw_windows(Generator *generator)
{
	Sample *sample = generator->sample;
	Dice *dice = &generator->dice;
	int32_t share = roll(dice, 20, 100);
	int32_t hour = 0;

	for (int32_t i = 0; i < sample->instance.order_count; i++)
	{
		Timing *timing = &sample->timings[i];

		if (i == 0 || sample->orders[i].stop != sample->orders[i - 1].stop)
			hour = roll(dice, 7, 15);
		if (chance(dice, share))
			timing->window_start = (hour - roll(dice, 0, 2)) * HOUR;
		if (chance(dice, share))
			timing->window_end = (hour + roll(dice, 0, 2)) * HOUR;
		if (has(generator, WITH_SEVERAL_WINDOWS) && chance(dice, 50))
			draw_several_windows(generator, i);
		if (has(generator, WITH_READY_TIMES) && chance(dice, 40))
			timing->ready_at = roll(dice, 5, hour - 1) * HOUR;
		if (sample->orders[i].bundle != i)
			copy_windows(sample, i, sample->orders[i].bundle);
	}
}

/* The first type has one or two, and each other type may have one. */
static void
draw_shifts(Generator *generator)
{
	Sample *sample = generator->sample;
	Dice *dice = &generator->dice;
	int32_t duties_needed = 2 + sample->instance.order_count * 2 / generator->capacity;

	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
		for (int32_t count = roll(dice, 0, 1) + (type == 0); count > 0; count--)
			draw_shift(sample, dice, type)->available =
				chance(dice, has(generator, WITH_LIMITED_FLEET) ? 90 : 40)
					? roll(dice, type == 0, duties_needed)
					: UNLIMITED;
	count_trips(sample);
}

/* As large as the deliveries, and a few that no vehicle holds. */
static void
draw_pickups(Generator *generator)
{
	Dice *dice = &generator->dice;
	int32_t share = roll(dice, 20, 100);

	for (int32_t i = 0; i < generator->sample->instance.order_count; i++)
	{
		Pickup *pickup = &generator->sample->pickups[i];

		if (!chance(dice, share))
			continue;
		pickup->quantity = roll(dice, 0, 10);
		pickup->volume = has(generator, WITH_VOLUME) ? roll(dice, 0, 8) : 0;
		if (has(generator, WITH_ODD_ORDERS) && chance(dice, 8))
			pickup->quantity = generator->capacity + roll(dice, 0, 1);
	}
}

static void
draw_day_on_the_road(Generator *generator)
{
	Sample *sample = generator->sample;
	Driving *driving = &sample->driving;
	Dice *dice = &generator->dice;
	int64_t legs = driving->site_count > 0 ? driving->first_leg[driving->site_count] : 0;

	if (has(generator, WITH_CLOCK))
		draw_windows(generator);
	if (has(generator, WITH_SHIFTS))
		draw_shifts(generator);
	if (has(generator, WITH_PICKUPS))
		draw_pickups(generator);
	for (int32_t s = 1; s < sample->instance.stop_count && has(generator, WITH_PLACES); s++)
		if (chance(dice, 30))
			share_place(sample, s, s - 1);
	for (int64_t i = 0; i < legs && has(generator, WITH_BLOCKED_LEGS); i++)
		if (chance(dice, 10))
			sample->legs[i].duration = INFINITY;
}

Sample *
generate_sample(uint64_t seed, int32_t order_count, unsigned features)
{
	static const int32_t angles[] = {0, 30, 45, 60, 60, 90, 119, 120, 150, 180, 240, 345, 360};
	static const int32_t capacities[] = {10, 12, 15, 20, 30, 60, 200};
	Generator generator = {.sample = plain_sample(order_count), .dice = {seed}};
	Dice *dice = &generator.dice;

	generator.features = draw_features(dice, features);
	generator.capacity = PICK(dice, capacities);
	generator.whole = chance(dice, 50);
	generator.sample->instance.max_angle = PICK(dice, angles) * ANGLE_PER_DEGREE;

	draw_matrix(generator.sample, dice);
	draw_fleet(&generator);
	draw_orders(&generator);
	if (has(&generator, WITH_LOCKS) && order_count > 0)
		draw_locks(&generator);
	draw_terms(generator.sample, dice, generator.features);
	draw_driving(generator.sample, dice, generator.features);
	if (generator.sample->instance.driving != NULL)
		draw_day_on_the_road(&generator);
	return generator.sample;
}
