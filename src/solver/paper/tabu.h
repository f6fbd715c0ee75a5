/*
 * tabu.h
 *	  The paper's granular tabu search, by swapping and relocating single items.
 */
#ifndef PAPECP_TABU_H
#define PAPECP_TABU_H

#include "solver/model/plan.h"

/* What an item's route would be without it.  This makes a move's price a constant-time sum. */
typedef struct Remainder
{
	Cargo cargo;
	double freight;
	double strain;   /* of the whole route: see tie_break() */
	int32_t free_at; /* the iteration from which the item may move again */
	bool saves;      /* the route costs less without the item */
} Remainder;

typedef struct Tabu
{
	Plan *plan;
	int32_t width;
	int32_t *neighbours; /* `width` for each item; NULL if time ran out first */
	Remainder *remainders;
	int32_t iteration;
	int32_t tenure;
} Tabu;

/* The item goes to the route, and `other`, unless NONE, comes back from it. */
typedef struct Move
{
	int32_t item;
	int32_t route;
	int32_t other;
	double delta; /* in freight; infinite where the move breaks a rule */
	Arc arcs[2];  /* of the item's old route and of its new one, afterwards */
} Move;

extern Tabu *tabu_create(Plan *plan);
extern void tabu_free(Tabu *tabu);

/* Catches up with changes that were made to the plan from outside. */
extern void tabu_reload(Tabu *tabu);

extern Move tabu_price_move(Tabu *tabu, int32_t item, int32_t route, int32_t other);
extern void tabu_make_move(Tabu *tabu, const Move *move);

/*
 * Makes the first move that saves freight, or else the one that costs least.  An item that moved
 * lately moves again only to beat `record`.
 */
extern void tabu_swap(Tabu *tabu, double record);
extern void tabu_relocate(Tabu *tabu, double record);

#endif
