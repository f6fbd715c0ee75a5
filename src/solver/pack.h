/*
 * pack.h
 *	  Turns a layout into a plan.
 */
#ifndef PAPECP_PACK_H
#define PAPECP_PACK_H

#include "layout.h"

/*
 * Makes a valid plan from a layout's support, whose counts must be whole.  What does not fit
 * those routes gets others, so the plan can cost more than the layout.
 */
extern void pack_layout(const Layout *layout, Solution *plan);

#endif
