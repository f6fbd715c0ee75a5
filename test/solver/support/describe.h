/*
 * describe.h
 *	  Prints a day and its plans, for whoever looks into a seed that fails.
 */
#ifndef PAPECP_TEST_DESCRIBE_H
#define PAPECP_TEST_DESCRIBE_H

#include "instance/parameters.h"

extern void describe_instance(const Instance *instance);
extern void describe_plan(const Instance *instance, const InstancePlan *plan, const char *title);
extern void describe_outcome(const Instance *instance, const Outcome *outcome);

#endif
