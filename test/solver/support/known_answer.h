/*
 * known_answer.h
 *	  Holds the solver to a plan that was worked out by hand.
 */
#ifndef PAPECP_TEST_KNOWN_ANSWER_H
#define PAPECP_TEST_KNOWN_ANSWER_H

#include "sample.h"

typedef struct Answer
{
	int32_t routes;
	double freight;
	int32_t left; /* orders that are on no route and do not go at a spot price */
} Answer;

/* With enumeration and without it.  Frees the sample. */
extern void expect_answer(Sample *sample, Answer answer, const char *name);

#endif
