/*
 * ejection_chain.h
 *	  The next link of an ejection chain: a route that takes the lots of a bottleneck.
 */
#ifndef PAPECP_EJECTION_CHAIN_H
#define PAPECP_EJECTION_CHAIN_H

#include "solver/search/layout/tentative_move.h"

/* Adds its new type to the move, or returns false. */
extern bool extend_chain(TentativeMove *tentative, const Bottleneck *bottleneck);

#endif
