/*
 * mspt.h
 *	  Iwayama and Cunha's Multi Start Perturbation Tabu.
 */
#ifndef PAPECP_MSPT_H
#define PAPECP_MSPT_H

#include "solver/model/plan.h"

/*
 * Leaves its best plan in `best`, stopping early once Run.now reaches `until`.  The fleet must
 * be unlimited.
 */
extern void mspt(Plan *best, const Parameters *parameters, double until);

#endif
