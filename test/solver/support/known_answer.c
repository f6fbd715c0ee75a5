/*
 * known_answer.c
 *	  Solves, checks and compares.
 */
#include "known_answer.h"

#include <stdio.h>
#include <stdlib.h>

#include "exhaustive.h"
#include "suite.h"
#include "trial.h"

static Answer
answer_of(const Instance *instance, const InstancePlan *plan)
{
	Answer answer = {.routes = plan->route_count, .freight = plan->freight};

	for (int32_t i = 0; i < instance->order_count; i++)
		answer.left += plan->unassigned[i] != ASSIGNED && plan->unassigned[i] != SPOT;
	return answer;
}

/* Which holds the sums done by hand and the exhaustive search to each other. */
static void
expect_optimum(const Instance *instance, double freight)
{
	Exhaustive *search = search_exhaustively(instance);
	Shortfall least = least_shortfall(search);
	double optimum = least_freight(search, &least, BUNDLES_AS_ALLOWED);

	EXPECT(at_most(optimum, freight) && at_most(freight, optimum));
	free(search);
}

void
expect_answer(Sample *sample, Answer answer, const char *name)
{
	set_context("%s, by exhaustive search", name);
	if (sample->instance.order_count <= MOST_DUTY_ORDERS)
		expect_optimum(&sample->instance, answer.freight);
	for (int32_t enumerate = 0; enumerate < 2; enumerate++)
	{
		Parameters parameters = usual_parameters(1);
		TestHost host;
		Outcome outcome;

		set_context("%s, %d orders, enumerate %d", name, sample->instance.order_count, enumerate);
		parameters.enumerate = enumerate;
		test_host_open(&host);
		outcome = solve_checked(&sample->instance, &parameters, &host);
		if (EXPECT(outcome.verdict == SOLVED))
		{
			Answer found = answer_of(&sample->instance, &outcome.plan);

			if (!EXPECT(found.routes == answer.routes && found.left == answer.left &&
						at_most(found.freight, answer.freight) &&
						at_most(answer.freight, found.freight)))
				printf("# it found %d routes for %.9g, and left %d\n", found.routes, found.freight,
					   found.left);
		}
		test_host_close(&host);
	}
	free_sample(sample);
}
