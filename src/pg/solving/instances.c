/*
 * instances.c
 *	  Solves several instances, side by side where there are workers.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/runtime/batch.h"
#include "pg/runtime/host.h"
#include "pg/solving/instances.h"
#include "solver/base/packing.h"
#include "solver/solver.h"

/* Roughly what a default call takes.  Only the proportions have to be right. */
#define SECONDS_PER_ORDER 2e-3

typedef struct Question
{
	Instance instance;
	Parameters parameters;
} Question;

typedef struct Answer
{
	Outcome outcome;
	int32 order_count;
} Answer;

static void *
carry_question(Packer *packer, const void *root)
{
	Question *question = carry_root(packer, root, sizeof(Question));

	carry_instance(packer, &question->instance);
	return question;
}

static void *
carry_answer(Packer *packer, const void *root)
{
	Answer *answer = carry_root(packer, root, sizeof(Answer));

	if (answer->outcome.verdict == SOLVED)
		carry_plan(packer, &answer->outcome.plan, answer->order_count);
	return answer;
}

/* Questions and answers are held beside papecp.max_memory, as the orders themselves are. */
static Bytes
pack_here(Carrier carry, const void *root)
{
	return pack(carry, root, palloc_extended(packed_size(carry, root), MCXT_ALLOC_HUGE));
}

static Bytes
answer_question(const Host *host, Bytes input, int64_t argument, double seconds)
{
	Question *question = unpack(carry_question, input);
	Answer answer = {.order_count = question->instance.order_count};

	question->parameters.time_limit = seconds;
	answer.outcome = solve_instance(&question->instance, &question->parameters, host);
	return pack(carry_answer, &answer,
				host->allocate(host->context, packed_size(carry_answer, &answer)));
}

static Outcome
copy_outcome(const Answer *answer)
{
	return ((const Answer *) unpack(carry_answer, pack_here(carry_answer, answer)))->outcome;
}

/* It needs no copy of the instance, and leaves the workers to the solver's own tasks. */
static void
solve_alone(Solve *solve, double seconds, Host *host)
{
	Parameters parameters = *solve->parameters;
	Answer answer = {.order_count = solve->instance->order_count};

	parameters.time_limit = seconds;
	reset_host(host, solve->subject);
	keep_workers(host);
	answer.outcome = solve_instance(solve->instance, &parameters, host);
	release_workers(host);
	solve->outcome = copy_outcome(&answer);
}

static void
solve_as_tasks(Solve *solves, int count, double seconds, Host *host)
{
	Task *tasks = palloc(sizeof(Task) * count);
	double started = host->clock(host->context);

	for (int i = 0; i < count; i++)
	{
		Question question = {*solves[i].instance, *solves[i].parameters};

		CHECK_FOR_INTERRUPTS();
		tasks[i] =
			(Task){.run = answer_question,
				   .input = pack_here(carry_question, &question),
				   .expected_seconds = SECONDS_PER_ORDER * Max(question.instance.order_count, 1),
				   .subject = solves[i].subject};
	}
	if (seconds >= 0)
		seconds = fmax(seconds - (host->clock(host->context) - started), 0);

	reset_host(host, NULL);
	host->run_tasks(host->context, tasks, count, seconds);
	for (int i = 0; i < count; i++)
	{
		solves[i].outcome = copy_outcome(unpack(carry_answer, tasks[i].output));
		pfree(tasks[i].input.data);
	}
	pfree(tasks);
}

void
solve_instances(Solve *solves, int count, double seconds, Host *host)
{
	if (count == 1)
		solve_alone(solves, seconds, host);
	else
		solve_as_tasks(solves, count, seconds, host);
	reset_host(host, NULL);
}
