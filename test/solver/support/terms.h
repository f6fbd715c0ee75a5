/*
 * terms.h
 *	  Draws the rules and prices of a sample.  Each function heeds only the features that it knows.
 */
#ifndef PAPECP_TEST_TERMS_H
#define PAPECP_TEST_TERMS_H

#include "dice.h"
#include "sample.h"

/* Some of those allowed, so that rules come alone as well as all at once. */
extern unsigned draw_features(Dice *dice, unsigned allowed);

extern void draw_matrix(Sample *sample, Dice *dice);

/* One type's prices, once it has its capacity. */
extern void draw_tariff(Sample *sample, Dice *dice, unsigned features, int32_t type);

/* Requirements, priorities, zones, spot prices and rounding, once there are orders and locks. */
extern void draw_terms(Sample *sample, Dice *dice, unsigned features);

/* Drivers, service times, depot hours and roads, once there are stops.  It sets no window. */
extern void draw_driving(Sample *sample, Dice *dice, unsigned features);

#define MOST_DRAWN_TRIPS 3

/* Adds one for this type, on a day with the clock.  It has one driver. */
extern Shift *draw_shift(Sample *sample, Dice *dice, int32_t type);

/* And ready_at: what the orders of a bundle have in common. */
extern void copy_windows(Sample *sample, int32_t order, int32_t from);

#endif
