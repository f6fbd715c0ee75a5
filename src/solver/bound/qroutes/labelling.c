/*
 * labelling.c
 *	  The most valuable walk to each node by each tick, for several sets of gains at once.
 */
#include "solver/bound/qroutes/labelling.h"

#include "instance/instance.h"
#include "solver/base/vectors.h"

/* Stands for a stop that is not known, and so bars no way back. */
#define SOME_STOP (-2)

Step
make_step(const Labelling *labelling, int32_t from, int32_t ticks, double length, double time)
{
	Step step = {1 - ticks, 0, 1, NONE, NONE, (float) length, (float) time};

	if (from != NONE)
	{
		const Waypoint *node = &labelling->nodes[from];

		step.low = node->first_label;
		step.high = step.low + node->closes - node->opens + 1;
		step.base = step.low + 1 - node->opens - MAX(ticks, 1);
		step.node = (int16_t) from;
		step.stop = (int16_t) node->stop;
	}
	return step;
}

static inline const Label *
label_before(const Labelling *labelling, const Step *step, int32_t tick)
{
	int32_t low = step->low;
	int32_t high = step->high;
	int32_t at = MIN(step->base + tick, high);

	return &labelling->labels[(uint32_t) MAX(at, low)];
}

static inline int32_t
step_tolls(const Labelling *labelling, const Step *step, int32_t member)
{
	float tolls =
		labelling->length_tolls[member] * step->length + labelling->time_tolls[member] * step->time;

	return (int32_t) MIN(tolls, (float) -WORTHLESS);
}

static inline int32_t
best_unless_from(const Label *label, int32_t member, int32_t stop)
{
	int32_t best = label->best[member];
	int32_t second = label->second[member];

	return label->from[member] == stop ? second : best;
}

static inline void
rank_walk(Label *label, int32_t member, int32_t value, int32_t from)
{
	int32_t best = label->best[member];
	int32_t before = label->from[member];
	int32_t rival = from == before ? WORTHLESS : MIN(value, best);

	label->second[member] = MAX(label->second[member], rival);
	label->from[member] = value > best ? from : before;
	label->best[member] = MAX(value, best);
}

/* A visit must only begin within its windows, so a walk is never too late to stay on. */
static inline int32_t
tick_before_staying(const Waypoint *earlier, const Waypoint *node, int32_t tick)
{
	return tick - node->size - (tick < node->closes ? earlier->stay : 0);
}

static void
stay_on(const Labelling *labelling, int32_t node, int32_t tick, Label *label)
{
	const Waypoint *here = &labelling->nodes[node];

	for (int32_t earlier = here->stop; earlier < node; earlier++)
	{
		const Label *before = label_at(labelling, earlier,
									   tick_before_staying(&labelling->nodes[earlier], here, tick));

		for (int32_t m = 0; m < BATCH; m++)
		{
			rank_walk(label, m, before->best[m] + here->onward_gain[m], before->from[m]);
			rank_walk(label, m, before->second[m] + here->onward_gain[m], SOME_STOP);
		}
	}
}

VECTORISED static void
step_in(const Labelling *labelling, const Waypoint *here, int32_t tick, Label *result)
{
	Label label;

	for (int32_t m = 0; m < BATCH; m++)
	{
		label.best[m] = label.second[m] = WORTHLESS;
		label.from[m] = SOME_STOP;
	}
	for (const Step *step = here->steps; step < here->steps + here->step_count; step++)
	{
		const Label *before = label_before(labelling, step, tick);

		for (int32_t m = 0; m < BATCH; m++)
			rank_walk(&label, m,
					  best_unless_from(before, m, here->stop) + here->gain[m] -
						  step_tolls(labelling, step, m),
					  step->stop);
	}
	*result = label;
}

void
find_walks(Labelling *labelling)
{
	int32_t last_tick = NONE;

	for (int32_t m = 0; m < BATCH; m++)
	{
		labelling->labels[0].best[m] = labelling->labels[0].second[m] = WORTHLESS;
		labelling->labels[1].best[m] = labelling->labels[1].second[m] = 0;
	}
	for (int32_t node = 0; node < labelling->node_count; node++)
	{
		labelling->labels[labelling->nodes[node].first_label] = labelling->labels[0];
		last_tick = MAX(last_tick, labelling->nodes[node].closes);
	}
	for (int32_t tick = 0; tick <= last_tick && !labelling->run->expired; tick++)
		for (int32_t node = 0; node < labelling->node_count; node++)
		{
			const Waypoint *here = &labelling->nodes[node];
			Label *label;

			if (tick < here->opens || tick > here->closes)
				continue;
			label = &labelling->labels[here->first_label + 1 + tick - here->opens];
			step_in(labelling, here, tick, label);
			stay_on(labelling, node, tick, label);
			spend(labelling->run, 25 + 4 * here->step_count + 30 * (node - here->stop));
		}
}

/* Where a walk is, as it is traced back. */
typedef struct Place
{
	int32_t node;
	int32_t tick;
	int32_t barred; /* the stop that it cannot have come from */
} Place;

static Place
step_back(const Labelling *labelling, int32_t member, Place place)
{
	const Waypoint *here = &labelling->nodes[place.node];
	int32_t tick = MIN(place.tick, here->closes);
	int32_t most = WORTHLESS;
	Place before = {NONE, 0, 0};

	for (const Step *step = here->steps; step < here->steps + here->step_count; step++)
	{
		int32_t value = best_unless_from(label_before(labelling, step, tick), member, here->stop) +
						here->gain[member] - step_tolls(labelling, step, member);

		if (value <= most || step->stop == place.barred)
			continue;
		most = value;
		before = (Place){step->node, 0, here->stop};
		if (step->node != NONE)
			before.tick = step->base + tick - step->low - 1 + labelling->nodes[step->node].opens;
	}
	for (int32_t earlier = here->stop; earlier < place.node; earlier++)
	{
		int32_t then = tick_before_staying(&labelling->nodes[earlier], here, tick);
		int32_t value = best_unless_from(label_at(labelling, earlier, then), member, place.barred) +
						here->onward_gain[member];

		if (value <= most)
			continue;
		most = value;
		before = (Place){earlier, then, place.barred};
	}
	spend(labelling->run, 20 + 6 * (here->step_count + place.node - here->stop));
	return before;
}

int32_t
trace_walk(const Labelling *labelling, int32_t member, int32_t node, int32_t tick, int32_t *nodes,
		   int32_t most)
{
	int32_t count = 0;

	for (Place place = {node, tick, INT32_MAX}; place.node != NONE && count < most;
		 place = step_back(labelling, member, place))
		nodes[count++] = place.node;
	return count;
}
